import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { fromMillis, systemClock } from '../../core/time.ts';
import { useActivity } from '../chains/index.ts';
import { useQuery } from '../hooks.ts';
import { useSelectedAccount } from '../keyring/index.ts';
import { inTurn, roundOf, settling, useClockOffset } from '../proof/index.ts';
import { place as page } from '../router.ts';
import type { ChainFigures, ChainHoldings } from './totals.ts';

/** So many chains are read whenever Home opens. The rest, and on Home's other pages all but one, only if they have missed a turn. */
const FIRST_CHAINS = 5;
const CHANGES = ['views', 'chains', 'keyring'];

interface FollowProps {
  chainId: string;
  accountIds: string[];
  /** Among `count` chains. The first is the current one, which is read most often and hears of events. */
  place: number;
  count: number;
  onReport(report: Omit<ChainFigures, 'id' | 'name'>): void;
}

const isRecent = ({ holders }: ChainHoldings, withinMs: number): boolean =>
  holders.every(
    ({ bases: [basis], gaps }) =>
      basis && !gaps.includes('stakes') && systemClock.now() - basis.time < fromMillis(withinMs),
  );

/** Keeps one chain's figures current. It draws nothing. */
export function FollowChain({ chainId, accountIds, place, count, onReport }: FollowProps): null {
  const [openedAt] = useState(Date.now);
  const { id } = useSelectedAccount();
  const subject = { chainId, accountIds };
  const saved = useQuery('portfolio.chain', subject, { on: [...CHANGES, 'outbox'] });
  const own = saved.data?.last.holders.find(({ account }) => account.id === id);
  const activity = useActivity(chainId, place === 0 ? own?.address : undefined);
  // A worker that has just woken would keep the saved figures waiting while it set up its light client.
  const fresh = useQuery('portfolio.chain', saved.data || saved.problem ? { ...subject, fresh: { openedAt } } : null, {
    on: [...CHANGES, activity],
    everyMs: place === 0 ? settling : inTurn(place - 1, count - 1),
    waitFirst:
      place >= (page.value.path === '/' ? FIRST_CHAINS : 1) &&
      !!saved.data?.last.holders.every(({ outdated }) => !outdated) &&
      isRecent(saved.data.last, roundOf(count - 1)),
  });
  const answers = useRef(0);
  // biome-ignore lint/correctness/useExhaustiveDependencies: once for each answer
  useEffect(() => {
    // The first has set off a reading already.
    if (saved.data && answers.current++ > 0 && saved.data.last.holders.some(({ outdated }) => outdated))
      fresh.refresh();
  }, [saved.data]);

  const view = fresh.data ?? saved.data;
  const problem = fresh.problem ?? view?.problem;
  useClockOffset(chainId, view?.clockOffset);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the functions are new each time, and do the same
  useLayoutEffect(() => {
    if (view || problem) onReport({ holdings: view?.last, problem, loading: fresh.loading, refresh: fresh.refresh });
  }, [view, problem, fresh.loading]);
  return null;
}
