import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { Avatar, Button, List, ProblemNotice, Row, Switch, toast } from '../ui/index.ts';
import { CHAINS_CHANGED } from './hooks.ts';

/** One that is added moves to the user's own chains. */
export function TestNetworks(): JSX.Element {
  const [shown, setShown] = useState(false);
  const { data = [], problem } = useQuery('chains.testnets', shown ? {} : null, CHAINS_CHANGED);
  const add = useAction(async (chain: Chain) => {
    await call('chains.add', { chain });
    toast(`${chain.name} added`);
  });
  return (
    <>
      <List>
        <Row
          title="Test networks"
          detail="Their tokens have no value"
          action={<Switch label="Show test networks" checked={shown} onChange={setShown} />}
        />
        {(shown ? data : []).map((chain) => (
          <Row
            key={chain.id}
            lead={<Avatar name={chain.name} seed={chain.id} />}
            title={chain.name}
            detail={chain.id}
            action={
              <Button small kind="secondary" onClick={() => add.run(chain)}>
                Add<span class="visually-hidden"> {chain.name}</span>
              </Button>
            }
          />
        ))}
      </List>
      <ProblemNotice problem={add.problem ?? problem} />
    </>
  );
}
