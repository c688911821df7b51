import { ShieldOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { Avatar, Checkbox, List, Notice, ProblemNotice, Row, Select, Sheet, Switch, Text } from '../ui/index.ts';
import type { ChainSetup } from './hooks.ts';
import { nodeName } from './node-name.ts';

export function TrustedNodeNotice({ setup: { trustedNode } }: { setup: ChainSetup }): JSX.Element | null {
  if (!trustedNode) return null;
  return (
    <Notice tone="warning" title="Nothing on this chain is proven">
      You chose to take the word of {nodeName(trustedNode)}. No other node is asked.
    </Notice>
  );
}

function ConfirmSheet({ setup: { chain }, onClose }: { setup: ChainSetup; onClose: () => void }): JSX.Element {
  // The node that the user added last is the likeliest to be their own.
  const [url, setUrl] = useState(chain.nodes.at(-1)?.url ?? '');
  const [understood, setUnderstood] = useState(false);
  const trust = useAction(async () => {
    await call('nodes.trust', { chainId: chain.id, url });
    onClose();
  });
  return (
    <Sheet
      title="Trust this node"
      onClose={onClose}
      submit={{ label: 'Stop checking proofs', ...trust, danger: true, disabled: !understood }}
    >
      <Text>
        Sextant will ask one node only, and show what it says without checking. Use this for a node that you run
        yourself, or for a chain that Sextant cannot prove.
      </Text>
      <Select
        label="Node"
        value={url}
        options={chain.nodes.map((node) => ({ value: node.url, label: node.url }))}
        onChange={setUrl}
      />
      <Checkbox checked={understood} onChange={setUnderstood}>
        I understand that this node could show me a false balance, or a payment that never happened.
      </Checkbox>
    </Sheet>
  );
}

export function TrustNodeSwitch({ setup }: { setup: ChainSetup }): JSX.Element {
  const [confirming, setConfirming] = useState(false);
  const distrust = useAction(() => call('nodes.trust', { chainId: setup.chain.id }));
  const isOn = setup.trustedNode !== undefined;
  return (
    <>
      <List>
        <Row
          lead={<Avatar icon={ShieldOff} tone={isOn ? 'warning' : 'neutral'} />}
          title="Trust this node"
          detail="Take one node’s word, with no proofs"
          action={
            <Switch
              label="Trust this node"
              checked={isOn}
              onChange={(on) => (on ? setConfirming(true) : distrust.run())}
            />
          }
        />
      </List>
      <ProblemNotice problem={distrust.problem} />
      {confirming && <ConfirmSheet setup={setup} onClose={() => setConfirming(false)} />}
    </>
  );
}
