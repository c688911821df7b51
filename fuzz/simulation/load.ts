import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { build, type Rolldown } from 'vite';
import type { simulate } from './run.ts';

type Edit = [file: string, text: string, replacement: string];

/** Changes to the source of src/core, made in memory, each of which takes one defence away. */
export const FIXES = {
  /** The first root is sought at the first node's own tip, and taken from few without consent. */
  'first-contact': [
    ['light/agreement.ts', 'commonHeight(own, tips);', 'commonHeight(own, [own]);'],
    ['light/agreement.ts', '&& !acceptFew', '&& false'],
  ],
  /** A failed proof counts against a node whatever header that node has. */
  'own-header': [['proofs/proven.ts', 'if (failure instanceof Lie)', 'if (false)']],
  /** A node that missed a header is never asked about it. */
  'asking-again': [['light/audit.ts', 'if (closed.aborted ||', 'if (true ||']],
} satisfies Record<string, Edit[]>;

export type Fix = keyof typeof FIXES;

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

async function sourcesWithout(fix: Fix | undefined): Promise<Map<string, string>> {
  const sources = new Map<string, string>();
  for (const [file, text, replacement] of fix ? FIXES[fix] : []) {
    const path = pathOf(`../../src/core/${file}`);
    const parts = (sources.get(path) ?? (await readFile(path, 'utf8'))).split(text);
    if (parts.length !== 2) throw new Error(`${file} no longer has "${text}" exactly once.`);
    sources.set(path, parts.join(replacement));
  }
  return sources;
}

/** Bundles the simulation with the client, as the extension is bundled. That also runs faster than under a loader. */
export async function loadSimulation(without?: Fix): Promise<typeof simulate> {
  const sources = await sourcesWithout(without);
  const { output } = (await build({
    configFile: false,
    logLevel: 'error',
    plugins: [{ name: 'without', enforce: 'pre', load: (path) => sources.get(path) }],
    ssr: { noExternal: true },
    build: { ssr: pathOf('run.ts'), write: false, target: 'node20', rolldownOptions: { output: { format: 'cjs' } } },
  })) as Rolldown.RolldownOutput;
  const exports = {} as { simulate: typeof simulate };
  compileFunction(output[0].code, ['exports', 'require'])(exports, createRequire(import.meta.url));
  return exports.simulate;
}
