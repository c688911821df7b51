import type { ComponentType, JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import { useChain } from '../chains/index.ts';
import { type Query, useQuery } from '../hooks.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { Button, Loading, Screen } from '../ui/index.ts';
import type { Trust } from './words.ts';

export interface TrustProps {
  chain: Chain;
  trust: Trust;
}

export const useTrust = (chainId: string): Query<Trust> =>
  useQuery('trust.status', { chainId }, { on: ['trust', 'chains', 'views'] });

/** A screen about one chain's trust, drawn once the chain and its state are known. */
export function aboutChain(title: string, Content: ComponentType<TrustProps>): ComponentType<ScreenProps> {
  return function Loaded({ params: { chainId = '' } }): JSX.Element {
    const [chain, trust] = [useChain(chainId), useTrust(chainId)];
    const problem = chain.problem ?? trust.problem;
    if (chain.data && trust.data && !problem) return <Content chain={chain.data} trust={trust.data} />;
    return (
      <Screen title={title} back>
        <Loading problem={problem} rows={3} />
      </Screen>
    );
  };
}

interface LinkProps {
  chain: Chain;
  kind?: 'primary' | 'secondary';
}

export function PinButton({ chain, kind }: LinkProps): JSX.Element {
  return (
    <Button kind={kind} onClick={() => navigate('/trust/pin', { chainId: chain.id })}>
      Pin a block
    </Button>
  );
}

export function NodesButton({ chain, kind = 'secondary' }: LinkProps): JSX.Element {
  return (
    <Button kind={kind} onClick={() => navigate('/chains/nodes', { chainId: chain.id })}>
      Nodes
    </Button>
  );
}
