import { EMPTY } from '../../bytes.ts';
import type { BlockId, Header } from '../../nodes/index.ts';
import { parseTime, SECOND } from '../../time.ts';
import { headerHash } from '../encoding.ts';
import { validatorSetOf } from '../validator-set.ts';
import { type Block, inventedHash, inventedValidator, type Signer, signed } from './signing.ts';

export const CHAIN_ID = 'test-1';
export const timeAt = (height: bigint): bigint => parseTime('2026-01-01T00:00:00Z') + height * SECOND;

const teams = new Map<string, Signer[]>();

/** One validator of equal power for each letter. */
export function team(letters: string): Signer[] {
  const validators = teams.get(letters) ?? [...letters].map((letter) => inventedValidator(letter));
  teams.set(letters, validators);
  return validators;
}

export interface Plan {
  first?: bigint;
  validatorsAt?(height: bigint): Signer[];
  /** Two chains whose plans agree up to a height share their blocks up to it. */
  change?(height: bigint): Partial<Header> | undefined;
}

export interface FakeChain {
  first: bigint;
  header(height: bigint): Header;
  block(height: bigint): Block;
  validatorsAt(height: bigint): Signer[];
}

/** A signed chain with one block a second, for histories that no real chain can be made to have in a test's time. */
export function fakeChain({ first = 1n, validatorsAt = () => team('abcd'), change }: Plan = {}): FakeChain {
  const headers: Header[] = [];
  const blocks = new Map<bigint, Block>();
  const idOf = (header?: Header): BlockId =>
    header
      ? { hash: headerHash(header), parts: { total: 1, hash: inventedHash('parts') } }
      : { hash: EMPTY, parts: { total: 0, hash: EMPTY } };

  function header(wanted: bigint): Header {
    for (let height = first + BigInt(headers.length); height <= wanted; height++) {
      headers.push({
        version: { block: 11n, app: 0n },
        chainId: CHAIN_ID,
        height,
        time: timeAt(height),
        lastBlockId: idOf(headers.at(-1)),
        lastCommitHash: EMPTY,
        dataHash: EMPTY,
        validatorsHash: validatorSetOf(validatorsAt(height)).hash,
        nextValidatorsHash: validatorSetOf(validatorsAt(height + 1n)).hash,
        consensusHash: EMPTY,
        appHash: inventedHash(`state ${height}`),
        lastResultsHash: EMPTY,
        evidenceHash: EMPTY,
        proposerAddress: new Uint8Array(20),
        ...change?.(height),
      });
    }
    return headers[Number(wanted - first)] as Header;
  }

  function block(height: bigint): Block {
    const commit = { height, round: 0, blockId: idOf(header(height)), signatures: [] };
    const made = blocks.get(height) ?? signed({ header: header(height), commit, validators: validatorsAt(height) });
    blocks.set(height, made);
    return made;
  }
  return { first, header, block, validatorsAt };
}

/** The default chain up to `height`, and from there on one with another state. */
export const forkAt = (height: bigint, plan: Plan = {}): FakeChain =>
  fakeChain({ ...plan, change: (at) => (at >= height ? { appHash: inventedHash('forged') } : undefined) });
