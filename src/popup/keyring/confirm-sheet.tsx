import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../hooks.ts';
import { Sheet } from '../ui/index.ts';
import { PASSWORD_CODES, PasswordField } from './passwords.tsx';

interface ConfirmProps {
  title: string;
  action: string;
  danger?: boolean;
  /** Without it, the sheet only asks for a click. */
  needsPassword?: boolean;
  onConfirm: (password: string) => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}

export function ConfirmSheet({
  title,
  action,
  danger,
  needsPassword,
  onConfirm,
  onClose,
  children,
}: ConfirmProps): JSX.Element {
  const [password, setPassword] = useState('');
  const confirm = useAction(() => onConfirm(password));

  return (
    <Sheet title={title} onClose={onClose} submit={{ label: action, ...confirm, danger, fieldCodes: PASSWORD_CODES }}>
      {children}
      {needsPassword && <PasswordField value={password} onInput={setPassword} problem={confirm.problem} autoFocus />}
    </Sheet>
  );
}
