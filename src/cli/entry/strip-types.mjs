// The package ships its sources, so it installs with no build step and no install script. Node 20 cannot run
// TypeScript, and later versions refuse to inside node_modules, so this hook does, for the package's own files only.
import { readFile } from 'node:fs/promises';
import swc from '@swc/wasm-typescript';

const SOURCES = new URL('../../', import.meta.url).href;

export async function load(url, context, next) {
  if (!url.startsWith(SOURCES) || !url.endsWith('.ts')) return next(url, context);
  const options = { filename: url, mode: 'transform', module: true, transform: { verbatimModuleSyntax: true } };
  const { code } = swc.transformSync(await readFile(new URL(url), 'utf8'), options);
  return { format: 'module', source: code, shortCircuit: true };
}
