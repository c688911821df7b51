import { useEffect, useState } from 'preact/hooks';
import { firstFrameDrawn } from './first-frame.ts';

/** A module that is left out of Home's script. It is undefined until it has loaded, after the page's first frame. */
export function useLate<Module extends object>(load: () => Promise<Module>): Module | undefined {
  const [loaded, setLoaded] = useState<Module>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: `load` always names the same module
  useEffect(() => void firstFrameDrawn.then(load).then(setLoaded), []);
  return loaded;
}
