import type { Result } from '../../background/api.ts';
import { fromMillis, systemClock } from '../../core/time.ts';
import { type Query, useQuery } from '../hooks.ts';

export type PriceList = Result<'prices.view'>['last'];
export type TokenPrice = PriceList['prices'][string];

export interface Prices {
  list: PriceList | undefined;
  loading: boolean;
  refresh(): void;
}

const REFRESH_MS = 60_000;
const CHANGES = ['prices', 'views', 'chains'];

/** The saved prices at once, then new ones while prices are on. A page that opens soon after a reading keeps it. */
export function usePrices(): Prices {
  const before = useQuery('prices.view', {}, { on: [...CHANGES, 'prices-read'] }).data?.last;
  const since = systemClock.now() - fromMillis(REFRESH_MS);
  const fresh: Query<{ last: PriceList }> = useQuery('prices.view', before?.enabled ? { fresh: true } : null, {
    on: CHANGES,
    everyMs: REFRESH_MS,
    waitFirst: before?.sources.every(({ basis }) => basis && basis.time > since),
  });
  return { list: fresh.data?.last ?? before, loading: !!before?.enabled && fresh.loading, refresh: fresh.refresh };
}
