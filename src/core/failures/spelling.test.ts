import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'sextant-codes-'));
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name, content) =>
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));

/** Runs a tool of `npm run lint` on uses that each have a right and a wrong form, and gives the forms that it refuses. */
function refusedBy(tool, args, preamble, uses) {
  const lines = [
    preamble,
    ...uses.flatMap(([use, right, wrong]) => [use.replace('@', right), use.replace('@', wrong)]),
  ];
  write('uses.ts', lines.join('\n'));
  const run = spawnSync(resolve('node_modules/.bin', tool), args, { cwd: folder, encoding: 'utf8' });
  const places = `${run.stdout}${run.stderr}`.matchAll(/^uses\.ts[(:](\d+)/gm);
  return [...new Set([...places].map(([, line]) => lines[line - 1]))];
}

const wrongForms = (uses) => uses.map(([use, , wrong]) => use.replace('@', wrong));

test('the compiler refuses a misspelt code, a code of another class, and wrong values', () => {
  const uses = [
    [`new f.Fault('@', '');`, 'locked', 'lokced'],
    [`new f.Lie('@', '');`, 'bad-header', 'bad-heder'],
    [`new f.Unavailable('@', '');`, 'pruned', 'prunned'],
    [`new f.@('bad-header', '');`, 'Lie', 'Fault'],
    [`new f.@('pruned', '');`, 'Unavailable', 'Lie'],
    [`new f.@('locked', '');`, 'Fault', 'Unavailable'],
    [`new f.Lie('no-quorum', ''@);`, ', { values: { height: 1n } }', ''],
    [`new f.Lie('no-quorum', '', { values: { height: @ } });`, '2n', '2'],
    [`f.valuesOf(problem, 'no-quorum')?.@;`, 'height', 'limit'],
    [`error instanceof f.Fault && error.code === '@';`, 'pruned', 'prunned'],
    [`problem.code === '@';`, 'locked', 'lokced'],
    [`switch (problem.code) { case '@': }`, 'locked', 'lokced'],
    [`f.hasCode(problem, 'busy', '@');`, 'locked', 'lokced'],
    [`f.isFault(error, '@');`, 'ibc-*', 'icb-*'],
    [`new Map<f.FailureCode, number>([['@', 1]]);`, 'locked', 'lokced'],
    [`({ '@': 1 }) satisfies Partial<Record<f.FailureCode, number>>;`, 'locked', 'lokced'],
  ];
  write('tsconfig.json', { extends: resolve('src/core/tsconfig.json'), include: ['uses.ts'] });
  const preamble = `import * as f from ${JSON.stringify(resolve('src/core/fault.ts'))}; declare const error: unknown, problem: f.Problem;`;
  expect(refusedBy('tsc', ['-p', '.', '--pretty', 'false'], preamble, uses)).toEqual(wrongForms(uses));
});

test('the linter refuses the ways to match a code that the compiler cannot check', () => {
  const uses = [
    ['@;', `isFault(error, 'locked')`, `['lokced'].includes(error.code)`],
    ['@;', `hasCode(view.problem, 'locked')`, `new Set(['lokced']).has(view.problem?.code ?? '')`],
    ['@;', `hasCode(fault, 'ibc-*')`, `fault.code.startsWith('icb-')`],
    ['@;', `hasCode(problem, 'bad-name')`, '/nmae/.test(problem.code)'],
  ];
  write('biome.json', { plugins: [resolve('scripts/failure-codes.grit')] });
  expect(refusedBy('biome', ['lint', '--colors=off', 'uses.ts'], '', uses)).toEqual(wrongForms(uses));
});
