import { Usb } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { confirmOnLedger, type LedgerSigner } from '../../core/devices/ledger/ledger.ts';
import { Address, Button, Notice } from '../ui/index.ts';
import { LedgerNotice, useLedger } from './ledger.tsx';

function Confirm({ signer }: { signer: LedgerSigner }): JSX.Element {
  const [shown, setShown] = useState<string>();
  const [confirmed, setConfirmed] = useState(false);
  const confirm = useLedger(async (withDevice) => {
    setShown(undefined);
    await withDevice((exchange) => confirmOnLedger(exchange, signer, setShown));
    setConfirmed(true);
  });
  if (confirmed) return <Notice tone="good" title="You confirmed this address on the Ledger" />;
  if (confirm.problem) return <LedgerNotice action={confirm} />;
  if (!confirm.busy || !shown) {
    return (
      <Button kind="secondary" icon={Usb} busy={confirm.busy} onClick={() => confirm.run()}>
        Confirm on the Ledger
      </Button>
    );
  }
  return (
    <Notice tone="accent" title="Approve only if the Ledger shows this">
      <Address value={shown} full />
      {shown !== signer.address && (
        <div>
          Its app does not know this chain’s prefix. This is the same key: only the start and the last six differ.
        </div>
      )}
    </Notice>
  );
}

interface Confirmable {
  address: string;
  publicKey?: Uint8Array;
  device?: { kind: string; path: string };
}

/** Has a Ledger show an address on its own screen, which this computer cannot change. Nothing for other accounts. */
export function ConfirmAddress({ account }: { account: Confirmable | undefined }): JSX.Element | null {
  if (account?.device?.kind !== 'ledger' || !account.publicKey) return null;
  const { address, publicKey, device } = account;
  return <Confirm key={address} signer={{ address, publicKey, path: device.path }} />;
}
