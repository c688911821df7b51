import { setMaxListeners } from 'node:events';
import { inject, type RunnerTestCase, TestRunner, vi } from 'vitest';
import { ownTime, Switches } from './switches.ts';

/** What one test showed. */
export interface Report {
  millis: number;
  decisive: number[];
  noticed: { id: number; how: 'failure' | 'hang' }[];
}

declare module 'vitest' {
  interface ProvidedContext {
    /** For each test's id, the checks to take out under it. */
    removals: Record<string, number[]>;
  }
  interface TaskMeta {
    mutation?: Report;
  }
}

/** A test hangs once it has taken this long, on top of five times what it takes with every check in place. */
const HANG_MS = 1500;

const mutation = new Switches();
Object.assign(globalThis, { mutation });

async function runOnce(test: RunnerTestCase): Promise<void> {
  // Hooks run only around the whole series, so what one run leaves behind is cleared here.
  test.promises = undefined;
  vi.restoreAllMocks();
  await TestRunner.getTestFn(test)();
}

async function runWithout(id: number, test: RunnerTestCase, limit: number): Promise<'pass' | 'failure' | 'hang'> {
  mutation.off = { id, deadline: ownTime() + limit };
  let watch: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      watch = setInterval(() => mutation.isOverdue() && reject(), 100);
      runOnce(test).then(resolve, reject);
    });
    return 'pass';
  } catch {
    return mutation.isOverdue() ? 'hang' : 'failure';
  } finally {
    mutation.off = undefined;
    clearInterval(watch);
  }
}

/** Runs a test as it is, and then again without each check. That costs far less than a process for each. */
export default class Runner extends TestRunner {
  readonly #noticed = new Set<number>();

  async runTask(test: RunnerTestCase): Promise<void> {
    // Each run of a test adds a listener.
    setMaxListeners(0, test.context.signal);
    mutation.decisive.clear();
    const start = ownTime();
    await runOnce(test);
    const report: Report = { millis: ownTime() - start, decisive: [...mutation.decisive], noticed: [] };
    test.meta.mutation = report;

    for (const id of inject('removals')[test.id] ?? []) {
      if (this.#noticed.has(id)) continue;
      const how = await runWithout(id, test, HANG_MS + 5 * report.millis);
      if (how === 'pass') continue;
      // It must pass again with the check back, or the cause was something that an earlier run left behind.
      await runOnce(test);
      this.#noticed.add(id);
      report.noticed.push({ id, how });
    }
  }
}
