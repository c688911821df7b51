import { equalBytes } from '../bytes.ts';
import type { Checkpoint, GenesisCheckpoint } from '../checkpoint/checkpoint.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import type { RpcNode } from '../nodes/index.ts';
import { DAY } from '../time.ts';
import { type Candidate, verifyOverlap, verifyQuorum } from './commit.ts';
import type { Context } from './forks.ts';
import { keyTypeOf } from './key-types.ts';
import { AGREEING_OPERATORS } from './limits.ts';
import { trustingPeriodOf } from './period.ts';
import type { TrustRecord } from './record.ts';
import type { Source } from './source.ts';
import { assertNotFromFuture, hasExpired, type VerifiedBlock } from './step.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { Voters } from './validator-set.ts';

export type RootOfTrust = Pick<TrustRecord, 'root' | 'anchors' | 'successors'> &
  Partial<Pick<TrustRecord, 'unbondingTime' | 'periodProven'>>;

/**
 * Until one block of a chain has verified, a failed check may only mean that the chain hashes or signs in a way of
 * its own, so it is not held against the node.
 */
export function withBenefitOfDoubt(error: unknown): never {
  if (!(error instanceof Lie)) throw error;
  const message = `${error.message} Either the node is faulty or this kind of chain is not supported.`;
  throw new Unavailable('unverifiable', message, { cause: error });
}

export const operatorsOf = (nodes: Pick<RpcNode, 'operator'>[]): string[] => [
  ...new Set(nodes.map(({ operator }) => operator)),
];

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
export async function verifySelfSigned(source: Source, node: RpcNode, candidate: Candidate): Promise<VerifiedBlock> {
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

async function matches(source: Source, node: RpcNode, checkpoint: Checkpoint, candidate: Candidate): Promise<boolean> {
  if ('hash' in checkpoint) return equalBytes(candidate.header.hash, checkpoint.hash);
  if (candidate.header.time < checkpoint.time) return false;
  return !!(await verifyOverlap(votersOf(checkpoint), await source.complete(node, candidate)));
}

export async function rootAtCheckpoint(
  { source, clock, time: chainTime }: Context,
  node: RpcNode,
  checkpoint: Checkpoint,
  unbondingTime: bigint | undefined,
): Promise<RootOfTrust> {
  const now = clock.now();
  const genesis = 'hash' in checkpoint ? undefined : checkpoint;
  const stated = genesis?.unbondingTime;
  const trustingPeriod = trustingPeriodOf(source.chainId, stated ?? unbondingTime);
  function assertInPeriod(what: string, time: bigint): void {
    if (!hasExpired(time, { now, trustingPeriod })) return;
    const age = trustingPeriod >= 2n * DAY ? `more than ${trustingPeriod / DAY} days old, which is ` : '';
    throw new Fault('checkpoint-expired', `That ${what} is ${age}too old to start from. Use a recent block.`, {
      values: { trustingPeriod },
    });
  }
  if (genesis && genesis.chainId !== source.chainId) {
    throw new Fault('genesis-chain', `That genesis file is of another chain than "${source.chainId}".`);
  }
  if (genesis) assertInPeriod('genesis file', genesis.time);

  const candidate = await source.candidate(node, checkpoint.height);
  // The checkpoint may be mistyped, so a node that differs from it is not called a liar.
  if (!(await matches(source, node, checkpoint, candidate))) {
    const expected = genesis ? 'was not signed by the validators in the genesis file' : 'has another hash';
    throw new Unavailable('checkpoint-mismatch', `The node’s block ${checkpoint.height} ${expected}.`, {
      values: { height: checkpoint.height },
    });
  }
  assertInPeriod('block', candidate.header.time);
  assertNotFromFuture(candidate.header, { now, drift: chainTime.drift() });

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
    // No state before a first block can be proven, so the file itself is the authority on the period.
    ...(genesis && { periodProven: true, unbondingTime: stated }),
  };
}
