import type { Chain } from '../chains/index.ts';
import type { TxEvent } from '../nodes/index.ts';
import type { Coin } from '../proto/index.ts';
import type { Part } from './model.ts';

/** What one message of a transaction that succeeded did to the account, as far as its bytes and its response show. */
export interface Effect {
  /** These happened, whatever events say. */
  parts?: Part[];
  /** These happened only as far as events agree. */
  expected?: Part[];
  /** Rewards that were paid, to the account unless it has them sent elsewhere. */
  claimed?: Part[];
  /** What it sends or is meant to, where it may move more or give some back. An amount that leaves is negative. */
  declared?: Coin[];
  /** It may pay rewards on the side. */
  paysRewards?: true;
  /** It may move anything, so the events must say. */
  opaque?: true;
  /** The proposal that it cancelled. */
  cancels?: bigint;
}

export interface Context {
  address: string;
  chain: Pick<Chain, 'prefix'>;
  /** The message's own response, which a header commits to. Empty where a chain gives none. */
  response: Uint8Array;
  events: readonly TxEvent[];
}

export type EffectReader = (message: Uint8Array, context: Context) => Effect;

/** Bech32 may be all in capitals. */
export const isAccount = (named: string, { address }: Pick<Context, 'address'>): boolean =>
  named === address || named === address.toUpperCase();
