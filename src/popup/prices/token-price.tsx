import type { JSX } from 'preact';
import { formatPrice } from '../../core/prices/value.ts';
import { navigate } from '../router.ts';
import { List, Row } from '../ui/index.ts';
import { Dollars } from './net-worth.tsx';
import { PriceNote } from './price-note.tsx';
import type { PriceList } from './use-prices.ts';
import { dollarsOf, type Held } from './worth.ts';

/** For a token's own page: its value, its price, and that price's source and age. */
export function TokenPriceRow({ held, list }: { held: Held; list: PriceList }): JSX.Element {
  const [price, usd] = [list.prices[held.key], dollarsOf(held, list)];
  const title =
    price && !price.why && usd !== undefined ? (
      <>
        Worth <Dollars usd={usd} />, at {formatPrice(price.usd)} each
      </>
    ) : (
      'Not counted in your net worth'
    );
  return (
    <List>
      <Row title={title} detail={<PriceNote price={price} />} onClick={() => navigate('/prices')} />
    </List>
  );
}
