import { useState } from 'preact/hooks';

/**
 * State that is kept with the screen's own place in the history, so that only going back to it, as from a review,
 * brings it up again. The browser may save it: never keep a secret.
 */
export function useKept<T>(name: string): [T | undefined, (value: T | undefined) => void] {
  const [value, setValue] = useState(() => (history.state as Record<string, T> | null)?.[name]);
  const keep = (next: T | undefined): void => {
    history.replaceState({ ...history.state, [name]: next }, '');
    setValue(next);
  };
  return [value, keep];
}
