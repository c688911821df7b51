import { Ban, CircleDashed, type LucideIcon, Plus, Server, ServerOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { STRATEGIES, type Strategy } from '../../core/chains/index.ts';
import type { FailureCode } from '../../core/fault.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import type { ScreenProps } from '../router.ts';
import {
  Avatar,
  Button,
  Foreign,
  formatNumber,
  IconButton,
  List,
  Loading,
  Notice,
  Origin,
  ProblemNotice,
  Row,
  Screen,
  Section,
  Select,
  SkeletonList,
  Text,
  type Tone,
} from '../ui/index.ts';
import { type ChainSetup, useChainSetup } from './hooks.ts';
import { HostAccessNotice } from './host-access.tsx';
import { nodeName } from './node-name.ts';
import { AddNodeSheet, type NodeReport, NodeSheet } from './node-sheets.tsx';
import { TrustedNodeNotice, TrustNodeSwitch } from './trust-node.tsx';

const REPORT_MS = 500;
const PROBE_MS = 10_000;

const STRATEGY_WORDS: Record<Strategy, { label: string; hint: string }> = {
  fastest: { label: 'Fastest (recommended)', hint: 'Asks the quickest node, and a second one if that is slow.' },
  random: { label: 'Random', hint: 'Every node has the same chance.' },
  'weighted-random': { label: 'Weighted random', hint: 'A node’s chance follows its weight.' },
  'round-robin': { label: 'Round robin', hint: 'The nodes take turns.' },
  'weighted-round-robin': {
    label: 'Weighted round robin',
    hint: 'The nodes take turns, as often as their weights say.',
  },
  hash: {
    label: 'One node for each account',
    hint: 'An account stays with one node while that works, so fewer see it.',
  },
};

const LOOKS: Record<NodeReport['state'], { icon: LucideIcon; tone: Tone; word: string }> = {
  untried: { icon: CircleDashed, tone: 'neutral', word: 'Waiting for an answer' },
  ready: { icon: Server, tone: 'good', word: 'Working' },
  resting: { icon: ServerOff, tone: 'warning', word: 'Not working' },
  banned: { icon: Ban, tone: 'danger', word: 'Banned for a false answer' },
};

/** What fits in a row. The node's sheet has the whole sentence. */
const SHORT_PROBLEMS: Partial<Record<FailureCode, string>> = {
  unreachable: 'Cannot be reached',
  timeout: 'Does not answer',
  'rate-limited': 'Asks for a pause',
  'wrong-chain': 'On another chain',
  'catching-up': 'Catching up',
  'stale-header': 'Behind the chain',
};

function NodeRow({ node, inUse, onClick }: { node: NodeReport; inUse: boolean; onClick: () => void }): JSX.Element {
  const { url, state, problem, height, latencyMs, weight } = node;
  const { icon, tone, word } = LOOKS[state];
  const detail = [
    state === 'untried' && !inUse
      ? 'Not asked'
      : (state === 'resting' && problem && SHORT_PROBLEMS[problem.code]) || word,
    state === 'ready' && height !== undefined && `block ${formatNumber(height)}`,
    weight > 1 && `weight ${weight}`,
  ];
  return (
    <Row
      lead={<Avatar icon={icon} tone={tone} />}
      title={<Origin origin={nodeName(url)} />}
      detail={detail.filter(Boolean).join(' · ')}
      value={state === 'ready' ? `${latencyMs} ms` : undefined}
      onClick={onClick}
    />
  );
}

function Nodes({ setup }: { setup: ChainSetup }): JSX.Element {
  const { chain, enabled, strategy, trustedNode, listed, ownNodes } = setup;
  const chainId = chain.id;
  const report = useQuery('nodes.list', { chainId }, { on: ['chains', 'node-bans'], everyMs: REPORT_MS });
  useQuery('nodes.probe', enabled ? { chainId } : null, {
    on: ['chains', 'node-bans'],
    everyMs: PROBE_MS,
  });
  const [openUrl, setOpenUrl] = useState<string>();
  const opened = report.data?.find(({ url }) => url === openUrl);
  const choose = useAction((chosen: Strategy) => call('nodes.setStrategy', { chainId, strategy: chosen }));
  const restore = useAction(() => call('nodes.restore', { chainId }));

  return (
    <>
      <TrustedNodeNotice setup={setup} />
      {!trustedNode && <Text muted>Nodes are the servers that Sextant asks about this chain.</Text>}
      {enabled ? (
        <HostAccessNotice nodes={chain.nodes} />
      ) : (
        <Notice>This chain is switched off, so no node is asked.</Notice>
      )}
      <ProblemNotice problem={report.problem ?? restore.problem} />
      <Section title={<Foreign text={chain.name} />}>
        {report.data ? (
          <List>
            {report.data.map((node) => (
              <NodeRow
                key={node.url}
                node={node}
                inUse={enabled && (trustedNode ?? node.url) === node.url}
                onClick={() => setOpenUrl(node.url)}
              />
            ))}
          </List>
        ) : (
          <SkeletonList rows={chain.nodes.length} />
        )}
        {listed && ownNodes && (
          <Button kind="quiet" small busy={restore.busy} onClick={() => restore.run()}>
            Go back to the built-in nodes
          </Button>
        )}
      </Section>
      {!trustedNode && (
        <Select
          label="Which node to ask"
          hint={STRATEGY_WORDS[strategy].hint}
          error={choose.problem?.message}
          value={strategy}
          options={STRATEGIES.map((value) => ({ value, label: STRATEGY_WORDS[value].label }))}
          onChange={choose.run}
        />
      )}
      <TrustNodeSwitch setup={setup} />
      {opened && <NodeSheet chainId={chainId} node={opened} onClose={() => setOpenUrl(undefined)} />}
    </>
  );
}

export function NodesScreen({ params: { chainId = '' } }: ScreenProps): JSX.Element {
  const { data, problem } = useChainSetup(chainId);
  const [adding, setAdding] = useState(false);
  return (
    <Screen
      title="Nodes"
      back
      actions={data && <IconButton icon={Plus} label="Add a node" onClick={() => setAdding(true)} />}
    >
      {data ? <Nodes setup={data} /> : <Loading problem={problem} rows={4} />}
      {adding && <AddNodeSheet chainId={chainId} onClose={() => setAdding(false)} />}
    </Screen>
  );
}
