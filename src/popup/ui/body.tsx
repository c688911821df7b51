import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CodePattern, Problem } from '../../core/fault.ts';
import { Button } from './buttons.tsx';
import { ProblemNotice } from './feedback.tsx';
import { errorFor } from './fields.tsx';
import { Inline } from './layout.tsx';

/** What a form does on Enter and on its button. An `Action` spreads into it. */
interface Submit {
  label: string;
  run(): unknown;
  busy?: boolean;
  /** It stands above the button, where it is always in view. */
  problem?: Problem | undefined;
  problemTitle?: string;
  /** The codes of the problems that a field shows instead. */
  fieldCodes?: CodePattern[];
  disabled?: boolean;
  danger?: boolean;
  icon?: LucideIcon;
  /** A lesser button, to stand before it. */
  beside?: ComponentChildren;
  /** A line to stand over it. */
  above?: ComponentChildren;
}

export interface BodyProps {
  children: ComponentChildren;
  submit?: Submit | undefined;
  /** Other buttons. Like the form's own, they stay in view while the content scrolls. */
  footer?: ComponentChildren;
}

function SubmitButton({ label, problem, problemTitle, fieldCodes, danger, beside, ...rest }: Submit): JSX.Element {
  const isOnField = fieldCodes && errorFor(problem, fieldCodes);
  return (
    <>
      <ProblemNotice title={problemTitle} problem={isOnField ? undefined : problem} />
      {rest.above}
      <Inline fit="even">
        {beside}
        <Button submit kind={danger ? 'danger' : 'primary'} icon={rest.icon} busy={rest.busy} disabled={rest.disabled}>
          {label}
        </Button>
      </Inline>
    </>
  );
}

/** Always a form of its own, so that Enter in a sheet's field never sends the form of the screen behind it. */
export function Body({ children, submit, footer }: BodyProps): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const [tries, setTries] = useState(0);
  // The first mistake may be a screen or two above the button.
  useLayoutEffect(() => {
    if (tries > 0) form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [tries]);
  const send = async (event: Event): Promise<void> => {
    event.preventDefault();
    event.stopPropagation();
    if (!submit) return;
    await submit.run();
    setTries((count) => count + 1);
  };
  return (
    <form class="screen-form" ref={form} noValidate autocomplete="off" onSubmit={send}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div class="screen-body" tabIndex={0}>
        {children}
      </div>
      {(submit || footer) && (
        <div class="screen-footer">
          {submit && <SubmitButton {...submit} />}
          {footer}
        </div>
      )}
    </form>
  );
}
