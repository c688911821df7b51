import { Hourglass } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { problemOf } from '../../core/fault.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import {
  Button,
  Checkbox,
  Empty,
  Foreign,
  formatDate,
  formatDuration,
  Inline,
  now,
  Screen,
  Sheet,
  Text,
  toast,
} from '../ui/index.ts';
import { aboutChain, PinButton, type TrustProps } from './frame.tsx';
import type { Trust } from './words.ts';

const TITLE = 'New starting point';

/** Takes a new root from the nodes, and shows it. */
export async function renewRoot(chainId: string, acceptFew = false): Promise<void> {
  await call('trust.renew', { chainId, consent: true, acceptFew });
  toast('Starting point set');
  navigate('/trust', { chainId }, { replace: true });
}

interface RenewSheetProps extends TrustProps {
  /** The consent is to a root from fewer than three operators. */
  acceptFew?: boolean;
  onClose(): void;
}

export function RenewSheet({ chain, trust, acceptFew, onClose }: RenewSheetProps): JSX.Element {
  const [consent, setConsent] = useState(false);
  const renew = useAction(async () => {
    if (!consent) return;
    try {
      await renewRoot(chain.id, acceptFew);
      onClose();
    } catch (error) {
      if (acceptFew || problemOf(error).code !== 'root-needs-consent') throw error;
      navigate('/trust/too-few', { chainId: chain.id }, { replace: true });
    }
  });

  return (
    <Sheet
      title={acceptFew ? 'Start from the word of a few?' : 'Start from the nodes’ word?'}
      onClose={onClose}
      submit={{
        label: acceptFew ? 'Go on' : 'Renew',
        ...renew,
        problemTitle: 'Nothing was changed',
        disabled: !consent,
      }}
    >
      <Text muted>
        Sextant will ask the nodes of <Foreign text={chain.name} /> for a recent block, and start from it if
        {acceptFew ? ' those that answer agree, even if that is only one.' : ' they agree.'}
        {trust.root?.kind === 'pinned' && ' That replaces the block that you pinned.'}
      </Text>
      <Checkbox checked={consent} onChange={setConsent}>
        {acceptFew
          ? 'I understand that the figures could be invented'
          : 'I understand that Sextant cannot tell if they all lie'}
      </Checkbox>
    </Sheet>
  );
}

/** The two ways to a new root. Taking the nodes' word needs the user's consent. */
export function NewRootButtons({ kind, ...props }: TrustProps & { kind?: 'secondary' }): JSX.Element {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <Inline fit="even">
        <PinButton chain={props.chain} kind="secondary" />
        <Button kind={kind} onClick={() => setAsking(true)}>
          Ask the nodes
        </Button>
      </Inline>
      {asking && <RenewSheet {...props} onClose={() => setAsking(false)} />}
    </>
  );
}

function causeOf({ state, tip, trustingPeriod }: Trust): string {
  if (state === 'unreadable')
    return 'Sextant cannot read what it stored of this chain. It may be from a newer version.';
  if (state === 'active') return 'This chain’s starting point is in order, and needs no renewing.';
  const period = formatDuration(trustingPeriod);
  if (!tip || tip.expiresAt > now.value) {
    return `The block that Sextant was to start from was more than ${period} old, which is too old to rely on.`;
  }
  return `Sextant last checked this chain on ${formatDate(tip.time, false)}. After ${period} away it can no longer catch up safely: those who ran the chain then may have left, and could sign a false history at no cost.`;
}

function Renew(props: TrustProps): JSX.Element {
  const { chain, trust } = props;
  const title = trust.state === 'active' ? 'Nothing to renew' : `${chain.name} needs a new starting point`;
  return (
    <Screen title={TITLE} back footer={<NewRootButtons {...props} />}>
      <Empty icon={Hourglass} tone="warning" title={title} text={causeOf(trust)} />
      <Text>
        Your funds and keys are not affected. Ask the chain’s servers (nodes) for a recent block to start from, or pin
        one that you have looked up yourself.
      </Text>
      {trust.state === 'lapsed' && (
        <Text muted small>
          This computer says that today is {formatDate(now.value, false)}. If that is wrong, setting its clock is all
          that it takes.
        </Text>
      )}
    </Screen>
  );
}

export const RenewScreen = aboutChain(TITLE, Renew);
