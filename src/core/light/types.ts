import type { Checkpoint } from '../checkpoint/checkpoint.ts';
import type { Header, Pool, RpcNode } from '../nodes/index.ts';
import type { Clock } from '../time.ts';
import type { HashedHeader } from './header.ts';
import type { Root, TrustedHeader } from './trusted-header.ts';

/** Holds one chain's trust record, a versioned and bounded text. `save` must replace it whole or not at all. */
export interface TrustStorage {
  load(): Promise<string | undefined>;
  save(record: string): Promise<void>;
}

export interface LightOptions {
  chainId: string;
  pool: Pick<Pool, 'run' | 'nodes' | 'others' | 'ban' | 'report'>;
  clock: Clock;
  storage: TrustStorage;
  /** The root to pin while none is stored. Without it, the first root is what the nodes agree on. */
  checkpoint?: Checkpoint;
  /**
   * Spares the nodes: those that were asked within the last minute hear of a new header only with their next batch,
   * but for one witness. Without it, up to five are asked about each header.
   */
  sparing?: boolean;
  /**
   * Headers that were given out, perhaps long ago, are now in doubt: by a halt, a dispute, a step that was too long, or
   * a better root whose nodes do not confirm them.
   */
  onHalt?(): void;
}

export interface ForkSide {
  node: string;
  header: HashedHeader;
  /** What this side's node did with the evidence against the other. */
  evidence: 'unsent' | 'accepted' | 'refused';
}

/** Two headers that both verified, and cannot both be on one chain. */
export interface Halt {
  at: bigint;
  sides: [ForkSide, ForkSide];
}

/** A root from nodes, against which others have shown another history. Nothing tells which side is right. */
export interface Dispute {
  at: bigint;
  /** The URLs of those others. */
  nodes: string[];
}

export interface TrustStatus {
  /** `unset` until the first root; `unreadable` when the stored record is damaged or from a newer version. */
  state: 'unset' | 'active' | 'lapsed' | 'halted' | 'disputed' | 'unreadable';
  root?: Root;
  /** The highest verified header. Trust lapses at `expiresAt` unless a newer one is verified first. */
  tip?: { height: bigint; hash: Uint8Array; time: bigint; witnesses: string[]; expiresAt: bigint };
  halt?: Halt;
  dispute?: Dispute;
  trustingPeriod: bigint;
  /** Undefined until it has been proven. */
  unbondingTime?: bigint;
  /** True also where it was proven that the chain has no unbonding time that Sextant can read. */
  periodProven: boolean;
  /** Whether a step was so long that only a proven period can say if it may be relied on. */
  periodNeeded: boolean;
}

export interface RenewOptions {
  /** The user's consent to a root from one or two operators, although three or more are listed. */
  acceptFew?: boolean;
}

/** A header as a node sent it. Nothing may be shown before `verified` resolves, with the same header. */
export interface Head {
  claimed: Header;
  verified: Promise<TrustedHeader>;
}

export interface Guess {
  /** Of the header that proofs can be asked for at once. It is never below a header that has been verified. */
  height: bigint;
  /** The same for all who share this guess, and for no others. */
  id: number;
  /** That header if it is within three blocks of the newest, which was asked for with it. Otherwise the newest. */
  head: Promise<Head>;
}

/** `latest`, `guess` and `at` belong inside `Pool.run`: they throw `Lie` and `Unavailable` for the node that they are given. */
export interface LightClient {
  /**
   * Resolves after one round trip, so that the caller's proofs can travel with the validators and the witnesses in the
   * second.
   */
  latest(node: RpcNode): Promise<Head>;
  /**
   * Resolves without waiting for a node, so that header, witnesses and proofs can share one round trip. Undefined, with
   * nothing asked, unless the chain was read in the last minutes.
   */
  guess(node: RpcNode): Promise<Guess | undefined>;
  /** The header at a height above, between or below those already verified. */
  at(node: RpcNode, height: bigint): Promise<TrustedHeader>;
  /**
   * For whatever was thrown while the node's answer was checked against `header`. A `Lie` stands only if the node has
   * that header itself: if it has another, ours may be the forged one.
   */
  blame(node: RpcNode, header: TrustedHeader, error: unknown): Promise<never>;
  /**
   * Takes only a proven value, or undefined for a chain that has none. Throws `trust-lapsed` if it shows that the root,
   * or a header that a step began at, was too old to rely on.
   */
  setUnbondingTime(nanos: bigint | undefined, provenAt?: 'root' | 'tip'): Promise<void>;
  /** Whether `root` is still the root. Throws if the chain has been stopped, as it may be while a proof is on its way. */
  stands(root: Root): Promise<boolean>;
  /** The time that a block takes, and what to add to the local clock for the chain's time. Asks no node. */
  timing(): { blockTime: bigint | undefined; clockOffset: bigint };
  /** Asks no node. */
  status(): Promise<TrustStatus>;
  /**
   * Replaces the root, once a node has shown the block. The only way out of a halt. A refusal changes nothing. If only
   * the saving fails, the new root holds until this client ends.
   */
  pin(checkpoint: Checkpoint): Promise<void>;
  /** Replaces the root, unless the chain is halted, with what the nodes agree on now. Needs the user's consent. */
  renew(options?: RenewOptions): Promise<void>;
  /** Stops asking late witnesses, and writes nothing more. */
  close(): void;
}
