import { signal } from '@preact/signals';
import { CircleCheck } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Params, Result } from '../../background/api.ts';
import type { Problem } from '../../core/fault.ts';
import { HostAccessNotice } from '../chains/index.ts';
import { nodeName } from '../chains/node-name.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { goHome } from '../router.ts';
import { useRestoredChains } from '../settings/record-notices.tsx';
import {
  Button,
  Card,
  Checkbox,
  counted,
  Empty,
  Foreign,
  formatNumber,
  Loading,
  Notice,
  ProblemNotice,
  Screen,
  Stack,
  Text,
} from '../ui/index.ts';

type Restored = Result<'chains.restored'>[number];

const TITLE = 'Restore your chains';

/** Why parts of the last restore did not come back, until the screen after it is left. */
const leftOut = signal<Problem[]>([]);

export async function restoreBackup(backup: Params<'keyring.restore'>): Promise<Result<'keyring.restore'>> {
  const restored = await call('keyring.restore', backup);
  leftOut.value = restored.leftOut;
  return restored;
}

export function LeftOutNotices(): JSX.Element {
  return (
    <>
      {leftOut.value.map((problem, at) => (
        <ProblemNotice key={at} tone="warning" title="A part of the backup was left out" problem={problem} />
      ))}
    </>
  );
}

function rootOf({ trust, pin }: Restored): string | undefined {
  const waits = 'Nothing is proven until you choose a new starting point.';
  if (trust === 'halted') return 'It was stopped because two versions of it were found, and stays stopped.';
  if (trust === 'disputed') return `Its nodes gave two histories of it. ${waits}`;
  if (trust === 'unreadable') return `Its starting point cannot be read. ${waits}`;
  if (trust === 'lapsed') return `Its ${pin ? 'pin' : 'starting point'} is too old to rely on. ${waits}`;
  return pin ? `Pinned at block ${formatNumber(pin)}.` : undefined;
}

function ChainCard(props: { chain: Restored; chosen: boolean; onChoose: (chosen: boolean) => void }): JSX.Element {
  const { id, name, enabled, ownNodes, nodes, trustedNode } = props.chain;
  const root = rootOf(props.chain);
  return (
    <Card>
      <Stack gap={2}>
        <Checkbox checked={props.chosen} onChange={props.onChoose}>
          <strong>
            <Foreign text={name} />
          </strong>{' '}
          <Foreign text={`(${id})`} />
        </Checkbox>
        <Text muted small>
          {ownNodes ? 'Nodes from the backup' : 'Built-in nodes'}:{' '}
          <Foreign text={nodes.map(({ url }) => nodeName(url)).join(', ')} />
        </Text>
        {!enabled && <Text small>It was switched off, and stays off.</Text>}
        {root && <Text small>{root}</Text>}
        {trustedNode && (
          <Notice tone="warning" title="Nothing is proven on this chain">
            It takes the word of <Foreign text={URL.canParse(trustedNode) ? nodeName(trustedNode) : trustedNode} />.
          </Notice>
        )}
      </Stack>
    </Card>
  );
}

function Consent({ chains, onAnswer }: { chains: Restored[]; onAnswer: (ids: string[]) => unknown }): JSX.Element {
  // Going without proofs is never a default.
  const [ids, setIds] = useState(() => chains.filter(({ trustedNode }) => !trustedNode).map(({ id }) => id));
  const chosen = chains.filter(({ id }) => ids.includes(id));
  const answer = useAction(() => onAnswer(chosen.map(({ id }) => id)));
  const label = chosen.length ? `Restore ${counted(chosen.length, 'chain')}` : 'Go on without them';
  return (
    <Screen title={TITLE} submit={{ label, ...answer }}>
      <LeftOutNotices />
      <Text muted>
        Your accounts are back. Sextant has contacted none of these chains’ servers, called nodes. They will see your
        address there, and your IP address. Go on only if you made this backup yourself.
      </Text>
      {chains.map((chain) => (
        <ChainCard
          key={chain.id}
          chain={chain}
          chosen={ids.includes(chain.id)}
          onChoose={(on) => setIds(on ? [...ids, chain.id] : ids.filter((id) => id !== chain.id))}
        />
      ))}
      <HostAccessNotice nodes={chosen.flatMap(({ enabled, nodes }) => (enabled ? nodes : []))} />
    </Screen>
  );
}

/** Asks about a backup's chains, and leads home once one is on. With none to ask about, or none on, it shows `children`. */
export function AskAboutChains({ children }: { children: ComponentChildren }): ComponentChildren {
  const { data, problem } = useRestoredChains();
  const [answered, setAnswered] = useState<{ chains: Restored[]; done: boolean }>();
  useEffect(
    () => () => {
      leftOut.value = [];
    },
    [],
  );
  // The list empties as the answer is stored, which must not flash the next screen.
  const chains = answered?.chains ?? data;
  if (!chains) {
    return (
      <Screen title="Your chains" footer={problem && <Button onClick={goHome}>Open my wallet</Button>}>
        <Loading problem={problem} />
      </Screen>
    );
  }
  if (chains.length === 0 || answered?.done) return children;
  const answer = async (chainIds: string[]): Promise<void> => {
    setAnswered({ chains, done: false });
    await call('chains.acceptRestored', { chainIds });
    if ((await call('chains.enabled')).length > 0) goHome();
    else setAnswered({ chains, done: true });
  };
  return <Consent chains={chains} onAnswer={answer} />;
}

export const RestoredChains = (): JSX.Element => (
  <AskAboutChains>
    <Screen title="Backup" footer={<Button onClick={goHome}>Open my wallet</Button>}>
      <LeftOutNotices />
      <Empty icon={CircleCheck} title="No chain is waiting to be restored" />
    </Screen>
  </AskAboutChains>
);
