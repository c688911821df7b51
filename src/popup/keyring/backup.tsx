import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { navigate } from '../router.ts';
import { UnreadableNotice } from '../settings/record-notices.tsx';
import { Button, Checkbox, Notice, Screen, saveFile, Text } from '../ui/index.ts';
import { PASSWORD_CODES, PasswordField, useNewPassword } from './passwords.tsx';

export function Backup(): JSX.Element {
  const [password, setPassword] = useState('');
  const [ownPassword, setOwnPassword] = useState(false);
  const [savedAs, setSavedAs] = useState<string>();
  const filePassword = useNewPassword('File password');
  const save = useAction(async () => {
    setSavedAs(undefined);
    const text = await call('keyring.backup', {
      password,
      filePassword: ownPassword ? filePassword.read() : undefined,
    });
    const name = `sextant-backup-${new Date().toISOString().slice(0, 10)}.json`;
    saveFile(name, text);
    setSavedAs(name);
    setPassword('');
  });
  const restore = (
    <Button kind="quiet" small onClick={() => navigate('/accounts/import', { kind: 'backup' })}>
      Restore from a file
    </Button>
  );
  return (
    <Screen
      title="Backup"
      back
      submit={{ label: 'Save backup file', ...save, icon: Download, fieldCodes: PASSWORD_CODES }}
      footer={restore}
    >
      <Text muted>
        One encrypted file with all your accounts, their phrases and keys, your address book, and your chains with their
        nodes and pins. Only its password protects it, and nobody can reset that, so keep your phrases on paper too.
      </Text>
      <UnreadableNotice>A backup holds all your accounts, and what can be read of the rest.</UnreadableNotice>
      <PasswordField label="Wallet password" value={password} onInput={setPassword} problem={save.problem} autoFocus />
      <Checkbox checked={ownPassword} onChange={setOwnPassword}>
        Give the file a password of its own
      </Checkbox>
      {ownPassword && filePassword.fields(save.problem)}

      {savedAs && (
        <Notice tone="good" title="Handed to your browser’s downloads">
          Find {savedAs} there, and keep it away from this computer. Save a new one after you add an account or a chain.
        </Notice>
      )}
    </Screen>
  );
}
