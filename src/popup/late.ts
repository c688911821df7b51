import { useEffect, useState } from 'preact/hooks';
import { opened } from './opening.ts';

/** A module that is left out of Home's script. It is undefined until it has loaded, after the page's first frame. */
export function useLate<Module extends object>(load: () => Promise<Module>): Module | undefined {
  const [loaded, setLoaded] = useState<Module>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: `load` always names the same module
  useEffect(() => void opened.then(load).then(setLoaded), []);
  return loaded;
}
