import { assetOf, type Chain, issuedAsset, tokenKey } from '../chains/index.ts';
import { mainParts } from './describe.ts';
import type { Entry, Part, PartKind } from './model.ts';

export const KINDS = ['sent', 'received', 'staking', 'rewards', 'swaps', 'ibc', 'deposits', 'failed', 'other'] as const;
export type Kind = (typeof KINDS)[number];

const PARTS_OF: Record<Exclude<Kind, 'failed' | 'other'>, PartKind[]> = {
  sent: ['sent', 'ibc-out'],
  received: ['received', 'ibc-in', 'genesis'],
  staking: ['staked', 'unstaked', 'moved', 'unstaking-ended', 'slash', 'rounding'],
  rewards: ['reward'],
  swaps: ['swap'],
  ibc: ['ibc-out', 'ibc-in', 'refund'],
  deposits: ['deposit', 'deposit-returned', 'deposit-burnt'],
};

/** Less than a thousandth of a token. */
const DUST_DECIMALS = 3;

export interface Filter {
  /** A `tokenKey`. */
  token?: string | undefined;
  kind?: Kind | undefined;
}

type Tokens = Pick<Chain, 'id' | 'assets'>;

/** A chain can list hundreds of tokens, and a history names the same few again and again. */
function byDenom<T>(find: (denom: string) => T): (part: Part) => T {
  const found = new Map<string, T>();
  return ({ coin: { denom } }) => {
    if (!found.has(denom)) found.set(denom, find(denom));
    return found.get(denom) as T;
  };
}

/** Undefined where the entry does not pass. A filter shows the amount that it asks for, even a reward on the side. */
function shownParts(entry: Entry, { token, kind }: Filter, keyOf: (part: Part) => string): Part[] | undefined {
  const parts = token === undefined ? entry.parts : entry.parts.filter((part) => keyOf(part) === token);
  if (token !== undefined && parts.length === 0) return undefined;
  if (kind === 'failed') return entry.code ? [] : undefined;
  if (kind === 'other') return entry.code || mainParts(entry).length > 0 ? undefined : [];
  if (kind === undefined) return mainParts({ parts });
  const ofKind = parts.filter((part) => PARTS_OF[kind].includes(part.kind));
  return ofKind.length > 0 ? ofKind : undefined;
}

type Rows = { entry: Entry; shown: Part[] }[];

/** `dust` is what strangers send to plant a look-alike address or a memo: unknown tokens, or next to nothing. */
export function sift(entries: readonly Entry[], chain: Tokens, filter: Filter): { main: Rows; dust: Rows } {
  const keyOf = byDenom((denom) => tokenKey(denom, chain));
  const leastOf = byDenom((denom) => {
    const { listed, decimals } = assetOf(denom, chain);
    return listed ? 10n ** BigInt(Math.max(0, decimals - DUST_DECIMALS)) : undefined;
  });
  const isDust = (part: Part): boolean => {
    const least = leastOf(part);
    return (part.kind === 'received' || part.kind === 'ibc-in') && (least === undefined || part.coin.amount < least);
  };
  const rows = { main: [] as Rows, dust: [] as Rows };
  for (const entry of entries) {
    const shown = shownParts(entry, filter, keyOf);
    // Whoever asks for one token wants all of it.
    const isFolded = filter.token === undefined && !entry.own && entry.code !== undefined && entry.parts.every(isDust);
    if (shown) rows[isFolded ? 'dust' : 'main'].push({ entry, shown });
  }
  return rows;
}

export interface TokenChoice {
  key: string;
  symbol: string;
}

/** The known tokens that the entries move, by symbol. */
export function tokensIn(books: { chain: Chain; entries: readonly Entry[] }[]): TokenChoice[] {
  const chains = books.map(({ chain }) => chain);
  const tokens = new Map<string, TokenChoice>();
  for (const { chain, entries } of books) {
    const denoms = new Set<string>();
    for (const { parts } of entries) for (const { coin } of parts) denoms.add(coin.denom);
    for (const denom of denoms) {
      const key = tokenKey(denom, chain);
      if (assetOf(denom, chain).listed) tokens.set(key, { key, symbol: issuedAsset(denom, chain, chains).symbol });
    }
  }
  return [...tokens.values()].sort((a, b) => a.symbol.localeCompare(b.symbol));
}
