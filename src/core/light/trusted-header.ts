import type { HashedHeader } from './header.ts';

/** Where trust in a chain began. */
export interface Root {
  /** From the user; the same from nodes of at least three operators; or the word of fewer. */
  kind: 'pinned' | 'agreed' | 'few';
  height: bigint;
  hash: Uint8Array;
  time: bigint;
  /** Pinned by a genesis file, and not by a height and hash. */
  genesis: boolean;
  /** Whose nodes gave this header. Empty for a pinned root. */
  operators: string[];
  /** When it became the root, by the local clock. */
  adoptedAt: bigint;
}

/** A verified header, and what vouches for it. */
export interface Anchor extends HashedHeader {
  /** Counts only signatures that were verified. A header reached backwards has the figures of the one it hangs from. */
  signedPower: bigint;
  totalPower: bigint;
  /** The URL of the node that supplied it. */
  node: string;
  /** The URLs of other nodes that gave the same header. */
  witnesses: string[];
}

// A private member does not survive `{ ...trusted, appHash: forged }`, as a symbol would.
class Seal {
  declare private readonly sealed: never;
}

/** Only the light client makes these: `seal` is not among the exports of this folder. */
export type TrustedHeader = Seal & Readonly<Anchor & { root: Root }>;

export function seal(anchor: Anchor, root: Root): TrustedHeader {
  return Object.assign(new Seal(), anchor, { root });
}
