import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type CodePattern, Fault, type Problem } from '../../core/fault.ts';
import { MIN_PASSWORD_LENGTH } from '../../core/keys/limits.ts';
import { isEasyToGuess } from '../../core/keys/password.ts';
import { errorFor, TextField } from '../ui/index.ts';

export const PASSWORD_CODES: CodePattern[] = [
  'wrong-password',
  'short-password',
  'weak-password',
  'different-password',
];

interface PasswordFieldProps {
  label?: string;
  value: string;
  onInput: (value: string) => void;
  problem: Problem | undefined;
  hint?: string;
  autoFocus?: boolean;
}

/** Asks for a password that exists. */
export function PasswordField({ label = 'Password', problem, ...field }: PasswordFieldProps): JSX.Element {
  return <TextField {...field} label={label} type="password" error={errorFor(problem, ['wrong-password'])} />;
}

interface NewPassword {
  /** Throws unless the password is long enough, and was typed the same twice. */
  read(): string;
  fields(problem: Problem | undefined, autoFocus?: boolean): JSX.Element;
}

export function useNewPassword(label: string): NewPassword {
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');
  return {
    read() {
      if ([...password].length < MIN_PASSWORD_LENGTH) {
        throw new Fault('short-password', `Use at least ${MIN_PASSWORD_LENGTH} characters.`, {
          values: { limit: MIN_PASSWORD_LENGTH },
        });
      }
      if (isEasyToGuess(password)) {
        throw new Fault('weak-password', 'That is among the first that a thief would try. Use four unrelated words.');
      }
      if (repeated !== password) throw new Fault('different-password', 'The two passwords differ.');
      return password;
    },
    fields: (problem, autoFocus) => (
      <>
        <TextField
          label={label}
          type="password"
          value={password}
          onInput={setPassword}
          autoFocus={autoFocus}
          hint={`At least ${MIN_PASSWORD_LENGTH} characters. Four unrelated words make a strong one.`}
          error={errorFor(problem, ['short-password', 'weak-password'])}
        />
        <TextField
          label={`Repeat ${label.toLowerCase()}`}
          type="password"
          value={repeated}
          onInput={setRepeated}
          error={errorFor(problem, ['different-password'])}
        />
      </>
    ),
  };
}
