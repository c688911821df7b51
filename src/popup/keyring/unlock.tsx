import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { Button, Screen, Text } from '../ui/index.ts';
import { Emblem } from './emblem.tsx';
import { PASSWORD_CODES, PasswordField } from './passwords.tsx';
import { EraseSheet } from './recovery.tsx';
import { refreshStatus } from './status.ts';

export function Unlock({ beside }: { beside?: ComponentChildren }): JSX.Element {
  const [password, setPassword] = useState('');
  const [forgot, setForgot] = useState(false);
  const unlock = useAction(async () => {
    // Emptied at once, since the next try may be typed while this one is checked.
    setPassword('');
    await call('keyring.unlock', { password });
    await refreshStatus();
  });
  const footer = (
    <>
      {beside}
      <Button kind="quiet" small onClick={() => setForgot(true)}>
        Forgot your password?
      </Button>
    </>
  );
  return (
    <>
      <Screen
        title="Unlock Sextant"
        header={<span />}
        submit={{ label: 'Unlock', ...unlock, fieldCodes: PASSWORD_CODES }}
        footer={footer}
      >
        <Emblem title="Welcome back">Sextant is locked.</Emblem>
        <PasswordField value={password} onInput={setPassword} problem={unlock.problem} autoFocus />
      </Screen>
      {forgot && (
        <EraseSheet title="Forgot your password?" onClose={() => setForgot(false)}>
          <Text>
            Nobody can reset it. But your tokens are on their chains, not in this browser: erase the wallet here, then
            import it again and choose a new password.
          </Text>
        </EraseSheet>
      )}
    </>
  );
}
