import { Plus, SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import {
  Button,
  Empty,
  IconButton,
  ProblemNotice,
  Screen,
  Section,
  SkeletonList,
  Text,
  TextField,
} from '../ui/index.ts';
import { ChainRows, type ChainSummary } from './chain-rows.tsx';
import { CHAINS_CHANGED } from './hooks.ts';
import { TestNetworks } from './test-networks.tsx';

const addByHand = (): void => navigate('/chains/add');
const openChain = (chainId: string): void => navigate('/chains/chain', { chainId });

const seeksTestnets = (search: string): boolean => /test/i.test(search);

function matches({ name, id, symbol }: ChainSummary, search: string): boolean {
  const words = `${name} ${id} ${symbol}`.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => words.includes(word));
}

function Groups({ chains, search }: { chains: ChainSummary[]; search: string }): JSX.Element | null {
  // Grouped as they were on arrival, so that a row does not jump away from under the pointer when it is switched.
  const mine = useRef(new Set(chains.filter(({ enabled }) => enabled).map(({ id }) => id))).current;
  const isMine = ({ id, origin }: ChainSummary): boolean => mine.has(id) || origin === 'added';
  const found = chains.filter((chain) => matches(chain, search));
  const [own, others] = [found.filter(isMine), found.filter((chain) => !isMine(chain))];
  if (found.length === 0) {
    if (seeksTestnets(search)) return null;
    return (
      <Empty icon={SearchX} title="No such chain" text="If you know one of its nodes, you can add it yourself.">
        <Button kind="secondary" icon={Plus} onClick={addByHand}>
          Add it by hand
        </Button>
      </Empty>
    );
  }
  return (
    <>
      {own.length > 0 && (
        <Section title="Your chains">
          <ChainRows chains={own} onOpen={openChain} />
        </Section>
      )}
      {others.length > 0 && (
        <Section title={own.length > 0 ? 'More chains' : 'Built-in chains'}>
          <Text muted small>
            A chain is not contacted until you switch it on. Its nodes then see your address on it.
          </Text>
          <ChainRows chains={others} onOpen={openChain} />
        </Section>
      )}
    </>
  );
}

export function ChainListScreen(): JSX.Element {
  const { data, problem } = useQuery('chains.list', {}, CHAINS_CHANGED);
  const [search, setSearch] = useState('');
  return (
    <Screen title="Chains" back actions={<IconButton icon={Plus} label="Add a chain" onClick={addByHand} />}>
      <TextField
        label="Search chains"
        hideLabel
        type="search"
        placeholder="Search by name, token or ID"
        autoFocus
        value={search}
        onInput={setSearch}
      />
      <ProblemNotice problem={problem} />
      {data ? <Groups chains={data} search={search} /> : !problem && <SkeletonList rows={6} />}
      {data && (!search || seeksTestnets(search)) && <TestNetworks />}
    </Screen>
  );
}
