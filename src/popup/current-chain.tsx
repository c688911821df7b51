import { signal } from '@preact/signals';
import { ChevronDown, Globe } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Chain } from '../core/chains/index.ts';
import { useEnabledChains } from './chains/index.ts';
import type { Query } from './hooks.ts';
import { navigate } from './router.ts';
import { Avatar, Button, Empty, Foreign, List, ProblemNotice, Row, Sheet, SkeletonList } from './ui/index.ts';

const STORED_AS = 'current-chain';
const chosenId = signal(localStorage.getItem(STORED_AS));

export function setCurrentChain(chainId: string): void {
  chosenId.value = chainId;
  localStorage.setItem(STORED_AS, chainId);
}

/** The chain that the tabs are about: the last one chosen while it is on, or else the first. */
export const currentAmong = <C extends { id: string }>(chains: C[]): C | undefined =>
  chains.find(({ id }) => id === chosenId.value) ?? chains[0];

export function useCurrentChain(): { chain: Chain | undefined; chains: Query<Chain[]> } {
  const chains = useEnabledChains();
  return { chain: currentAmong(chains.data ?? []), chains };
}

export const NoChain = (): JSX.Element => (
  <Empty icon={Globe} title="No chain is switched on" text="Sextant contacts nobody until you choose a chain.">
    <Button onClick={() => navigate('/chains')}>Choose chains</Button>
  </Empty>
);

/** The body of a tab, once there is a chain for it. */
export function WithCurrentChain({ children }: { children: (chain: Chain) => ComponentChildren }): ComponentChildren {
  const { chain, chains } = useCurrentChain();
  if (chain) return children(chain);
  if (chains.problem) return <ProblemNotice problem={chains.problem} />;
  if (!chains.data) return <SkeletonList />;
  return <NoChain />;
}

/** For a screen's `actions`. With one chain there is nothing to choose, and it renders nothing. */
export const ChainSwitcher = (): JSX.Element => (
  <ChainChoice chain={useCurrentChain().chain} onChoose={setCurrentChain} />
);

/** The same, for a screen that has a chain of its own. */
export function ChainChoice({
  chain,
  onChoose,
}: {
  chain: Chain | undefined;
  onChoose(chainId: string): void;
}): JSX.Element | null {
  const chains = useEnabledChains();
  const [open, setOpen] = useState(false);
  if (!chain || !chains.data || chains.data.length < 2) return null;
  const choose = (chainId: string): void => {
    onChoose(chainId);
    setOpen(false);
  };
  return (
    <>
      <Button small kind="secondary" onClick={() => setOpen(true)}>
        <span class="visually-hidden">Chain:</span>
        <span class="clipped">
          <Foreign text={chain.name} />
        </span>
        <ChevronDown size={14} />
      </Button>
      {open && (
        <Sheet title="Choose a chain" onClose={() => setOpen(false)}>
          <List>
            {chains.data.map(({ id, name }) => (
              <Row
                key={id}
                lead={<Avatar name={name} seed={id} />}
                title={<Foreign text={name} />}
                chosen={id === chain.id}
                onClick={() => choose(id)}
              />
            ))}
          </List>
        </Sheet>
      )}
    </>
  );
}
