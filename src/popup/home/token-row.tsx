import type { ComponentChildren, JSX } from 'preact';
import { STANDING_WORDS, standingOf } from '../../core/standing.ts';
import { TokenValue } from '../prices/net-worth.tsx';
import { isOld } from '../proof/index.ts';
import { navigate } from '../router.ts';
import { Badge, Foreign, TokenLogo } from '../ui/index.ts';
import { Figure, PartsLine } from './figure.tsx';
import type { Portfolio } from './portfolio.tsx';
import { type TokenTotal, weakestOf } from './totals.ts';

interface TokenRowProps {
  sum: TokenTotal;
  portfolio: Portfolio;
  /** In the place of where it is held. */
  detail?: ComponentChildren;
}

/** Among several chains, it shows which of the figures the line at the top warns of. */
function Doubt({ sum, portfolio }: TokenRowProps): JSX.Element | null {
  const basis = weakestOf(sum.holdings.flatMap(({ holder }) => holder.bases));
  if (!basis) return null;
  const standing = standingOf(basis);
  if (standing === 'proven' && !isOld(basis, portfolio.refreshedEvery)) return null;
  return <Badge tone="warning">{standing === 'proven' ? 'Old figure' : STANDING_WORDS[standing]}</Badge>;
}

export function TokenRow({ sum, portfolio, detail }: TokenRowProps): JSX.Element {
  const { key, token, total, holdings } = sum;
  const [chain, ...others] = new Set(holdings.map((holding) => holding.chain));
  const where = portfolio.chains.length > 1 && (
    <>
      {others.length > 0 ? `${others.length + 1} chains` : <Foreign text={chain?.name ?? ''} />}{' '}
      <Doubt sum={sum} portfolio={portfolio} />
    </>
  );
  const note = holdings.some(({ locked }) => locked) && 'Some is locked';
  const { list } = portfolio.prices;
  return (
    <li class="row" data-token={key}>
      <button type="button" class="row-main" onClick={() => navigate('/token', { key })}>
        <TokenLogo token={token} />
        <span class="row-body">
          <span class="row-text">
            <span class="row-title">{token.listed ? <Foreign text={token.symbol} /> : 'Unknown token'}</span>
            {(detail ?? where) && <span class="row-detail">{detail ?? where}</span>}
          </span>
          <span class="row-value">
            <Figure bare token={token} amount={total} />
            {list?.sources.some(({ basis, problem }) => basis || problem) && (
              <span class="row-detail">
                <TokenValue held={sum} list={list} />
              </span>
            )}
            {note && <span class="row-detail">{note}</span>}
          </span>
          <PartsLine token={token} parts={sum} />
        </span>
      </button>
    </li>
  );
}
