import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { readKeystoneSignature, signatureTypeOf, signRequestOf } from '../../core/devices/keystone/messages.ts';
import { problemOf } from '../../core/fault.ts';
import { MovingCode, Scanner } from '../devices/index.ts';
import { inToolbarPopup, place } from '../router.ts';
import { Button, Inline, ProblemNotice, Sheet, Text } from '../ui/index.ts';
import { DEVICE_TAB, type DeviceProps, goOnInTab } from './request.ts';

/** The code is made from the request alone, so the tab can take a signature for the code that the popup showed. */
const scanInTab = (id: string): Promise<void> => goOnInTab({ scan: id });

export function WithKeystone(props: DeviceProps & { path: string; fingerprint: number }): JSX.Element {
  const { path, fingerprint, title, onSigned, onCancel } = props;
  const request = { ...props.request, path, fingerprint };
  const [scanning, setScanning] = useState(place.value.path === DEVICE_TAB && place.value.params.scan === request.id);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a request never changes, and each has its own sheet
  const { ur, problem } = useMemo(() => {
    try {
      return { ur: signRequestOf(request) };
    } catch (error) {
      return { problem: problemOf(error) };
    }
  }, []);

  const turn = (): unknown => (inToolbarPopup ? scanInTab(request.id) : setScanning(!scanning));
  const footer = (
    <Inline fit="even">
      <Button kind="secondary" onClick={onCancel}>
        Cancel
      </Button>
      {ur && (
        <Button kind={scanning ? 'secondary' : 'primary'} onClick={turn}>
          {scanning ? 'Back' : 'Scan signature'}
        </Button>
      )}
    </Inline>
  );
  return (
    <Sheet title={title} onClose={onCancel} footer={footer}>
      <ProblemNotice problem={problem} />
      {ur && !scanning && (
        <>
          <Text muted>Scan this with the Keystone. Check what it shows, and sign there.</Text>
          <MovingCode ur={ur} label="QR code of the request" />
        </>
      )}
      {scanning && (
        <>
          <Text muted>Hold the Keystone’s code up to the camera.</Text>
          <Scanner
            type={signatureTypeOf(request)}
            otherKind="That code is not a signature. Sign on the Keystone first, and show the code that follows."
            onRead={(cbor) => onSigned(readKeystoneSignature(cbor, request))}
            toTab={() => scanInTab(request.id)}
          />
        </>
      )}
    </Sheet>
  );
}
