import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { program } from 'commander';
import { normalizePath } from 'vite';
import { type Check, instrument } from './checks.ts';
import { EXCEPTIONS } from './exceptions.ts';
import { tryRemovals } from './trials.ts';

const VERIFIER = ['src/core/light', 'src/core/proofs', 'src/core/checkpoint'];

program
  .name('npm run mutate --')
  .description('Takes each check out of the verifier in turn, in memory, and names those that no test misses.')
  .argument('[paths...]', `files or folders; by default ${VERIFIER.join(', ')}`)
  .parse();

const all = VERIFIER.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => normalizePath(`${folder}/${name}`)),
).filter((file) => file.endsWith('.ts') && !/\.test\.ts$|\/testing\//.test(file));

function filesUnder(path: string): string[] {
  const start = `${normalizePath(relative('.', path))}/`;
  const found = all.filter((file) => `${file}/`.startsWith(start));
  return found.length > 0 ? found : program.error(`error: "${path}" is not a part of the verifier.`);
}

const isWhole = program.args.length === 0;
const files = isWhole ? all : [...new Set(program.args.flatMap(filesUnder))];
const checks: Check[] = [];
const sources = new Map<string, string>();
for (const file of files) {
  const found = instrument(file, readFileSync(file, 'utf8'), checks.length);
  sources.set(normalizePath(resolve(file)), found.code);
  checks.push(...found.checks);
}

console.log(`Taking out ${checks.length} checks, one at a time.`);
const { tests, verdicts } = await tryRemovals(VERIFIER, sources, checks).catch((error: Error) =>
  program.error(`error: ${error.message}`),
);

const unused = new Map(
  Object.entries(EXCEPTIONS)
    .filter(([file]) => isWhole || files.includes(file))
    .flatMap(([file, reasons]) => Object.entries(reasons).map(([name, reason]) => [`${file} ${name}`, reason])),
);
const counts = { failure: 0, hang: 0, excepted: 0, unnoticed: 0 };
const complaints: string[] = [];
for (const [id, { file, line, name }] of checks.entries()) {
  const verdict = verdicts[id];
  const reason = unused.get(`${file} ${name}`);
  if (verdict === 'failure' || verdict === 'hang') {
    counts[verdict]++;
  } else if (reason) {
    // Each exception excuses one removal, even where two have the same name.
    unused.delete(`${file} ${name}`);
    counts.excepted++;
    console.log(`Excepted: ${file}:${line} ${name}\n  ${reason}`);
  } else {
    counts.unnoticed++;
    complaints.push(`${verdict === 'unnoticed' ? 'No test notices' : 'No test reaches'}: ${file}:${line} ${name}`);
  }
}
complaints.push(...[...unused.keys()].map((name) => `An exception is not needed: ${name}`));

for (const complaint of complaints) console.error(complaint);
console.log(
  `${checks.length} removals under ${tests} tests: ${counts.failure} fail a test, ${counts.hang} hang one, ${counts.excepted} are excepted and ${counts.unnoticed} go unnoticed.`,
);
process.exitCode = complaints.length > 0 ? 1 : 0;
