import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useOrigins } from '../ibc/index.ts';
import { Button, counted, Disclosure, Foreign, List, Text } from '../ui/index.ts';
import type { Portfolio } from './portfolio.tsx';
import { TokenRow } from './token-row.tsx';
import type { Holding, TokenTotal } from './totals.ts';

const PAGE = 25;

interface UnknownProps {
  sums: TokenTotal[];
  portfolio: Portfolio;
}

/** A token without a name has no known origin, and so is on one chain only. */
const placeOf = ({ holdings }: TokenTotal): Holding => holdings[0] as Holding;

function OnChain({ chainId, sums, portfolio }: UnknownProps & { chainId: string }): JSX.Element[] {
  const originOf = useOrigins(
    chainId,
    sums.map((sum) => placeOf(sum).denom),
  );
  return sums.map((sum) => {
    const { denom, chain } = placeOf(sum);
    const where = portfolio.chains.length > 1 ? ` · on ${chain.name}` : '';
    const detail = <Foreign text={(originOf(denom) ?? denom) + where} />;
    return <TokenRow key={sum.key} sum={sum} portfolio={portfolio} detail={detail} />;
  });
}

export function UnknownTokens({ sums, portfolio }: UnknownProps): JSX.Element {
  const [shown, setShown] = useState(PAGE);
  const page = sums.slice(0, shown);
  const byChain = portfolio.chains
    .map(({ id }) => [id, page.filter((sum) => placeOf(sum).chain.id === id)] as const)
    .filter(([, own]) => own.length > 0);
  return (
    <Disclosure title={counted(sums.length, 'unknown token')}>
      <Text muted small>
        Anyone can make a token and send it to you. These amounts are in each token’s smallest unit.
      </Text>
      <List>
        {byChain.map(([chainId, own]) => (
          <OnChain key={chainId} chainId={chainId} sums={own} portfolio={portfolio} />
        ))}
      </List>
      {sums.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + PAGE)}>
          Show more
        </Button>
      )}
    </Disclosure>
  );
}
