import { Split } from 'lucide-preact';
import type { JSX } from 'preact';
import { Empty, Screen, Text } from '../ui/index.ts';
import { Disputed } from './disputed.tsx';
import { aboutChain, NodesButton, type TrustProps } from './frame.tsx';
import { NewRootButtons } from './renew.tsx';

const TITLE = 'Histories differ';

function Mismatch(props: TrustProps): JSX.Element {
  const { chain, trust } = props;
  if (trust.state === 'disputed') return <Disputed {...props} />;
  const cause = trust.root
    ? 'Its blocks do not continue from the ones that Sextant has checked. Either it is lying, or the chain was started again from scratch, as test chains sometimes are.'
    : 'The nodes differ from each other or from the block that you gave, so Sextant has no block to start from.';
  const footer = (
    <>
      <NodesButton chain={chain} kind="primary" />
      <NewRootButtons {...props} kind="secondary" />
    </>
  );
  return (
    <Screen title={TITLE} back footer={footer}>
      <Empty
        icon={Split}
        tone="warning"
        title={trust.root ? 'A node tells another history' : 'No agreed starting point'}
        text={cause}
      />
      <Text>
        Try other nodes first. If you know that the starting point is what is wrong, pin a block that you trust or ask
        the nodes for a new one.
      </Text>
    </Screen>
  );
}

export const MismatchScreen = aboutChain(TITLE, Mismatch);
