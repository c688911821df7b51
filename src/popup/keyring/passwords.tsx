import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Fault, type Problem } from '../../core/fault.ts';
import { MIN_PASSWORD_LENGTH } from '../../core/keys/limits.ts';
import { useAction } from '../hooks.ts';
import { Button, ProblemNotice, Sheet, TextField } from '../ui/index.ts';

/** A problem's message for the field that it belongs to, which is known by its code. */
export const errorFor = (problem: Problem | undefined, codes: RegExp): string | undefined =>
  problem && codes.test(problem.code) ? problem.message : undefined;

/** The problems that no field shows. */
export function OtherProblem({ problem, shown }: { problem: Problem | undefined; shown: RegExp }): JSX.Element {
  return <ProblemNotice problem={errorFor(problem, shown) ? undefined : problem} />;
}

export const PASSWORD_CODES = /-password$/;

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
  return <TextField {...field} label={label} type="password" error={errorFor(problem, /^wrong-password$/)} />;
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
        throw new Fault('short-password', `Use at least ${MIN_PASSWORD_LENGTH} characters.`);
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
          error={errorFor(problem, /^short-password$/)}
        />
        <TextField
          label={`Repeat ${label.toLowerCase()}`}
          type="password"
          value={repeated}
          onInput={setRepeated}
          error={errorFor(problem, /^different-password$/)}
        />
      </>
    ),
  };
}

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
  const { run, busy, problem } = useAction(() => onConfirm(password));
  const footer = (
    <Button submit busy={busy} kind={danger ? 'danger' : 'primary'}>
      {action}
    </Button>
  );
  return (
    <Sheet title={title} onClose={onClose} onSubmit={run} footer={footer}>
      {children}
      {needsPassword && <PasswordField value={password} onInput={setPassword} problem={problem} autoFocus />}
      <OtherProblem problem={problem} shown={PASSWORD_CODES} />
    </Sheet>
  );
}
