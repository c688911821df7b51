import type { JSX } from 'preact';
import { formatPrice } from '../../core/prices/value.ts';
import { RelativeTime } from '../ui/index.ts';
import type { TokenPrice } from './use-prices.ts';

/** Where a price is from and how old it is, or why there is none. */
export function PriceNote({ price }: { price: TokenPrice | undefined }): JSX.Element {
  if (!price) return <>Sextant has no price for this token. It goes by where a token was issued, never by its name.</>;
  switch (price.why) {
    case undefined:
      return price.source === 'dydx' ? (
        <>
          From dYdX alone, which had another price <RelativeTime time={price.time} />
        </>
      ) : (
        <>
          From Band <RelativeTime time={price.time} />, {price.confirmed ? 'and dYdX agrees' : 'with no second source'}
        </>
      );
    case 'stale':
      return (
        <>
          Its last price is from <RelativeTime time={price.time} />, which is too old.
        </>
      );
    case 'disagree':
      return (
        <>
          The sources disagree: Band has {formatPrice(price.band)}, and dYdX {formatPrice(price.dydx)}.
        </>
      );
    case 'undated':
      return <>Only dYdX has a price, and it is not seen to have moved lately.</>;
    case 'unquoted':
      return <>Neither Band nor dYdX has a price for it.</>;
    case 'unread':
      return <>Its price could not be proven.</>;
  }
}
