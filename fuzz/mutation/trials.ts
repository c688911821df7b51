import { basename, resolve } from 'node:path';
import { createVitest, type TestCase, type TestSpecification } from 'vitest/node';
import type { Check } from './checks.ts';
import type { Report } from './runner.ts';

/** How many more tests each check meets in each round. Most fall to one of their first few. */
const ROUNDS = [4, 24, Infinity];

export type Verdict = 'failure' | 'hang' | 'unnoticed' | 'never decides';

interface Ran extends Report {
  test: TestCase;
}

/** The tests that are likeliest to notice come first, and the quickest among those. */
function testsFor({ file }: Check, id: number, all: Ran[]): TestCase[] {
  const cost = ({ test, millis }: Ran): number =>
    basename(test.module.moduleId).startsWith(basename(file, 'ts')) ? millis / 1000 : millis;
  const ordered = all.filter(({ decisive }) => decisive.includes(id)).sort((a, b) => cost(a) - cost(b));
  return ordered.map(({ test }) => test);
}

/** Takes out each check in turn. `sources` has the instrumented code by path, where a check's number is its index. */
export async function tryRemovals(
  folders: string[],
  sources: Map<string, string>,
  checks: Check[],
): Promise<{ tests: number; verdicts: Verdict[] }> {
  const vitest = await createVitest(
    'test',
    {
      config: false,
      watch: false,
      include: folders.map((folder) => `${folder}/**/*.test.ts`),
      setupFiles: ['e2e/support/seed.ts', 'scripts/outside-extension.ts'],
      runner: resolve('fuzz/mutation/runner.ts'),
      reporters: [{}],
      maxWorkers: 1,
      testTimeout: 60_000,
      // Work that a failed run abandons may fail later.
      dangerouslyIgnoreUnhandledErrors: true,
    },
    { plugins: [{ name: 'mutation', enforce: 'pre', load: (path) => sources.get(path) }] },
  );

  async function run(files: TestSpecification[], removals: Record<string, number[]>): Promise<Ran[]> {
    vitest.provide('removals', removals);
    const { testModules } = await vitest.runTestSpecifications(files);
    const ran = testModules.filter(({ moduleId }) => files.some((file) => file.moduleId === moduleId));
    for (const module of ran) {
      const [test] = module.children.allTests('failed');
      const [error] = test?.result().errors ?? module.errors();
      if (module.ok() && ['passed', 'skipped'].includes(module.state())) continue;
      throw new Error(`${test?.fullName ?? module.moduleId} fails with every check in place: ${error?.message}`);
    }
    return ran
      .flatMap((module) => [...module.children.allTests('passed')])
      .map((test) => ({ test, ...(test.meta().mutation as Report) }));
  }

  try {
    await vitest.standalone();
    const files = await vitest.globTestSpecifications();
    const baseline = await run(files, {});
    const waiting = new Map(checks.map((check, id) => [id, testsFor(check, id, baseline)]));
    const verdicts = [...waiting.values()].map((tests): Verdict => (tests.length > 0 ? 'unnoticed' : 'never decides'));

    for (const size of ROUNDS) {
      console.log(`${waiting.size} left to try.`);
      const round = [...waiting].flatMap(([id, tests]) => tests.splice(0, size).map((test) => ({ id, test })));
      for (const { project, moduleId } of files) {
        const removals: Record<string, number[]> = {};
        for (const { id, test } of round) {
          if (test.module.moduleId === moduleId && waiting.has(id))
            removals[test.id] = [...(removals[test.id] ?? []), id];
        }
        const testIds = Object.keys(removals);
        if (testIds.length === 0) continue;
        const reports = await run([project.createSpecification(moduleId, { testIds })], removals);
        for (const { id, how } of reports.flatMap(({ noticed }) => noticed)) {
          verdicts[id] = how;
          waiting.delete(id);
        }
      }
    }
    return { tests: baseline.length, verdicts };
  } finally {
    await vitest.close();
  }
}
