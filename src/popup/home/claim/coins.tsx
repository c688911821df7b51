import type { JSX } from 'preact';
import { assetOf, type Chain } from '../../../core/chains/index.ts';
import type { Coin } from '../../../core/proto/index.ts';
import { Amount, counted } from '../../ui/index.ts';

/** One line for each token that has a name. Strangers can add any number of others to a validator's rewards. */
export function Coins({ coins, chain }: { coins: Coin[]; chain: Chain }): JSX.Element {
  const named = coins.filter(({ denom }) => denom === chain.stakeDenom || assetOf(denom, chain).listed);
  const unknown = coins.length - named.length;
  return (
    <span class="stack">
      {named.map((coin) => (
        <Amount key={coin.denom} brief coin={coin} chain={chain} />
      ))}
      {unknown > 0 && <span>{counted(unknown, 'unknown token')}</span>}
      {coins.length === 0 && 'None'}
    </span>
  );
}
