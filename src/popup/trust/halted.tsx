import { CircleCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { toHex } from '../../core/bytes.ts';
import { nodeName } from '../chains/node-name.ts';
import {
  Address,
  Disclosure,
  Empty,
  Fact,
  Facts,
  Foreign,
  formatDate,
  formatNumber,
  Inline,
  Notice,
  Screen,
  Section,
  Text,
} from '../ui/index.ts';
import { aboutChain, NodesButton, PinButton, type TrustProps } from './frame.tsx';
import type { Trust } from './words.ts';

const TITLE = 'Chain stopped';

type Side = NonNullable<Trust['halt']>['sides'][number];

const EVIDENCE: Record<Side['evidence'], string> = {
  unsent: 'None sent',
  accepted: 'Accepted',
  refused: 'Sent, not accepted',
};

function Version({ title, side: { node, header, evidence } }: { title: string; side: Side }): JSX.Element {
  return (
    <Section title={title}>
      <Facts>
        <Fact label="Node">
          <Foreign text={nodeName(node)} />
        </Fact>
        <Fact label="Block">
          {formatNumber(header.height)} · {formatDate(header.time)}
        </Fact>
        <Fact wide label="Hash">
          <Address value={toHex(header.hash)} full />
        </Fact>
        <Fact label="Evidence to this node">{EVIDENCE[evidence]}</Fact>
      </Facts>
    </Section>
  );
}

function Hashes({ name, side: { header } }: { name: string; side: Side }): JSX.Element {
  const hashes = { state: header.appHash, transactions: header.dataHash, validators: header.validatorsHash };
  return (
    <Facts>
      {Object.entries(hashes).map(([of, hash]) => (
        <Fact key={of} wide label={`${name}: hash of its ${of}`}>
          <Address value={toHex(hash)} full />
        </Fact>
      ))}
    </Facts>
  );
}

function Halted({ chain, trust: { halt } }: TrustProps): JSX.Element {
  if (!halt) {
    return (
      <Screen title={TITLE} back>
        <Empty icon={CircleCheck} tone="good" title="This chain is not stopped" />
      </Screen>
    );
  }
  const [first, second] = halt.sides;
  const footer = (
    <Inline fit="even">
      <NodesButton chain={chain} />
      <PinButton chain={chain} />
    </Inline>
  );
  return (
    <Screen title={TITLE} back footer={footer}>
      <Notice tone="danger" title="Those who run the chain signed two conflicting blocks">
        One of them is forged, and Sextant cannot tell which. Do not rely on recent payments on{' '}
        <Foreign text={chain.name} /> until this is settled. Your keys are safe.
      </Notice>
      <Text>
        Find out from the chain’s community which block is real, and remove the node that gave the other. Then pin a
        newer block to go on.
      </Text>
      <Version title="One version" side={first} />
      <Version title="The other version" side={second} />
      <Disclosure title="Technical details">
        <Facts>
          <Fact label="Noticed">{formatDate(halt.at)}</Fact>
        </Facts>
        <Hashes name="One version" side={first} />
        <Hashes name="The other version" side={second} />
      </Disclosure>
    </Screen>
  );
}

export const HaltedScreen = aboutChain(TITLE, Halted);
