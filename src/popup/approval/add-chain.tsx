import type { JSX } from 'preact';
import { feeAt } from '../../core/tx/review/index.ts';
import { Amount, Code, Disclosure, Fact, Facts, Foreign, Notice, Stack } from '../ui/index.ts';
import { Powers } from './connect.tsx';
import { Question, type RequestProps } from './frame.tsx';

/** About what a plain send needs. It turns a gas price into a figure that a person can judge. */
const TYPICAL_GAS = 100_000n;

export function AddChain({ id, request: { chain, namesake } }: RequestProps<'add-chain'>): JSX.Element {
  return (
    <Question id={id} title="Add this chain?" action="Add chain">
      {namesake && (
        <Notice tone="warning" title="Another chain has this name">
          This is not <Foreign text={`${namesake.name} (${namesake.id})`} />. It may be a test network, whose tokens are
          worth nothing, or an imitation. Sextant gives it the name below.
        </Notice>
      )}
      <Notice tone="warning" title="You are taking this site’s word for it">
        Sextant has only the one server (node) below to go by, so the chain, its tokens and their names could all be
        made up. That node will see your address.
      </Notice>
      <Facts>
        <Fact label="Name">
          <Foreign text={chain.name} />
        </Fact>
        <Fact label="Chain ID">
          <Foreign text={chain.id} />
        </Fact>
        {chain.nodes.map(({ url }) => (
          <Fact key={url} label="Node">
            <Foreign text={url} />
          </Fact>
        ))}
        <Fact label="Usual fee">
          <Stack gap={0}>
            {chain.feeTokens.map((token) => (
              <Amount key={token.denom} coin={feeAt(token, 'average', TYPICAL_GAS)} chain={chain} />
            ))}
          </Stack>
        </Fact>
      </Facts>
      <Powers />
      <Disclosure title="All settings">
        <Code text={JSON.stringify(chain, null, 2)} />
      </Disclosure>
    </Question>
  );
}
