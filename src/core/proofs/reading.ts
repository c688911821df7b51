import { toHex } from '../bytes.ts';
import type { Root, TrustedHeader } from '../light/index.ts';

export interface ProvenBasis {
  kind: 'proven';
  /** The block that the reading is about. */
  height: bigint;
  /** The verified header that commits to it: for state and for results, the next block's. */
  headerHeight: bigint;
  /** In hex. */
  headerHash: string;
  time: bigint;
  /** The power of the signatures that were checked, which may stop soon after two thirds. */
  signedPower: bigint;
  totalPower: bigint;
  root: Root;
  node: string;
  witnesses: string[];
}

/** One node's word. */
export interface ReportedBasis {
  kind: 'reported';
  height: bigint;
  time: bigint;
  node: string;
}

/** Why a value may be believed. Plain data, so that it can be stored and shown. */
export type Basis = ProvenBasis | ReportedBasis;

/** A value with its basis. The private member keeps a look-alike object from passing for one. */
class Reading<T> {
  declare private readonly brand: never;

  constructor(
    readonly value: T,
    readonly basis: Basis,
  ) {}
}

export type { Reading };

/** Not among this folder's exports: only code that has checked `value` against `header` may call it. */
export function provenReading<T>(value: T, height: bigint, header: TrustedHeader, node: string): Reading<T> {
  const { time, signedPower, totalPower, root, witnesses } = header;
  return new Reading(value, {
    kind: 'proven',
    height,
    headerHeight: header.height,
    headerHash: toHex(header.hash),
    time,
    signedPower,
    totalPower,
    root,
    node,
    witnesses: [...witnesses],
  });
}

export function reportedReading<T>(value: T, basis: Omit<ReportedBasis, 'kind'>): Reading<T> {
  return new Reading(value, { kind: 'reported', ...basis });
}
