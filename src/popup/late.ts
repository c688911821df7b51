import { useEffect, useState } from 'preact/hooks';
import { firstFrameDrawn } from './first-frame.ts';

const loadedBy = new WeakMap<object, object>();

/**
 * A module that is left out of Home's script. It is undefined until it has loaded, after the page's first frame. With a
 * `load` that is a constant, later callers have it at once.
 */
export function useLate<Module extends object>(load: () => Promise<Module>): Module | undefined {
  const [loaded, setLoaded] = useState(loadedBy.get(load) as Module | undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `load` always names the same module
  useEffect(() => {
    if (loaded) return;
    firstFrameDrawn.then(load).then((module) => {
      loadedBy.set(load, module);
      setLoaded(module);
    });
  }, []);
  return loaded;
}
