import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Import, linksOf } from './imports.ts';
import { GUARDS, LAYERS } from './table.ts';

const SOURCES = fileURLToPath(new URL('../../src', import.meta.url));
const TABLE = 'scripts/layers/table.ts';
/** All that a source may take from outside src/. */
const OUTSIDE = /^\.\.\/(package\.json$|assets\/)/;

const isForTests = (file: string): boolean => /\.test\.tsx?$|(^|\/)testing\//.test(file);

/** The text of each source file, by its path under src/. */
export function readSources(): Record<string, string> {
  const files = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.([cm]?[jt]s|[jt]sx)$/.test(file) && !isForTests(file));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(SOURCES, file), 'utf8')]));
}

function rowOf(file: string): string | undefined {
  const [part = '', name, ...deeper] = file.split('/');
  const candidates = [`${part}/${name}`, part, ...(deeper.length ? [] : [`${part}/*`])];
  return candidates.find((row) => Object.hasOwn(LAYERS, row));
}

const isOf = (specifier: string, name: string): boolean =>
  specifier === name || specifier.startsWith(name.endsWith(':') ? name : `${name}/`);

function objectionTo({ specifier, name, isType, isReexport }: Import, file: string, row: string): string | undefined {
  const { imports = [], types = [], packages = [] } = LAYERS[row] ?? {};
  if (specifier === undefined) return 'an import must name its module in plain text';
  if (!specifier.startsWith('.')) {
    return packages.some((allowed) => isOf(specifier, allowed)) ? undefined : `${row} may not import ${specifier}`;
  }
  const target = posix.join('src', posix.dirname(file), specifier.replace(/\?.*/, ''));
  const path = posix.relative('src', target);
  if (OUTSIDE.test(path)) return undefined;
  if (isForTests(path)) return `only tests may import ${path}`;
  // Another spelling of a guarded file's name would get past its guard.
  if (!/\.(tsx?|mts|mjs|json|css|svg)$/.test(path)) return `${specifier} must end in its file's own extension`;

  for (const guard of GUARDS) {
    if (guard.file !== path || isType || (name !== guard.name && name !== '*')) continue;
    if (isReexport) return `${guard.name} may not be exported again: ${guard.why}`;
    if (!guard.onlyIn.includes(row)) return `only ${guard.onlyIn.join(' and ')} may import ${guard.name}: ${guard.why}`;
  }
  const other = rowOf(path) ?? path;
  const isAllowed = other === row || imports.includes(other) || (isType && types.includes(other));
  return isAllowed ? undefined : `${row} may not import ${other}`;
}

/** Each way in which `sources` break the table, in a line. */
export function violationsIn(sources: Record<string, string>): string[] {
  const found = new Set<string>();
  const unseen = new Set(GUARDS);
  for (const [file, text] of Object.entries(sources)) {
    const row = rowOf(file);
    if (!row) {
      found.add(`src/${file}: its folder has no row in ${TABLE}`);
      continue;
    }
    const { imports, exports } = linksOf(file, text);
    for (const guard of unseen) if (guard.file === file && exports.includes(guard.name)) unseen.delete(guard);
    for (const link of imports) {
      const objection = objectionTo(link, file, row);
      if (objection) found.add(`src/${file}:${link.line}: ${objection}`);
    }
  }
  for (const { file, name } of unseen) found.add(`${TABLE}: it guards ${name}, which src/${file} does not export`);
  return [...found];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const violations = violationsIn(readSources());
  if (violations.length > 0) {
    console.error([...violations, `What each folder may import is in ${TABLE}.`].join('\n'));
    process.exitCode = 1;
  }
}
