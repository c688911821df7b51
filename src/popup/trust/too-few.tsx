import { TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { STANDING_WORDS } from '../../core/standing.ts';
import { useAction } from '../hooks.ts';
import { Button, Empty, Inline, ProblemNotice, Screen, Text } from '../ui/index.ts';
import { aboutChain, NodesButton, PinButton, type TrustProps } from './frame.tsx';
import { RenewSheet, renewRoot } from './renew.tsx';

const TITLE = 'New starting point';

function TooFew(props: TrustProps): JSX.Element {
  const { chain } = props;
  const [asking, setAsking] = useState(false);
  const retry = useAction(() => renewRoot(chain.id));
  const footer = (
    <>
      <ProblemNotice problem={retry.problem} tone="warning" title="Nothing was changed" />
      <Inline fit="even">
        <PinButton chain={chain} kind="secondary" />
        <Button busy={retry.busy} onClick={() => retry.run()}>
          Try again
        </Button>
      </Inline>
    </>
  );
  return (
    <Screen title={TITLE} back footer={footer}>
      <Empty
        icon={TriangleAlert}
        tone="warning"
        title="Too few nodes agree"
        text="Sextant starts from a block that servers (nodes) of three operators agree on, since one or two could invent a whole chain. Your funds and keys are not affected."
      />
      <Text>
        The others may only be down for a moment. You can also pin a block that you have looked up yourself, or go on
        with the few that answer. Figures are then marked “{STANDING_WORDS.few}”.
      </Text>
      <Inline fit="even">
        <NodesButton chain={chain} />
        <Button kind="secondary" onClick={() => setAsking(true)}>
          Use the few
        </Button>
      </Inline>
      {asking && <RenewSheet {...props} acceptFew onClose={() => setAsking(false)} />}
    </Screen>
  );
}

export const TooFewScreen = aboutChain(TITLE, TooFew);
