import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fromMillis } from '../../core/time.ts';
import { currentAmong, NoChain } from '../current-chain.tsx';
import { lastAnswer } from '../first-frame.ts';
import { useQuery } from '../hooks.ts';
import { useShownAccounts } from '../keyring/index.ts';
import { useLate } from '../late.ts';
import { type Prices, usePrices } from '../prices/use-prices.ts';
import { byValue } from '../prices/worth.ts';
import { roundOf } from '../proof/index.ts';
import { Loading } from '../ui/index.ts';
import { addUp, type ChainFigures, type Coverage, coverageOf, type TokenTotal } from './totals.ts';

/** Stakes that stand still are read this seldom. */
const STAKES_KEPT_MS = 5 * 60_000;

const loadFollow = (): Promise<typeof import('./follow.tsx')> => import('./follow.tsx');

/** All that the shown accounts hold, on every chain that is on. */
export interface Portfolio {
  /** The current one first. */
  chains: [ChainFigures, ...ChainFigures[]];
  tokens: TokenTotal[];
  coverage: Coverage;
  prices: Prices;
  /** How long a figure is meant to stand between readings. */
  refreshedEvery: bigint;
}

type Draw = (portfolio: Portfolio) => ComponentChildren;
type Report = Omit<ChainFigures, 'id' | 'name'>;

interface FollowingProps {
  named: ChainFigures[];
  accountIds: string[];
  children: Draw;
}

function Following({ named, accountIds, children }: FollowingProps): JSX.Element {
  const [reports, setReports] = useState(
    () =>
      new Map<string, Report>(
        named.map(({ id }) => [id, { holdings: lastAnswer('portfolio.chain', { chainId: id, accountIds })?.last }]),
      ),
  );
  const follow = useLate(loadFollow);
  const chains = named.map((chain) => ({ ...chain, ...reports.get(chain.id) })) as Portfolio['chains'];
  const prices = usePrices();
  const tokens = prices.list?.enabled ? byValue(addUp(chains), prices.list) : addUp(chains);
  const hasStakes = tokens.some(({ total, available }) => total > available);
  const refreshedEvery = fromMillis(
    Math.max(chains.length > 1 ? roundOf(chains.length - 1) : 0, hasStakes ? STAKES_KEPT_MS : 0),
  );
  return (
    <>
      {children({ chains, tokens, coverage: coverageOf(chains), prices, refreshedEvery })}
      {follow &&
        named.map(({ id }, place) => (
          <follow.FollowChain
            key={id}
            {...{ chainId: id, accountIds, place, count: named.length }}
            onReport={(report) => setReports((earlier) => new Map(earlier).set(id, report))}
          />
        ))}
    </>
  );
}

/** Draws from saved figures at once, and again as each chain is read. One chain's trouble holds up no other. */
export function WithPortfolio({ children }: { children: Draw }): JSX.Element {
  const { ids } = useShownAccounts();
  const { data, problem } = useQuery('portfolio.chains', {}, { on: ['chains'] });
  if (!data) return <Loading problem={problem} />;
  const current = currentAmong(data);
  if (!current) return <NoChain />;
  const named = [current, ...data.filter((chain) => chain !== current)];
  // The key keeps one account's figures from ever standing under another's name.
  return (
    <Following key={ids.join()} named={named} accountIds={ids}>
      {children}
    </Following>
  );
}
