import { Camera, ExternalLink, QrCode, Usb } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { DEVICE_NAMES, type DeviceAccount } from '../../core/devices/keys.ts';
import { ACCOUNTS_TYPE, readKeystoneAccounts } from '../../core/devices/keystone/messages.ts';
import { LAST_LEDGER_ACCOUNT, type Numbering, readLedgerAccounts } from '../../core/devices/ledger/ledger.ts';
import { useAction } from '../hooks.ts';
import { Button, Empty, Notice, Screen, Segments, Select, Text } from '../ui/index.ts';
import { AccountChoice } from './account-choice.tsx';
import { NO_WEBHID, pairedLedger, pairLedger, webHid } from './hid.ts';
import { LedgerNotice, reopenInTab, useLedger } from './ledger.tsx';
import { Scanner } from './scanner.tsx';
import { useIsTab } from './use-is-tab.ts';

type Kind = DeviceAccount['kind'];

const KINDS = (['ledger', 'keystone'] as const).map((value) => ({ value, label: DEVICE_NAMES[value] }));
const NUMBERINGS: { value: Numbering; label: string }[] = [
  { value: 'index', label: 'As Keplr does' },
  { value: 'account', label: 'As Ledger Live does' },
];
const PAGE = 5;
const KEYSTONE_WAY = 'On the Keystone, choose Connect Software Wallet, then Keplr.';

interface ImportDeviceProps {
  action: string;
  back: true | (() => void);
  onSubmit: (account: DeviceAccount) => Promise<void>;
  /** More fields, shown once there is an account to add. */
  children?: ComponentChildren;
}

/** Reads a hardware wallet's public keys, and lets the user choose one account. */
export function ImportDevice({ action, back, onSubmit, children }: ImportDeviceProps): JSX.Element {
  const isTab = useIsTab();
  const [kind, setKind] = useState<Kind>('ledger');
  const [scanning, setScanning] = useState(false);
  const [found, setFound] = useState<{ accounts: DeviceAccount[]; numbering?: Numbering }>();
  const [count, setCount] = useState(PAGE);
  const [chosen, setChosen] = useState(0);
  const wanted = useRef<{ numbering: Numbering; count: number }>({ numbering: 'index', count });
  const submit = useAction(() => onSubmit(found?.accounts[chosen] as DeviceAccount));

  const read = useLedger(async (withDevice) => {
    const { numbering, count: length } = wanted.current;
    setFound({ numbering, accounts: await withDevice((exchange) => readLedgerAccounts(exchange, numbering, length)) });
    setCount(length);
  });
  const reread = (change: Partial<typeof wanted.current>): Promise<void> => {
    Object.assign(wanted.current, change);
    return read.run();
  };
  const connect = async (): Promise<void> => {
    if (!(await pairedLedger())) await pairLedger();
    await reread({ count: PAGE });
  };
  const startOver = (next: Kind): void => {
    read.clear();
    submit.clear();
    setKind(next);
    setScanning(false);
    setFound(undefined);
    setCount(PAGE);
    setChosen(0);
  };

  if (found) {
    const { accounts, numbering } = found;
    const more = count < (numbering ? LAST_LEDGER_ACCOUNT : accounts.length) && (
      <Button
        kind="quiet"
        busy={read.busy}
        onClick={() => (numbering ? reread({ count: count + PAGE }) : setCount(count + PAGE))}
      >
        Show more accounts
      </Button>
    );
    return (
      <Screen title="Choose an account" back={() => startOver(kind)} submit={{ label: action, ...submit }}>
        <AccountChoice accounts={accounts.slice(0, count)} chosen={chosen} onChoose={setChosen} more={more} />
        <LedgerNotice action={read} />
        {numbering && (
          <Select
            label="Number the accounts"
            hint="The first is the same both ways."
            value={numbering}
            options={NUMBERINGS}
            onChange={(next) => reread({ numbering: next })}
          />
        )}
        {children}
      </Screen>
    );
  }

  const start = {
    ledger: webHid() ? (
      <Button icon={Usb} busy={read.busy} onClick={connect}>
        Connect the Ledger
      </Button>
    ) : (
      <Button icon={QrCode} onClick={() => startOver('keystone')}>
        Use a Keystone
      </Button>
    ),
    keystone: !scanning && (
      <Button icon={Camera} onClick={() => setScanning(true)}>
        Start the camera
      </Button>
    ),
  };
  const toTab = (
    <Button icon={ExternalLink} onClick={reopenInTab}>
      Go on in a tab
    </Button>
  );
  return (
    <Screen title="Hardware wallet" back={back} footer={isTab ? start[kind] : toTab}>
      <Segments label="Which device?" hideLabel value={kind} options={KINDS} onChange={startOver} />
      {kind === 'ledger' && !webHid() && <Notice title="No Ledger in this browser">{NO_WEBHID}</Notice>}
      {kind === 'ledger' && webHid() && (
        <>
          <Empty icon={Usb} title="Plug in your Ledger" text="Unlock it, and open its Cosmos app. Close Ledger Live." />
          <LedgerNotice action={read} />
        </>
      )}
      {kind === 'keystone' && !scanning && (
        <Empty icon={QrCode} title="Show your Keystone’s code" text={KEYSTONE_WAY} />
      )}
      {scanning && (
        <Scanner
          type={ACCOUNTS_TYPE}
          otherKind={`That is not a Keystone’s list of accounts. ${KEYSTONE_WAY}`}
          onRead={(cbor) => setFound({ accounts: readKeystoneAccounts(cbor) })}
        />
      )}
      <Text muted small>
        Sextant reads only public keys, and never asks for the device’s recovery phrase.
      </Text>
    </Screen>
  );
}
