import type { Basis, Params, Result, RouteName, View } from '../../background/api.ts';
import type { Problem } from '../../core/fault.ts';
import { type QueryOptions, useQuery } from '../hooks.ts';
import { useClockOffset } from './clock-notice.tsx';
import { steadily } from './refreshing.ts';

const REFRESH_MS = 10_000;

type ViewName = { [N in RouteName]: 'last' extends keyof Result<N> ? N : never }[RouteName];
export type ViewValue<N extends ViewName> = Result<N> extends View<infer T> ? T : never;

export interface LiveView<T = unknown> {
  chainId: string | undefined;
  /** With `basis`, the last reading that passed its checks. */
  value: T | undefined;
  basis: Basis | undefined;
  /** Why the last try for a newer one failed. */
  problem: Problem | undefined;
  loading: boolean;
  refresh(): void;
}

type ViewOptions = Pick<QueryOptions, 'on' | 'everyMs'>;

/** Draws on a `viewRoute`: the saved reading at once, then a fresh one, again and again while the page is visible. */
export function useView<N extends ViewName>(
  route: N,
  params: (Params<N> & { chainId: string }) | null,
  { on = [], everyMs = REFRESH_MS }: ViewOptions = {},
): LiveView<ViewValue<N>> {
  const subject: { chainId: string } | null = params;
  const saved = useQuery(route, params, { on: ['views'] });
  // A worker that has just woken would keep the saved reading waiting while it set up its light client.
  const ready = subject && (saved.data || saved.problem);
  const fresh = useQuery(route, ready ? ({ ...subject, fresh: true } as Params<N>) : null, {
    on: ['views', 'chains', ...on],
    everyMs: typeof everyMs === 'number' ? steadily(everyMs) : everyMs,
  });
  const view = (fresh.data ?? saved.data) as View<ViewValue<N>> | undefined;
  useClockOffset(subject?.chainId ?? '', view?.clockOffset);
  return {
    chainId: subject?.chainId,
    value: view?.last?.value,
    basis: view?.last?.basis,
    problem: fresh.problem ?? view?.problem,
    loading: fresh.loading,
    refresh: fresh.refresh,
  };
}
