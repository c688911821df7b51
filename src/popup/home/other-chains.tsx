import type { ComponentChildren, JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { setCurrentChain } from '../current-chain.tsx';
import { Standing } from '../proof/index.ts';
import { navigate } from '../router.ts';
import { Amount, Avatar, Button, Foreign, List, Row, Section, Skeleton, Text } from '../ui/index.ts';
import { type Holdings, useHoldings } from './use-holdings.ts';

function stateOf({ absent, view }: Holdings): ComponentChildren {
  if (absent) return 'This account is not on it';
  return (
    <>
      {view.basis ? <Standing basis={view.basis} /> : !view.problem && 'Checking…'}
      {view.problem && (
        <span class="stack">
          <Text tone="danger">Could not be updated</Text>
        </span>
      )}
    </>
  );
}

/** Each row has a view of its own, so one chain's trouble never holds up another. */
function ChainRow({ chain }: { chain: Chain }): JSX.Element {
  const holdings = useHoldings(chain);
  const { main, others, absent, view } = holdings;
  const show = (): void => {
    setCurrentChain(chain.id);
    const body = document.querySelector<HTMLElement>('.screen-body');
    body?.focus();
    body?.scrollTo(0, 0);
  };
  return (
    <Row
      lead={<Avatar name={chain.name} seed={chain.id} />}
      title={<Foreign text={chain.name} />}
      detail={stateOf(holdings)}
      value={main ? <Amount brief coin={main} chain={chain} /> : !absent && !view.problem && <Skeleton width={56} />}
      valueDetail={others.length > 0 && `and ${others.length} more`}
      onClick={show}
    />
  );
}

export function OtherChains({ chains }: { chains: Chain[] }): JSX.Element | null {
  if (chains.length === 0) return null;
  const manage = (
    <Button small kind="quiet" onClick={() => navigate('/chains')}>
      Manage
    </Button>
  );
  return (
    <Section title="Other chains" aside={manage}>
      <List>
        {chains.map((chain) => (
          <ChainRow key={chain.id} chain={chain} />
        ))}
      </List>
    </Section>
  );
}
