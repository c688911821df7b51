import type { Basis, Result } from '../../background/api.ts';
import { min } from '../../core/bigint.ts';
import type { Problem } from '../../core/fault.ts';
import { standingOf } from '../../core/standing.ts';

export type ChainHoldings = Result<'portfolio.chain'>['last'];
export type Holder = ChainHoldings['holders'][number];
export type Token = ChainHoldings['tokens'][string];
type Position = Holder['positions'][number];

/** One chain that is switched on, as far as it has been read. */
export interface ChainFigures {
  id: string;
  name: string;
  holdings?: ChainHoldings | undefined;
  /** Why the last try for newer figures failed. */
  problem?: Problem | undefined;
  loading?: boolean;
  refresh?(): void;
}

export const PARTS = ['available', 'staked', 'unstaking', 'rewards'] as const;
export type Parts = Record<(typeof PARTS)[number] | 'total', bigint>;

/** What one address has of a token on one chain. */
export interface Holding extends Parts, Pick<Position, 'denom' | 'locked'> {
  chain: ChainFigures;
  holder: Holder;
}

export interface TokenTotal extends Parts {
  key: string;
  token: Token;
  holdings: Holding[];
}

const NOTHING: Parts = { available: 0n, staked: 0n, unstaking: 0n, rewards: 0n, total: 0n };

/** By origin. The chains' own tokens come first, in the order of `chains`, and then the others by symbol. */
export function addUp(chains: ChainFigures[]): TokenTotal[] {
  const totals = new Map<string, TokenTotal>();
  for (const chain of chains) {
    const { holders = [], tokens = {} } = chain.holdings ?? {};
    for (const holder of holders) {
      for (const position of holder.positions) {
        const token = tokens[position.denom] as Token;
        const sum = totals.get(token.key) ?? { ...NOTHING, key: token.key, token, holdings: [] };
        const holding = { ...NOTHING, ...position, chain, holder };
        for (const part of PARTS) {
          holding.total += holding[part];
          sum[part] += holding[part];
        }
        sum.total += holding.total;
        sum.holdings.push(holding);
        if (token.listed && !sum.token.listed) sum.token = token;
        totals.set(token.key, sum);
      }
    }
  }
  const mains = chains.map(({ holdings }) => holdings?.tokens[holdings.mainDenom]?.key);
  const rankOf = ({ key }: TokenTotal): number => (mains.includes(key) ? mains.indexOf(key) : mains.length);
  // Not `localeCompare`, whose first call loads the locale's data and would hold up the first frame.
  const nameOf = ({ token, key }: TokenTotal): string => `${token.symbol.toLowerCase()} ${key}`;
  return [...totals.values()].sort((a, b) => rankOf(a) - rankOf(b) || (nameOf(a) < nameOf(b) ? -1 : 1));
}

/** The reading that a sum of these can stand no higher than, with the time of the oldest. */
export function weakestOf(bases: Basis[]): Basis | undefined {
  const [first, ...others] = bases;
  if (!first) return undefined;
  const standing = standingOf(first, ...others);
  const time = others.reduce((oldest, each) => min(each.time, oldest), first.time);
  return { ...(bases.find((basis) => standingOf(basis) === standing) ?? first), time };
}

export const basesOf = ({ holdings }: ChainFigures): Basis[] => holdings?.holders.flatMap(({ bases }) => bases) ?? [];

/** Whether all that can be read of a chain has been, at some time. */
export const isRead = ({ holdings }: ChainFigures): boolean =>
  !!holdings?.holders.every(({ gaps }) => !gaps.includes('balances') && !gaps.includes('stakes'));

export interface Coverage {
  basis: Basis | undefined;
  /** The chains that are not in the totals, or not whole. */
  unread: ChainFigures[];
  /** Something is missing from the totals, for that reason or another. */
  partial: boolean;
}

export function coverageOf(chains: ChainFigures[]): Coverage {
  return {
    basis: weakestOf(chains.flatMap(basesOf)),
    unread: chains.filter((chain) => !isRead(chain)),
    partial: chains.some(({ holdings }) => !holdings || holdings.holders.some(({ gaps }) => gaps.length > 0)),
  };
}

/** Every word of the search must occur in the symbol, a denom or the name of a chain that holds it. */
export function matches({ token, holdings }: TokenTotal, search: string): boolean {
  const text = [token.symbol, ...holdings.flatMap(({ chain, denom }) => [chain.name, denom])].join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}
