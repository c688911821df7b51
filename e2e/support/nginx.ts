import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Service, startService, temporaryFolder } from '../../devnet/processes.ts';
import { findProgram, isDebian, isRoot, run } from '../../scripts/system-programs.ts';

const UNPACKED = join(import.meta.dirname, '../../.cache/nginx');

/** Debian puts it off an ordinary user's PATH. */
const findNginx = (): string | undefined =>
  findProgram(['nginx'], ['/usr/sbin/nginx', join(UNPACKED, 'usr/sbin/nginx')]);

/** Debian's package is only unpacked, since installing it would start a server on port 80 of every interface. */
function unpackNginx(): void {
  console.log('Fetching nginx with apt-get…');
  const downloads = temporaryFolder('deb').path;
  mkdirSync(UNPACKED, { recursive: true });
  if (isRoot()) run('apt-get', ['update', '-q']);
  run('apt-get', ['download', 'nginx'], downloads);
  for (const name of readdirSync(downloads)) run('dpkg', ['--extract', join(downloads, name), UNPACKED]);
}

function ensureNginx(): string {
  if (!findNginx() && isDebian()) unpackNginx();
  const program = findNginx();
  if (!program) throw new Error('Could not fetch nginx. Put version 1.20 or later on PATH.');
  return program;
}

/** One process, with all its files in a temporary folder. `http` is the content of that block. */
export function startNginx(http: string): Service {
  const folder = temporaryFolder('nginx').path;
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const settings = join(folder, 'nginx.conf');
  writeFileSync(
    settings,
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${temporary.join(' ')} ${http} }`,
  );
  const args = ['-p', folder, '-c', settings, '-e', 'stderr'];
  return startService({ name: 'nginx', command: ensureNginx(), args, logFile: join(folder, 'log') });
}
