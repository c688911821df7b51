import * as v from 'valibot';
import { equalBytes } from '../bytes.ts';
import { decodeWire, encodeWire } from '../wire.ts';
import { headerHash } from './encoding.ts';
import { MAX_ANCHORS } from './limits.ts';
import type { Anchor, Root } from './trusted-header.ts';
import type { Dispute, Halt } from './types.ts';
import { type ValidatorSet, validatorSetOf } from './validator-set.ts';

const VERSION = 2;

/** All that is kept of one chain between runs. */
export interface TrustRecord {
  chainId: string;
  root: Root;
  /** Ascending, and never empty. */
  anchors: Anchor[];
  /** The set that the highest anchor appoints. Nodes may have pruned it by the time it is needed. */
  successors?: ValidatorSet;
  unbondingTime?: bigint;
  /** Whether the unbonding time, or that the chain has none, has been proven. */
  periodProven: boolean;
  /** The greatest age of a header when a step was taken from it, since the unbonding time was last proven at the tip. */
  longestStep: bigint;
  halt?: Halt;
  dispute?: Dispute;
}

const bytes = v.instance(Uint8Array);
const names = v.array(v.string());
const header = {
  version: v.object({ block: v.bigint(), app: v.bigint() }),
  chainId: v.string(),
  height: v.bigint(),
  time: v.bigint(),
  lastBlockId: v.object({ hash: bytes, parts: v.object({ total: v.number(), hash: bytes }) }),
  lastCommitHash: bytes,
  dataHash: bytes,
  validatorsHash: bytes,
  nextValidatorsHash: bytes,
  consensusHash: bytes,
  appHash: bytes,
  lastResultsHash: bytes,
  evidenceHash: bytes,
  proposerAddress: bytes,
  hash: bytes,
};
const Side = v.object({
  node: v.string(),
  header: v.object(header),
  evidence: v.picklist(['unsent', 'accepted', 'refused']),
});

const Stored = v.object({
  version: v.picklist([1, VERSION]),
  chainId: v.string(),
  root: v.object({
    kind: v.picklist(['pinned', 'agreed', 'few']),
    height: v.bigint(),
    hash: bytes,
    time: v.bigint(),
    genesis: v.boolean(),
    operators: names,
    adoptedAt: v.bigint(),
  }),
  anchors: v.pipe(
    v.array(
      v.object({ ...header, signedPower: v.bigint(), totalPower: v.bigint(), node: v.string(), witnesses: names }),
    ),
    v.minLength(1),
    v.maxLength(MAX_ANCHORS),
    v.everyItem((anchor) => equalBytes(headerHash(anchor), anchor.hash)),
  ),
  successors: v.optional(
    v.pipe(
      v.array(v.object({ address: bytes, keyType: v.string(), publicKey: bytes, power: v.bigint() })),
      // Its hash is worked out afresh, so a changed set is never taken for the one that a header names.
      v.transform((validators) => validatorSetOf(validators)),
    ),
  ),
  unbondingTime: v.optional(v.bigint()),
  halt: v.optional(v.object({ at: v.bigint(), sides: v.tuple([Side, Side]) })),
  // Version 1 has none of these three.
  periodProven: v.optional(v.boolean()),
  longestStep: v.optional(v.bigint(), 0n),
  dispute: v.optional(v.object({ at: v.bigint(), nodes: names })),
});

export const encodeRecord = (record: TrustRecord): string =>
  encodeWire({ ...record, version: VERSION, successors: record.successors?.validators });

/** Undefined for a record that is damaged, of a later version or of another chain. */
export function decodeRecord(text: string, chainId: string): TrustRecord | undefined {
  try {
    const { version: _, ...record } = v.parse(Stored, decodeWire(text));
    const { periodProven = record.unbondingTime !== undefined } = record;
    return record.chainId === chainId ? { ...record, periodProven } : undefined;
  } catch {
    return undefined;
  }
}
