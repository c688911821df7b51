import { Inbox } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { DEVICE_NAMES } from '../../core/devices/keys.ts';
import { isFault, type Problem, problemOf } from '../../core/fault.ts';
import { signingMethodOf } from '../../core/keys/signing-method.ts';
import { ignore } from '../../core/promises.ts';
import { useChain } from '../chains/index.ts';
import { call, isCalling } from '../client.ts';
import { useQuery } from '../hooks.ts';
import { status, useWallet } from '../keyring/status.ts';
import { SignerLine } from '../review/index.ts';
import { goHome, place } from '../router.ts';
import { reportQueued, showSent } from '../send/index.ts';
import { Button, Empty, Inline, ProblemNotice, Screen, Sheet, Text, toast } from '../ui/index.ts';
import { DEVICE_TAB, type DeviceProps, type Wanted } from './request.ts';
import { WithKeystone } from './with-keystone.tsx';
import { WithLedger } from './with-ledger.tsx';

/** Whether a screen of this page waits for a signature, and so will show what comes of it. */
const isAsking = (): boolean => isCalling('send.confirm', 'send.confirmAll', 'transactions.sign', 'approvals.approve');

/** A site's request stays under the site's name, in the approval window, unless the user has moved it to a tab. */
function belongsHere({ destination }: Wanted): boolean {
  const { path } = place.value;
  return path === DEVICE_TAB || (destination === 'page') === (path === '/approval');
}

/** Only the page that asked starts by itself. Any other offers to, so that two never go for the device at once. */
function Request(props: DeviceProps): JSX.Element | null {
  const { request, title, onCancel } = props;
  const { device, chainId, accountId, address } = request;
  const [started, setStarted] = useState(() => isAsking() || place.value.path === DEVICE_TAB);
  const chain = useChain(chainId).data;
  const name = useWallet().accounts.find(({ id }) => id === accountId)?.name ?? '';
  if (!device) return null;
  if (started)
    return device.kind === 'ledger' ? <WithLedger {...props} {...device} /> : <WithKeystone {...props} {...device} />;
  const footer = (
    <Inline fit="even">
      <Button kind="secondary" onClick={onCancel}>
        Cancel it
      </Button>
      <Button onClick={() => setStarted(true)}>Go on here</Button>
    </Inline>
  );
  return (
    <Sheet title={title} onClose={onCancel} footer={footer}>
      {chain && <SignerLine name={name} address={address} chain={chain} />}
      <Text>What you confirmed a moment ago still waits for its signature. Nothing has been sent.</Text>
    </Sheet>
  );
}

function Requests(): JSX.Element | null {
  const { data = [], refresh } = useQuery('signing.wanted', {}, { on: ['signing'] });
  const [failure, setFailure] = useState<Problem>();
  const waiting = data.filter(belongsHere);
  const [request] = waiting;
  if (failure) {
    const close = (): void => setFailure(undefined);
    return (
      <Sheet title="It did not go through" onClose={close} submit={{ label: 'Done', run: close }}>
        <ProblemNotice problem={failure} />
      </Sheet>
    );
  }
  if (!request?.device) return null;

  const { id, batchId, destination, key } = request;
  const batch = waiting.filter((each) => each.batchId === batchId);
  // A stopped worker or a closed window leaves nobody to hear the outcome, so then it is shown from here.
  async function complete(signature: Uint8Array): Promise<void> {
    const isAwaited = isAsking();
    try {
      const outcome = await call('signing.complete', { id, signature });
      if (isAwaited) return;
      if (destination !== 'outbox') return toast('Signed');
      reportQueued(key);
      showSent(outcome as Result<'send.confirm'>);
    } catch (error) {
      if (isAwaited || isFault(error, 'wrong-signature')) throw error;
      setFailure(problemOf(error));
    } finally {
      refresh();
    }
  }
  // Later ones of a batch may be in line behind this one, and could never run without it.
  const cancel = (): unknown =>
    Promise.all(batch.map((each) => call('signing.cancel', { id: each.id }).catch(ignore))).then(refresh);
  const title = `Sign with your ${DEVICE_NAMES[request.device.kind]}${batch.length > 1 ? ` (${batch.length} left)` : ''}`;
  return <Request key={id} request={request} title={title} onSigned={complete} onCancel={cancel} />;
}

/** Stands over whichever screen has asked for a device's signature. A wallet without a device pays nothing for it. */
export function DeviceSigning(): JSX.Element | null {
  const wallet = status.value;
  const hasDevice =
    wallet?.state === 'unlocked' && wallet.accounts.some((each) => signingMethodOf(each).by === 'device');
  return hasDevice ? <Requests /> : null;
}

/** What lies under the sheet in a tab that was opened for it. */
export const DeviceTab = (): JSX.Element => (
  <Screen title="Hardware wallet" footer={<Button onClick={goHome}>Go home</Button>}>
    <Empty icon={Inbox} title="Nothing else waits for a signature" text="You can close this tab." />
  </Screen>
);
