import { equalBytes, toHex } from '../bytes.ts';
import type { ChainClient } from '../client.ts';
import { type FailureCode, Fault, isFault } from '../fault.ts';
import { type ConsensusState, type IbcClient, readConsensusStates, readOuterConsensusStates } from '../state/ibc.ts';

/** Each costs a header to verify, and anyone can add to them. A client with more has to be pinned. */
export const MAX_CHECKED_HEADERS = 1000;

/** The rules for proofs of an SDK chain's stores and of its list of stores, as a client stores them. */
const STANDARD_PROOF_SPECS = [
  '0A090801180120012A0100120C0A02000110211804200C3001',
  '0A090801180120012A0100120C0A0200011020180120013001',
];
const STANDARD_UPGRADE_PATH = ['upgrade', 'upgradedIBCState'];

/** The number after a chain id's last hyphen, which IBC puts before each height. */
export const revisionOf = (chainId: string): bigint => BigInt(/[^-]-([1-9]\d*)$/.exec(chainId)?.[1] ?? 0);

/** Why our light client may have no header at a height: it is out of its reach, or has not been made. */
const OUT_OF_REACH: FailureCode[] = ['height-too-old', 'pruned', 'height-ahead'];

const uncheckable = ({ chain }: ChainClient, why: string): Fault =>
  new Fault(
    'ibc-uncheckable',
    `Sextant cannot check that this channel really joins ${chain.name}: ${why}. If you know that it does, pin it under Settings → Chains.`,
  );

/** Undefined where our light client cannot reach that block. */
async function isOnChain(followed: ChainClient, kept: ConsensusState): Promise<boolean | undefined> {
  const { revisionNumber, revisionHeight } = kept.height;
  if (revisionNumber !== revisionOf(followed.chain.id)) return false;
  try {
    const header = await followed.pool.run((node) => followed.light.at(node, revisionHeight));
    return (
      header.time === kept.timestamp &&
      equalBytes(header.appHash, kept.root.hash) &&
      equalBytes(header.nextValidatorsHash, kept.nextValidatorsHash)
    );
  } catch (error) {
    if (!isFault(error, ...OUT_OF_REACH)) throw error;
    return undefined;
  }
}

/** One that is out of reach must not hide a false one, which no pin may overrule. So two are allowed before giving up. */
async function assertOnChain(followed: ChainClient, kept: ConsensusState[]): Promise<void> {
  const { name } = followed.chain;
  const unreached: bigint[] = [];
  // From the top down, each is a short way along the hash chain from the last, and needs no signatures.
  for (const state of kept.toSorted((a, b) => Number(b.height.revisionHeight - a.height.revisionHeight))) {
    const isReal = await isOnChain(followed, state);
    if (isReal === false) {
      throw new Fault(
        'ibc-impostor',
        `This channel claims to join ${name}, but it follows blocks that ${name} never made.`,
      );
    }
    if (!isReal && unreached.push(state.height.revisionHeight) > 1) break;
  }
  if (unreached.length > 0) {
    throw uncheckable(followed, `it rests on block ${unreached[0]}, which Sextant could not verify`);
  }
}

/** A client's maker chooses what it takes for a proof, where it looks for upgrades, and how long it trusts validators. */
export function hasStandardRules(
  client: Pick<IbcClient, 'proofSpecs' | 'upgradePath' | 'trustingPeriod'>,
  unbondingTime: bigint | undefined,
): boolean {
  const { proofSpecs, upgradePath, trustingPeriod } = client;
  return (
    proofSpecs.map(toHex).join() === STANDARD_PROOF_SPECS.join() &&
    (upgradePath.length === 0 || JSON.stringify(upgradePath) === JSON.stringify(STANDARD_UPGRADE_PATH)) &&
    unbondingTime !== undefined &&
    trustingPeriod < unbondingTime
  );
}

/**
 * Throws unless `client`, which `host` keeps, follows the real chain behind `followed`. Its newest header would not
 * show that: whoever made a client from keys of their own can hand it a copy of a real header, and go on forging from
 * an older one. So every header that it keeps must be one that our own light client verifies. From then on only the
 * chain's real validators can add to them, so the verdict holds for good.
 */
export async function assertGenuine(
  host: ChainClient,
  client: IbcClient,
  followed: ChainClient,
  limit = MAX_CHECKED_HEADERS,
): Promise<void> {
  if (followed.trustNode || host.trustNode) {
    throw uncheckable(followed, '“Trust this node” is on for one of the two chains');
  }
  // These two settle most refusals, before the whole history is fetched.
  await assertOnChain(followed, (await host.read((state) => readOuterConsensusStates(state, client))).value);
  const { value: kept } = await host.read((state) => readConsensusStates(state, client.id, limit));
  if (!kept.complete) throw uncheckable(followed, 'its history is too long');
  await assertOnChain(followed, kept.items);
  if (!hasStandardRules(client, (await followed.light.status()).unbondingTime)) {
    throw uncheckable(followed, 'it was made with unusual rules');
  }
}
