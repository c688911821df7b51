// Plain JavaScript, because it runs before any package is there.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.lock-hash', root);
const wanted = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

// A linked folder belongs to another checkout, and `npm ci` would empty it.
const isLinked = lstatSync(new URL('node_modules', root), { throwIfNoEntry: false })?.isSymbolicLink();

if (!isLinked && !(existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted)) {
  console.log('Installing npm packages…');
  // `npm pack` hands its flags down, and they would outrank .npmrc.
  const command = 'npm ci --include=dev --ignore-scripts --no-dry-run';
  const { status } = spawnSync(command, { cwd: fileURLToPath(root), stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}
