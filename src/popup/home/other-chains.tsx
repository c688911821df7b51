import type { ComponentChildren, JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { fromMillis } from '../../core/time.ts';
import { setCurrentChain } from '../current-chain.tsx';
import { inTurn, roundOf, Standing } from '../proof/index.ts';
import { navigate } from '../router.ts';
import { Amount, Avatar, Button, Foreign, List, Row, Section, Skeleton, Text } from '../ui/index.ts';
import { type Holdings, useHoldings } from './use-holdings.ts';

/** These rows are read whenever Home opens. The rest, which take scrolling to see, only if they have missed a turn. */
const FIRST_ROWS = 4;

function stateOf({ absent, view }: Holdings, roundMs: number): ComponentChildren {
  if (absent) return 'This account is not on it';
  return (
    <>
      {view.basis ? <Standing basis={view.basis} refreshedEvery={fromMillis(roundMs)} /> : !view.problem && 'Checking…'}
      {view.problem && (
        <span class="stack">
          <Text tone="danger">Could not be updated</Text>
        </span>
      )}
    </>
  );
}

/** Each row has a view of its own, so one chain's trouble never holds up another. */
function ChainRow({ chain, place, count }: { chain: Chain; place: number; count: number }): JSX.Element {
  const roundMs = roundOf(count);
  const holdings = useHoldings(chain, { everyMs: inTurn(place, count), keepsMs: place < FIRST_ROWS ? 0 : roundMs });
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
      detail={stateOf(holdings, roundMs)}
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
        {chains.map((chain, place) => (
          <ChainRow key={chain.id} chain={chain} place={place} count={chains.length} />
        ))}
      </List>
    </Section>
  );
}
