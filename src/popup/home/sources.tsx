import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { HostAccessNotice, useChain } from '../chains/index.ts';
import { Standing, ViewNotice } from '../proof/index.ts';
import { ProofSheet } from '../proof/proof-sheet.tsx';
import { navigate } from '../router.ts';
import { Avatar, Button, Foreign, List, Row, Sheet, Stack, Text } from '../ui/index.ts';
import type { Portfolio } from './portfolio.tsx';
import { basesOf, type ChainFigures, weakestOf } from './totals.ts';

/** Why a chain has no newer figures, with the way out. */
export function ChainTrouble({ chain }: { chain: ChainFigures }): JSX.Element {
  const { id: chainId, problem, loading = false, refresh = () => {} } = chain;
  const nodes = useChain(chainId).data?.nodes;
  return (
    <>
      {nodes && <HostAccessNotice nodes={nodes} />}
      <ViewNotice view={{ chainId, value: undefined, basis: basesOf(chain)[0], problem, loading, refresh }} />
    </>
  );
}

function stateOf(chain: ChainFigures, refreshedEvery: bigint): ComponentChildren {
  if (chain.holdings?.holders.length === 0) return 'No address on this chain';
  const basis = weakestOf(basesOf(chain));
  return (
    <span class="stack">
      {basis ? <Standing basis={basis} refreshedEvery={refreshedEvery} /> : !chain.problem && 'Checking…'}
      {chain.problem && <Text tone="danger">{basis ? 'Could not be updated' : 'Could not be read'}</Text>}
    </span>
  );
}

/** Each chain behind the totals, those in trouble first. With one chain, it is that chain's proof. */
export function Sources({ portfolio, onClose }: { portfolio: Portfolio; onClose: () => void }): JSX.Element {
  const { chains, refreshedEvery } = portfolio;
  const [chosenId, choose] = useState<string>();
  const only = chains.length === 1 ? chains[0] : undefined;
  const chosen = only ?? chains.find(({ id }) => id === chosenId);
  const bases = chosen ? basesOf(chosen) : [];
  // A real reading, since the sheet names its block.
  const basis = bases.find(({ time }) => time === weakestOf(bases)?.time);
  const close = only ? onClose : () => choose(undefined);
  const proof = chosen && basis && (only || !chosen.problem) && (
    <ProofSheet chainId={chosen.id} basis={basis} onClose={close} />
  );
  if (only && proof) return proof;

  const manage = (
    <Button kind="secondary" onClick={() => navigate('/chains')}>
      Manage chains
    </Button>
  );
  return (
    <>
      <Sheet title="Chains in these totals" onClose={onClose} footer={manage}>
        <List>
          {chains
            .toSorted((a, b) => Number(!!b.problem) - Number(!!a.problem))
            .map((chain) => (
              <Row
                key={chain.id}
                lead={<Avatar name={chain.name} seed={chain.id} />}
                title={<Foreign text={chain.name} />}
                detail={stateOf(chain, refreshedEvery)}
                onClick={chain.problem || basesOf(chain).length > 0 ? () => choose(chain.id) : undefined}
              />
            ))}
        </List>
      </Sheet>
      {proof}
      {chosen?.problem && (
        <Sheet title={chosen.name} onClose={close}>
          <Stack>
            <ChainTrouble chain={chosen} />
          </Stack>
        </Sheet>
      )}
    </>
  );
}
