import { Eye, Pencil, Trash2, UserX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { toBase64 } from '../../core/bytes.ts';
import { signingMethodOf } from '../../core/keys/signing-method.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { goBack, type ScreenProps } from '../router.ts';
import {
  Avatar,
  Empty,
  Fact,
  Facts,
  Heading,
  List,
  Notice,
  Row,
  Screen,
  Section,
  Sheet,
  Stack,
  Text,
  TextField,
  toast,
} from '../ui/index.ts';
import { AccountAddresses } from './account-addresses.tsx';
import { AccountAvatar, describeAccount } from './account-look.tsx';
import { ConfirmSheet } from './confirm-sheet.tsx';
import { RevealSheet, secretNameOf } from './reveal.tsx';
import { type AccountSummary, refreshStatus, useWallet } from './status.ts';
import { WatchedAddress } from './watched-address.tsx';

interface SheetProps {
  account: AccountSummary;
  onClose: () => void;
}

const holdsKey = (account: AccountSummary): boolean => signingMethodOf(account).by === 'vault';

function RenameSheet({ account, onClose }: SheetProps): JSX.Element {
  const [name, setName] = useState(account.name);
  const rename = useAction(() => call('keyring.rename', { id: account.id, name }).then(refreshStatus).then(onClose));

  return (
    <Sheet title="Rename account" onClose={onClose} submit={{ label: 'Save', run: rename.run, busy: rename.busy }}>
      <TextField
        label="Name"
        value={name}
        onInput={setName}
        hint="Sites that you connect can see it."
        error={rename.problem?.message}
        autoFocus
      />
    </Sheet>
  );
}

function DeleteSheet({ account, onClose }: SheetProps): JSX.Element {
  const { id, name, phrase } = account;
  const phraseStays = useWallet().accounts.some(
    (other) => phrase && other.id !== id && other.phrase?.group === phrase.group,
  );
  const remove = async (password: string): Promise<void> => {
    await call('keyring.delete', { id, password });
    goBack();
    toast(`“${name}” deleted`);
  };
  return (
    <ConfirmSheet
      title={`Delete “${name}”?`}
      action="Delete account"
      danger
      needsPassword={holdsKey(account)}
      onConfirm={remove}
      onClose={onClose}
    >
      {holdsKey(account) && !phraseStays ? (
        <Notice tone="warning" title={`Its ${secretNameOf(account)} is deleted too`}>
          Unless you have a copy of it, this account’s tokens are lost for good.
        </Notice>
      ) : (
        <Text>
          No tokens move. {phraseStays && 'Its phrase stays in the wallet, so you can add the account again.'}
          {account.devicePath && 'Its key stays on the device, so you can add the account again.'}
          {account.multisig && 'To add it again, you need every member’s key and the number of signatures.'}
        </Text>
      )}
    </ConfirmSheet>
  );
}

const SHEETS = { rename: RenameSheet, reveal: RevealSheet, delete: DeleteSheet };

export function Account({ params }: ScreenProps): JSX.Element {
  const { accounts } = useWallet();
  const account = accounts.find(({ id }) => id === params.id);
  const [sheet, setSheet] = useState<keyof typeof SHEETS>();
  if (!account) {
    return (
      <Screen title="Account" back>
        <Empty icon={UserX} title="This account is no longer here" />
      </Screen>
    );
  }
  const Open = sheet && SHEETS[sheet];
  return (
    <Screen title="Account" back>
      <Stack gap={1} center>
        <AccountAvatar account={account} size={56} />
        <Heading>{account.name}</Heading>
        <Text muted>{describeAccount(account)}</Text>
      </Stack>
      <List>
        <Row lead={<Avatar icon={Pencil} />} title="Rename" onClick={() => setSheet('rename')} />
        {holdsKey(account) && (
          <Row
            lead={<Avatar icon={Eye} />}
            title={`Show ${secretNameOf(account)}`}
            onClick={() => setSheet('reveal')}
          />
        )}
        {accounts.length > 1 && (
          <Row lead={<Avatar icon={Trash2} tone="danger" />} title="Delete" onClick={() => setSheet('delete')} />
        )}
      </List>
      {account.address ? <WatchedAddress address={account.address} /> : <AccountAddresses id={account.id} />}
      {account.multisig && (
        <Section title="Members’ public keys, in order">
          <Facts>
            {account.multisig.members.map((member, place) => (
              <Fact key={place} label={`Member ${place + 1}`} wide>
                <Text mono>{toBase64(member)}</Text>
              </Fact>
            ))}
          </Facts>
        </Section>
      )}
      {Open && <Open account={account} onClose={() => setSheet(undefined)} />}
    </Screen>
  );
}
