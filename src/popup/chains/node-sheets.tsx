import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { MAX_WEIGHT } from '../../core/chains/index.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { Button, ProblemNotice, RelativeTime, Sheet, Text, TextField, toast } from '../ui/index.ts';

export type NodeReport = Result<'nodes.list'>[number];

interface SheetProps {
  chainId: string;
  onClose: () => void;
}

export function AddNodeSheet({ chainId, onClose }: SheetProps): JSX.Element {
  const [url, setUrl] = useState('');
  const add = useAction(async () => {
    await call('nodes.check', { chainId, url });
    await call('nodes.add', { chainId, url });
    toast('Node added');
    onClose();
  });
  return (
    <Sheet title="Add a node" onClose={onClose} submit={{ label: 'Add', run: add.run, busy: add.busy }}>
      <TextField
        label="Node address"
        placeholder="https://rpc.example.org"
        hint="Its RPC address, often on port 26657. It will see your address, and its answers are checked like any other’s."
        error={add.problem?.message}
        autoFocus
        value={url}
        onInput={(typed) => {
          setUrl(typed);
          add.clear();
        }}
      />
    </Sheet>
  );
}

function Trouble({ chainId, node: { url, problem, bannedAt } }: { chainId: string; node: NodeReport }): JSX.Element {
  const pardon = useAction(() => call('nodes.pardon', { chainId, url }));
  if (bannedAt === undefined) {
    return (
      <ProblemNotice
        tone="warning"
        title="Left out until it recovers"
        problem={problem && { ...problem, node: undefined }}
      />
    );
  }
  return (
    <ProblemNotice
      title={
        <>
          Banned <RelativeTime time={bannedAt} /> for a false answer
        </>
      }
      problem={pardon.problem ?? problem}
      actions={
        <Button kind="secondary" small busy={pardon.busy} onClick={() => pardon.run()}>
          Lift the ban
        </Button>
      }
    />
  );
}

export function NodeSheet({ chainId, node, onClose }: SheetProps & { node: NodeReport }): JSX.Element {
  const { url } = node;
  const [operator, setOperator] = useState(node.operator);
  const [weight, setWeight] = useState(`${node.weight}`);
  const change = useAction(async (how: 'save' | 'remove') => {
    if (how === 'remove') await call('nodes.remove', { chainId, url });
    else await call('nodes.edit', { chainId, url, operator: operator.trim(), weight: Number(weight) || 0 });
    toast(how === 'remove' ? 'Node removed' : 'Node saved');
    onClose();
  });
  const remove = (
    <Button kind="danger" onClick={() => change.run('remove')}>
      Remove
    </Button>
  );
  return (
    <Sheet
      title="Node"
      onClose={onClose}
      submit={{ label: 'Save', ...change, run: () => change.run('save'), beside: remove }}
    >
      <Text mono small>
        {url}
      </Text>
      <Trouble chainId={chainId} node={node} />
      <TextField
        label="Operator"
        hint="Who runs it. Nodes of one operator count as one voice."
        value={operator}
        onInput={setOperator}
      />
      <TextField
        label="Weight"
        hint={`From 1 to ${MAX_WEIGHT}. Where weights count, twice the weight gets twice the work.`}
        inputMode="numeric"
        value={weight}
        onInput={setWeight}
      />
    </Sheet>
  );
}
