import { CircleHelp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, formatCoin } from '../../core/chains/index.ts';
import { useOrigins } from '../ibc/index.ts';
import { navigate } from '../router.ts';
import { Amount, Avatar, Button, counted, Disclosure, Foreign, List, Row, Section, Text } from '../ui/index.ts';
import type { Balance } from './use-holdings.ts';

const PAGE = 25;

export function lockedNote({ denom, amount, spendable }: Balance, chain: Chain): string | undefined {
  if (spendable === undefined) return 'Some of it may be locked';
  return spendable < amount
    ? `${formatCoin({ denom, amount: spendable }, chain)} can be sent. The rest is locked for now`
    : undefined;
}

interface TokensProps {
  chain: Chain;
  coins: Balance[];
}

function TokenList({ chain, coins }: TokensProps): JSX.Element {
  const [shown, setShown] = useState(PAGE);
  const page = coins.slice(0, shown);
  const unnamed = page.map(({ denom }) => denom).filter((denom) => !assetOf(denom, chain).listed);
  const originOf = useOrigins(chain.id, unnamed);
  return (
    <>
      <List>
        {page.map((coin) => {
          const { symbol, listed } = assetOf(coin.denom, chain);
          return (
            <Row
              key={coin.denom}
              lead={listed ? <Avatar name={symbol} /> : <Avatar icon={CircleHelp} />}
              title={listed ? <Foreign text={symbol} /> : 'Unknown token'}
              detail={listed ? lockedNote(coin, chain) : <Foreign text={originOf(coin.denom) ?? coin.denom} />}
              value={<Amount brief bare coin={coin} chain={chain} />}
              onClick={() => navigate('/send', { chainId: chain.id, denom: coin.denom })}
            />
          );
        })}
      </List>
      {coins.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + PAGE)}>
          Show more
        </Button>
      )}
    </>
  );
}

export function Tokens({ chain, coins }: TokensProps): JSX.Element {
  const names = new Set(chain.assets.map(({ denom }) => denom));
  const listed = coins.filter(({ denom }) => names.has(denom));
  const unknown = coins.filter(({ denom }) => !names.has(denom));
  return (
    <>
      {listed.length > 0 && (
        <Section title="Other tokens">
          <TokenList chain={chain} coins={listed} />
        </Section>
      )}
      {unknown.length > 0 && (
        <Disclosure title={counted(unknown.length, 'unknown token')}>
          <Text muted small>
            Anyone can make a token and send it to you. These amounts are in each token’s smallest unit.
          </Text>
          <TokenList chain={chain} coins={unknown} />
        </Disclosure>
      )}
    </>
  );
}
