import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../ui/index.ts';

/** Longer than a double click, and than it takes to notice that the screen has changed. */
const ARMING_MS = 700;

interface ArmedButtonProps {
  children: ComponentChildren;
  /** Names what a click agrees to. The button disarms whenever it changes. */
  identity: string;
  disabled?: boolean;
  busy?: boolean;
  onClick: () => void;
}

/** Ignores a click that was meant for something else: an earlier request, or a window that was covering this one. */
export function ArmedButton({ children, identity, disabled, busy, onClick }: ArmedButtonProps): JSX.Element {
  const [, redraw] = useState({});
  // Not state, so that a click which comes with the focus is judged before the next drawing.
  const armedFor = useRef<string | undefined>(undefined);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const set = (armed: string | undefined): void => {
      armedFor.current = armed;
      redraw({});
    };
    const restart = (): void => {
      clearTimeout(timer);
      set(undefined);
      if (!document.hidden) timer = setTimeout(() => set(identity), ARMING_MS);
    };
    restart();
    window.addEventListener('focus', restart);
    document.addEventListener('visibilitychange', restart);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('focus', restart);
      document.removeEventListener('visibilitychange', restart);
    };
  }, [identity]);

  const isArmed = (): boolean => armedFor.current === identity;
  return (
    <Button disabled={!busy && (disabled || !isArmed())} busy={busy} onClick={() => isArmed() && onClick()}>
      {children}
    </Button>
  );
}
