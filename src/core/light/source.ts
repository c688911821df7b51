import { equalBytes, toHex } from '../bytes.ts';
import { type Lie, Unavailable } from '../fault.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { InFlight } from '../promises.ts';
import { assertOneVoteEach, type Candidate, checkCandidate, type LightBlock } from './commit.ts';
import { checkHeader, type HashedHeader } from './header.ts';
import { wrongSuccessors, wrongValidators } from './step.ts';
import { type ValidatorSet, validatorSetOf } from './validator-set.ts';

const CACHED_SETS = 8;

/**
 * Fetches the parts of light blocks. Validator sets are kept by their hash, whichever node they came from.
 * [LCV-FUNC-FETCH.1]
 */
export class Source {
  readonly #sets = new Map<string, ValidatorSet>();
  readonly #fetching = new InFlight<ValidatorSet>();

  constructor(readonly chainId: string) {}

  async candidate(node: RpcNode, height?: bigint): Promise<Candidate> {
    return checkCandidate(await node.commit(height), this.chainId);
  }

  /** The header alone, which is a small fraction of a commit's size. */
  async header(node: RpcNode, height: bigint): Promise<HashedHeader | undefined> {
    const header = (await node.blockchain(height, height)).find((each) => each.height === height);
    return header && checkHeader(header, this.chainId);
  }

  /** At most 20, and only those that the node has. */
  async headers(node: RpcNode, lowest: bigint, highest: bigint): Promise<HashedHeader[]> {
    return (await node.blockchain(lowest, highest)).map((header) => checkHeader(header, this.chainId));
  }

  async complete(node: RpcNode, candidate: Candidate): Promise<LightBlock> {
    const { header, commit } = candidate;
    const wanted = { hash: header.validatorsHash, height: header.height, size: commit.signatures.length };
    const block = { ...candidate, validators: await this.#set(node, wanted, () => wrongValidators(header.height)) };
    // Checked this early so that a bisection's limit on votes also bounds the validators that it hashes.
    assertOneVoteEach(block);
    return block;
  }

  /** The set that `header` appoints. `size` is a guess, which lets all its pages travel together. */
  successors(node: RpcNode, header: Header, size: number): Promise<ValidatorSet> {
    const wanted = { hash: header.nextValidatorsHash, height: header.height + 1n, size };
    return this.#set(node, wanted, () => wrongSuccessors(header.height));
  }

  /** For keeping. If the node cannot serve the set now, it is asked for again when a step needs it. */
  async successorsIfServed(node: RpcNode, { header, commit }: Candidate): Promise<ValidatorSet | undefined> {
    try {
      return await this.successors(node, header, commit.signatures.length);
    } catch (error) {
      if (error instanceof Unavailable) return undefined;
      throw error;
    }
  }

  remember(set: ValidatorSet): void {
    const key = toHex(set.hash);
    this.#sets.delete(key);
    this.#sets.set(key, set);
    for (const oldest of [...this.#sets.keys()].slice(0, -CACHED_SETS)) this.#sets.delete(oldest);
  }

  async #set(
    node: RpcNode,
    { hash, height, size }: { hash: Uint8Array; height: bigint; size: number },
    mismatch: () => Lie,
  ): Promise<ValidatorSet> {
    const key = toHex(hash);
    const set =
      this.#sets.get(key) ??
      (await this.#fetching.share(`${node.url} ${key}`, async () =>
        validatorSetOf(await node.validators(height, size)),
      ));
    if (!equalBytes(set.hash, hash)) throw mismatch();
    this.remember(set);
    return set;
  }
}
