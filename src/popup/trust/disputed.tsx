import { Split } from 'lucide-preact';
import type { JSX } from 'preact';
import { nodeName } from '../chains/node-name.ts';
import { Empty, List, Origin, Row, Screen, Section, Text } from '../ui/index.ts';
import { NodesButton, type TrustProps } from './frame.tsx';
import { NewRootButtons } from './renew.tsx';

function Side({ title, names }: { title: string; names: string[] }): JSX.Element {
  return (
    <Section title={title}>
      <List>
        {names.map((name) => (
          <Row key={name} title={<Origin origin={name} />} />
        ))}
      </List>
    </Section>
  );
}

/** Having answered first is no sign of honesty, so the two sides are drawn alike. */
export function Disputed(props: TrustProps): JSX.Element {
  const { chain, trust } = props;
  const contesting = trust.dispute?.nodes ?? [];
  // The root records only operators, whose nodes may have been removed since.
  const vouching = (trust.root?.operators ?? []).flatMap((operator) => {
    const nodes = chain.nodes.filter((node) => node.operator === operator && !contesting.includes(node.url));
    return nodes.length > 0 ? nodes.map(({ url }) => nodeName(url)) : [operator];
  });
  const footer = (
    <>
      <NodesButton chain={chain} />
      <NewRootButtons {...props} kind="secondary" />
    </>
  );
  return (
    <Screen title="Histories differ" back footer={footer}>
      <Empty
        icon={Split}
        tone="warning"
        title="Sextant cannot tell which is real"
        text="The nodes tell different histories of this chain, so its figures were taken away. Your funds and keys are not affected."
      />
      <Text>
        The surest way on is to pin a block that you have looked up yourself. Or add nodes of other operators, or remove
        those that you doubt, and then ask the nodes again.
      </Text>
      <Side title="One history" names={vouching} />
      <Side title="Another history" names={contesting.map(nodeName)} />
    </Screen>
  );
}
