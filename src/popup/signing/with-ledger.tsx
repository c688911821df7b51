import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { isTooLarge, unshownIn } from '../../core/devices/ledger/display.ts';
import { signOnLedger } from '../../core/devices/ledger/ledger.ts';
import { tooLarge } from '../../core/devices/ledger/refusals.ts';
import { LedgerNotice, useLedger } from '../devices/index.ts';
import { ArmedButton } from '../review/index.ts';
import { Button, Card, Inline, Notice, Sheet, type Step, Steps, Text } from '../ui/index.ts';
import { type DeviceProps, goOnInTab } from './request.ts';

const STEPS = [
  { title: 'Find the Ledger', detail: 'Plugged in and unlocked, with its Cosmos app open' },
  { title: 'Approve on the Ledger', detail: 'Check that its screen says what you reviewed here' },
];

export function WithLedger({ request, path, title, onSigned, onCancel }: DeviceProps & { path: string }): JSX.Element {
  const { signBytes, publicKey, address } = request;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a request never changes, and each has its own sheet
  const [oversize, unshown] = useMemo(() => [isTooLarge(signBytes), unshownIn(signBytes)] as const, []);
  const hidden = unshown.filter(({ matters }) => matters);
  const [agreed, setAgreed] = useState(oversize || hidden.length === 0);
  const [reached, setReached] = useState(0);
  const sign = useLedger(async (withDevice) => {
    if (oversize) throw tooLarge();
    setReached(0);
    const signer = { path, publicKey, address };
    await onSigned(await withDevice((exchange) => signOnLedger(exchange, signer, signBytes, () => setReached(1))));
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: once, when nothing is left to agree to
  useEffect(() => void (agreed && sign.run()), [agreed]);

  const stateOf = (at: number): Step['state'] => (at < reached ? 'done' : at === reached ? 'active' : 'waiting');
  const footer = (
    <Inline fit="even">
      <Button kind="secondary" onClick={onCancel}>
        Cancel
      </Button>
      {!agreed && (
        <ArmedButton identity={request.id} onClick={() => setAgreed(true)}>
          Sign anyway
        </ArmedButton>
      )}
    </Inline>
  );
  return (
    <Sheet title={title} onClose={onCancel} footer={footer}>
      <LedgerNotice action={sign} toTab={goOnInTab} />
      {!oversize && hidden.length > 0 && (
        <Notice tone="warning" title="The Ledger will not show all that it signs">
          {hidden.map(({ text }) => text).join(' ')} For that part you have only Sextant’s review.
        </Notice>
      )}
      {agreed && !sign.problem && (
        <>
          <Card>
            <Steps steps={STEPS.map((step, at) => ({ ...step, state: stateOf(at) }))} />
          </Card>
          {unshown.map(
            ({ part, matters, text }) =>
              !matters && (
                <Text key={part} muted small>
                  {text}
                </Text>
              ),
          )}
        </>
      )}
    </Sheet>
  );
}
