import { execFile } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Devnet, startDevnet } from '../../devnet/launch.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { flagsFor, get, optionsFor, runGateway } from '../support/gateway.ts';

// To build from a git URL, npm installs from its registry, so these are not part of `npm test`.

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MAX_INSTALLED_BYTES = 15_000_000;
const work = temporaryFolder('package').path;
/** npm hands the checkout's `ignore-scripts` down to what it runs. A user's shell does not have it. */
const shell = Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== 'npm_config_ignore_scripts'));
const run = async (cwd: string, program: string, args: string[], env = shell) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();
const install = (cwd: string, ...args: string[]) =>
  run(cwd, 'npm', ['install', '--prefer-offline', '--no-audit', ...args]);

let chain: Devnet;
let archive: string;
let path: string;
let balances: { amount: string }[];
/** Node, and nothing else. */
const bare = { PATH: join(work, 'bin') };

beforeAll(async () => {
  mkdirSync(bare.PATH);
  symlinkSync(process.execPath, join(bare.PATH, 'node'));
  chain = await startDevnet({ validators: 1 });
  await run(ROOT, 'npm', ['pack', '--ignore-scripts=false', '--pack-destination', work]);
  archive = join(work, readdirSync(work).find((name) => name.endsWith('.tgz')) as string);
  path = `/cosmos/bank/v1beta1/balances/${chain.accounts[1].address}`;
  ({ balances } = (await get(chain.rest, path)).body);
});
afterAll(() => chain?.stop());

const sizeOf = (folder: string) =>
  readdirSync(folder, { recursive: true }).reduce((sum, name) => sum + lstatSync(join(folder, name)).size, 0);

async function expectCommand(command: string) {
  const gateway = runGateway([...flagsFor(chain), '--grpc-laddr', '127.0.0.1:0'], {
    command: [command],
    cwd: work,
    env: bare,
  });
  const { body, headers } = await get(await gateway.url, path);
  expect([body.balances, headers.get('x-sextant-basis')]).toEqual([balances, 'proven']);
  expect(await gateway.end('SIGTERM')).toMatchObject({ code: 0 });
}

/** TypeScript makes an `import` of the one script and a `require` of the other, and checks both against the types. */
async function expectLibrary(cwd: string) {
  const script = `import { type Connection, connect } from 'sextant';
  import type { Sextant } from 'sextant/window';
  export const inPage = (): Sextant | undefined => window.sextant;
  // @ts-expect-error A chain ID is text.
  export const misused = () => window.sextant?.getKey(4);
  connect(${JSON.stringify(optionsFor(chain))}).then(async (chain: Connection) => {
    const { amount, basis } = await chain.balance('${chain.accounts[1].address}', 'usxt');
    // @ts-expect-error An amount is a bigint.
    const typed: string = amount;
    console.log(String(typed), basis);
    chain.close();
  });`;
  const sources = ['script.mts', 'script.cts'];
  for (const name of sources) writeFileSync(join(cwd, name), script);
  await run(cwd, join(ROOT, 'node_modules/.bin/tsc'), [
    ...sources,
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
  ]);
  expect(readFileSync(join(cwd, 'script.cjs'), 'utf8')).toContain('require("sextant")');

  // Away from node_modules, so that a bundle has to be whole.
  const bundles = { cjs: join(work, 'bundle.cjs'), esm: join(work, 'bundle.mjs') };
  for (const [format, outfile] of Object.entries(bundles)) {
    const entryPoints = [join(cwd, 'script.mjs')];
    expect((await build({ entryPoints, bundle: true, platform: 'node', format, outfile })).warnings).toEqual([]);
  }
  for (const file of ['script.mjs', 'script.cjs', ...Object.values(bundles)]) {
    expect(await run(cwd, process.execPath, [file], bare), file).toBe(`${balances[0].amount} proven`);
  }
}

const SOURCES = {
  'the archive': async () => ['--ignore-scripts', archive],
  'a git URL': async () => [`git+${pathToFileURL(ROOT)}#${await run(ROOT, 'git', ['rev-parse', 'HEAD'])}`],
};

test.for(Object.entries(SOURCES))(
  'installed in a project from %s, the command and the library prove a balance',
  { timeout: 900_000 },
  async ([name, source]) => {
    const cwd = join(work, name.replaceAll(' ', '-'));
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{}');
    await install(cwd, ...(await source()));

    const installed = join(cwd, 'node_modules');
    expect(readdirSync(installed).filter((each) => !each.startsWith('.'))).toEqual(['sextant']);
    expect(sizeOf(installed)).toBeLessThanOrEqual(MAX_INSTALLED_BYTES);
    expect(readFileSync(join(installed, 'sextant/dist/npm/library.mjs'), 'utf8')).not.toContain('node:module');
    await expectCommand(join(installed, '.bin/sextant'));
    await expectLibrary(cwd);
  },
);

test('installed globally from the archive, the command proves a balance', async () => {
  const prefix = join(work, 'global');
  await install(work, '--global', '--prefix', prefix, archive);
  await expectCommand(join(prefix, 'bin/sextant'));
});
