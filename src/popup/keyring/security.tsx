import { KeyRound, LockKeyhole, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AUTO_LOCK_CHOICES } from '../../core/keys/limits.ts';
import { MINUTE } from '../../core/time.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { Avatar, formatDuration, List, ProblemNotice, Row, Screen, Select, Sheet, Text, toast } from '../ui/index.ts';
import { PASSWORD_CODES, PasswordField, useNewPassword } from './passwords.tsx';
import { EraseSheet } from './recovery.tsx';
import { useWallet } from './status.ts';

const AUTO_LOCK_OPTIONS = AUTO_LOCK_CHOICES.map((minutes) => ({
  value: String(minutes),
  label: minutes ? `After ${formatDuration(BigInt(minutes) * MINUTE)} without use` : 'Only when the browser closes',
}));

function ChangePasswordSheet({ onClose }: { onClose: () => void }): JSX.Element {
  const [password, setPassword] = useState('');
  const next = useNewPassword('New password');
  const change = useAction(async () => {
    await call('keyring.changePassword', { password, next: next.read() });
    toast('Password changed');
    onClose();
  });

  return (
    <Sheet
      title="Change password"
      onClose={onClose}
      submit={{ label: 'Change password', ...change, fieldCodes: PASSWORD_CODES }}
    >
      <PasswordField
        label="Current password"
        value={password}
        onInput={setPassword}
        problem={change.problem}
        autoFocus
      />
      {next.fields(change.problem)}

      <Text muted small>
        Backup files keep the password that they were saved with.
      </Text>
    </Sheet>
  );
}

export function Security(): JSX.Element {
  const { autoLockMinutes } = useWallet();
  const [sheet, setSheet] = useState<'password' | 'erase'>();
  const close = (): void => setSheet(undefined);
  const lock = useAction(() => call('keyring.lock'));
  const setAutoLock = useAction((value: string) =>
    call('keyring.setAutoLock', { minutes: Number(value) as (typeof AUTO_LOCK_CHOICES)[number] }),
  );
  return (
    <Screen title="Security" back>
      <Select
        label="Lock automatically"
        hint="Only what you do in Sextant counts as use. A site cannot keep it open."
        error={setAutoLock.problem?.message}
        value={String(autoLockMinutes)}
        options={AUTO_LOCK_OPTIONS}
        onChange={setAutoLock.run}
      />
      <ProblemNotice problem={lock.problem} />
      <List>
        <Row lead={<Avatar icon={LockKeyhole} />} title="Lock now" onClick={lock.run} />
        <Row lead={<Avatar icon={KeyRound} />} title="Change password" onClick={() => setSheet('password')} />
      </List>
      <List>
        <Row
          lead={<Avatar icon={Trash2} tone="danger" />}
          title="Erase this wallet"
          detail="Removes all keys from this browser"
          onClick={() => setSheet('erase')}
        />
      </List>
      {sheet === 'password' && <ChangePasswordSheet onClose={close} />}
      {sheet === 'erase' && <EraseSheet title="Erase this wallet?" onClose={close} />}
    </Screen>
  );
}
