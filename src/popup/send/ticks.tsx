import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Checkbox, Text } from '../ui/index.ts';

/** What each of a form's warnings is about, or undefined while it does not apply. A tick lapses when that changes. */
type Warnings<Name extends string> = Record<Name, string | undefined>;

export interface Ticks<Name extends string> {
  /** Whether every warning is ticked. If not, the form leads to the first that is not. */
  check(): boolean;
  box(name: Name, label: ComponentChildren): JSX.Element;
  /** For the form's footer. */
  reminder: JSX.Element | undefined;
}

export function useTicks<Name extends string>(warnings: Warnings<Name>): Ticks<Name> {
  const [ticked, setTicked] = useState<Partial<Warnings<Name>>>({});
  const [tried, setTried] = useState(false);
  const isTicked = (name: Name): boolean => warnings[name] === undefined || ticked[name] === warnings[name];
  const open = (Object.keys(warnings) as Name[]).filter((name) => !isTicked(name)).length;
  return {
    check() {
      setTried(open > 0);
      return open === 0;
    },
    box: (name, label) => (
      <Checkbox
        checked={isTicked(name)}
        invalid={tried && !isTicked(name)}
        onChange={(on) => setTicked({ ...ticked, [name]: on ? warnings[name] : undefined })}
      >
        {label}
      </Checkbox>
    ),
    reminder:
      tried && open > 0 ? (
        <div role="status">
          <Text tone="warning">Read and tick {open === 1 ? 'the warning' : `${open} warnings`} to go on.</Text>
        </div>
      ) : undefined,
  };
}
