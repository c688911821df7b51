import { equalBytes } from '../bytes.ts';
import type { Checkpoint, GenesisCheckpoint } from '../checkpoint/checkpoint.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { DAY } from '../time.ts';
import { type Candidate, verifyOverlap, verifyQuorum } from './commit.ts';
import type { Surroundings } from './forks.ts';
import { assertRecent } from './freshness.ts';
import { keyTypeOf } from './key-types.ts';
import {
  AGREEING_OPERATORS,
  AGREEMENT_WAIT,
  MAX_AGREED_ROOT_AGE,
  MAX_CLOCK_DRIFT,
  WITNESS_WAIT_AFTER_MATCH,
} from './limits.ts';
import type { TrustRecord } from './record.ts';
import type { Source } from './source.ts';
import { assertNotFromFuture, hasExpired, type VerifiedBlock } from './step.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { Voters } from './validator-set.ts';
import { ignore, latch, waitAtMost } from './waiting.ts';

/** A root is sought a little below the tip, where nodes that lag by a block or two have it too. */
const ROOT_DEPTH = 2n;
const NODES_POLLED = 9;

export type Beginning = Pick<TrustRecord, 'root' | 'anchors' | 'successors'>;

/**
 * Until one block of a chain has verified, a failed check may only mean that the chain hashes or signs in a way of
 * its own, so it is not held against the node.
 */
export function withBenefitOfDoubt(error: unknown): never {
  if (!(error instanceof Lie)) throw error;
  const message = `${error.message} Either the node is faulty or this kind of chain is not supported.`;
  throw new Unavailable('unverifiable', message, { cause: error });
}

export const nodesDisagree = (height: bigint): Unavailable =>
  new Unavailable(
    'nodes-disagree',
    `The nodes give different versions of block ${height}, and Sextant has nothing to judge them by.`,
  );

export const operatorsOf = (nodes: RpcNode[]): string[] => [...new Set(nodes.map(({ operator }) => operator))];

export function anchorOf(block: VerifiedBlock, node: RpcNode, witnesses: RpcNode[]): Anchor {
  const { header, signedPower, validators } = block;
  const vouching = { node: node.url, witnesses: witnesses.map(({ url }) => url) };
  return { ...header, signedPower, totalPower: validators.totalPower, ...vouching };
}

export function agreedRoot({ height, hash, time }: Anchor, operators: string[], adoptedAt: bigint): Root {
  const kind = operators.length >= AGREEING_OPERATORS ? 'agreed' : 'few';
  return { kind, height, hash, time, genesis: false, operators, adoptedAt };
}

/** Shows only that the block is whole. Anyone can invent validators who sign it. */
async function verifySelfSigned(source: Source, node: RpcNode, candidate: Candidate): Promise<VerifiedBlock> {
  const block = await source.complete(node, candidate);
  return { ...block, signedPower: await verifyQuorum(block) };
}

function votersOf({ validators }: GenesisCheckpoint): Voters {
  return {
    validators: validators.map(({ keyType, publicKey, weight }) => {
      return { address: keyTypeOf(keyType).addressOf(publicKey), keyType, publicKey, power: weight };
    }),
    totalPower: validators.reduce((sum, { weight }) => sum + weight, 0n),
  };
}

async function matches(checkpoint: Checkpoint, candidate: Candidate): Promise<boolean> {
  if ('hash' in checkpoint) return equalBytes(candidate.header.hash, checkpoint.hash);
  return candidate.header.time >= checkpoint.time && !!(await verifyOverlap(votersOf(checkpoint), candidate));
}

export async function beginAtCheckpoint(
  { source, clock }: Surroundings,
  node: RpcNode,
  checkpoint: Checkpoint,
  trustingPeriod: bigint,
): Promise<Beginning> {
  const now = clock.now();
  function assertInPeriod(what: string, time: bigint): void {
    if (!hasExpired(time, { now, trustingPeriod })) return;
    const age = trustingPeriod >= 2n * DAY ? `more than ${trustingPeriod / DAY} days old, which is ` : '';
    throw new Fault('checkpoint-expired', `That ${what} is ${age}too old to start from. Use a recent block.`);
  }
  const genesis = 'hash' in checkpoint ? undefined : checkpoint;
  if (genesis && genesis.chainId !== source.chainId) {
    throw new Fault('genesis-chain', `That genesis file is of another chain than "${source.chainId}".`);
  }
  if (genesis) assertInPeriod('genesis file', genesis.time);

  const candidate = await source.candidate(node, checkpoint.height);
  // The checkpoint may be mistyped, so a node that differs from it is not called a liar.
  if (!(await matches(checkpoint, candidate))) {
    const expected = genesis ? 'was not signed by the validators in the genesis file' : 'has another hash';
    throw new Unavailable('checkpoint-mismatch', `The node’s block ${checkpoint.height} ${expected}.`);
  }
  assertInPeriod('block', candidate.header.time);
  assertNotFromFuture(candidate.header, { now, drift: MAX_CLOCK_DRIFT });

  const block = await verifySelfSigned(source, node, candidate);
  const { height, hash, time } = block.header;
  return {
    root: {
      kind: 'pinned',
      height,
      hash,
      time: genesis?.time ?? time,
      genesis: !!genesis,
      operators: [],
      adoptedAt: now,
    },
    anchors: [anchorOf(block, node, [])],
    successors: await source.successorsIfServed(node, block),
  };
}

/** Starts from a block just below `newest`, if the other nodes that answer have the same one. */
export async function beginByAgreement(around: Surroundings, node: RpcNode, newest: Header): Promise<Beginning> {
  const { source, pool, clock } = around;
  const height = newest.height > ROOT_DEPTH ? newest.height - ROOT_DEPTH : 1n;
  const ours = source.candidate(node, height).then((candidate) => verifySelfSigned(source, node, candidate));
  const agreeing: RpcNode[] = [];
  const dissenting = new Set<RpcNode>();
  const enough = latch();

  async function poll(other: RpcNode): Promise<void> {
    const [theirs, { header }] = await Promise.all([source.header(other, height), ours]);
    if (!theirs) return;
    if (equalBytes(theirs.hash, header.hash)) {
      agreeing.push(other);
      if (operatorsOf([node, ...agreeing]).length >= AGREEING_OPERATORS) enough.open();
      return;
    }
    dissenting.add(other);
    try {
      await verifySelfSigned(source, other, await source.candidate(other, height));
    } catch (error) {
      if (error instanceof Lie) dissenting.delete(other);
    }
  }
  const polled = Promise.all(
    pool
      .others(node)
      .slice(0, NODES_POLLED)
      .map((other) => poll(other).catch(ignore)),
  );

  const block = await ours;
  assertRecent(block.header, clock.now(), MAX_AGREED_ROOT_AGE);
  assertNotFromFuture(block.header, { now: clock.now(), drift: MAX_CLOCK_DRIFT });
  const successors = await source.successorsIfServed(node, block);
  await waitAtMost(clock, AGREEMENT_WAIT, polled, enough.opened);
  await waitAtMost(clock, dissenting.size > 0 ? AGREEMENT_WAIT : WITNESS_WAIT_AFTER_MATCH, polled);

  const operators = operatorsOf([node, ...agreeing]);
  const against = operatorsOf([...dissenting]).length;
  if (against > 0 && (operators.length < AGREEING_OPERATORS || operators.length <= 2 * against)) {
    throw nodesDisagree(height);
  }
  const anchor = anchorOf(block, node, agreeing);
  return { root: agreedRoot(anchor, operators, clock.now()), anchors: [anchor], successors };
}
