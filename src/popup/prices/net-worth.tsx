import { ChartLine } from 'lucide-preact';
import type { JSX } from 'preact';
import { min } from '../../core/bigint.ts';
import { formatDollars } from '../../core/prices/value.ts';
import { MINUTE } from '../../core/time.ts';
import { navigate } from '../router.ts';
import { counted, now, RelativeTime } from '../ui/index.ts';
import type { PriceList, Prices } from './use-prices.ts';
import { dollarsOf, type Held } from './worth.ts';

const OLD_AFTER = 10n * MINUTE;
const REASONS: Record<string, string> = { stale: 'Price too old', disagree: 'Sources disagree' };

/** A figure's width in em, by which one that is longer than its line is drawn smaller. */
const WIDTH = 0.7;

export function Dollars({ usd, large }: { usd: bigint; large?: boolean }): JSX.Element {
  const figure = formatDollars(usd);
  return (
    <span class={large ? 'amount large' : 'amount'} translate={false}>
      <span class="amount-number" style={{ '--width': (figure.length * WIDTH).toFixed(2) }}>
        {figure}
      </span>
    </span>
  );
}

/** What a holding is worth, or in a few words why it is not counted. */
export function TokenValue({ held, list }: { held: Held; list: PriceList }): JSX.Element | string {
  const usd = dollarsOf(held, list);
  return usd === undefined ? (REASONS[list.prices[held.key]?.why ?? ''] ?? 'No price') : <Dollars usd={usd} />;
}

/** How old the prices behind a net worth are, and what it leaves out. It opens the sources. */
export function PriceLine({ tokens, prices: { list, loading } }: { tokens: Held[]; prices: Prices }): JSX.Element {
  const times = tokens.flatMap(({ key }) => {
    const price = list?.prices[key];
    return price && !price.why ? price.time : [];
  });
  const oldest = times.length > 0 ? times.reduce(min) : undefined;
  const left = tokens.length - times.length;
  return (
    <button type="button" class="proof-line" onClick={() => navigate('/prices')}>
      <span class={oldest && now.value - oldest > OLD_AFTER ? 'standing stale' : 'standing'}>
        <ChartLine size={14} />
        {oldest ? (
          <span>
            Priced <RelativeTime time={oldest} />
            {left > 0 && `, without ${counted(left, 'token')}`}
          </span>
        ) : loading ? (
          'Checking prices…'
        ) : (
          'No token has a price'
        )}
      </span>
    </button>
  );
}
