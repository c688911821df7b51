import { Clock } from 'lucide-preact';
import type { JSX } from 'preact';
import { goHome } from '../router.ts';
import {
  Button,
  Empty,
  Fact,
  Facts,
  formatDate,
  formatDuration,
  formatNumber,
  Inline,
  now,
  Screen,
} from '../ui/index.ts';
import { type Claim, Claims, useClaims } from './claims.tsx';
import { aboutChain, NodesButton, type TrustProps } from './frame.tsx';

const TITLE = 'Check the clock';

/** Goes by the middle claim, so that one wrong node does not decide what the user is told. */
function diagnose(claims: Claim[]): { title: string; text: string } {
  const middle = claims.toSorted((a, b) => Number(a.age - b.age))[claims.length >> 1];
  if (middle?.dating === 'future') {
    return {
      title: `This computer’s clock seems ${formatDuration(-middle.age)} slow`,
      text: 'The chain’s blocks are dated in its future. Set the date and time automatically in your system’s settings.',
    };
  }
  if (middle?.dating === 'stale') {
    return {
      title: `The newest block seems ${formatDuration(middle.age)} old`,
      text: 'If the time below is wrong, set it in your system’s settings. If it is right, the chain has paused, as for an upgrade, or these nodes have stalled.',
    };
  }
  return {
    title: middle ? 'The clock and the chain agree now' : 'Sextant needs the right time',
    text: 'Sextant tells a current block from an old or forged one by its date, so this computer’s clock has to be right.',
  };
}

function WrongClock({ chain }: TrustProps): JSX.Element {
  const claims = useClaims(chain.id);
  const footer = (
    <Inline fit="even">
      <NodesButton chain={chain} />
      <Button onClick={goHome}>Try again</Button>
    </Inline>
  );
  const ofThisChain = claims.data?.filter(({ chainId }) => chainId === chain.id) ?? [];
  return (
    <Screen title={TITLE} back footer={footer}>
      <Empty icon={Clock} tone="warning" {...diagnose(ofThisChain)} />
      <Facts>
        <Fact wide label="This computer’s time">
          {formatDate(now.value)}
        </Fact>
      </Facts>
      <Claims claims={claims} describe={({ height, time }) => `Block ${formatNumber(height)} · ${formatDate(time)}`} />
    </Screen>
  );
}

export const ClockScreen = aboutChain(TITLE, WrongClock);
