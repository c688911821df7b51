import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Devnet, startDevnet } from '../../devnet/launch.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { flagsFor, get, optionsFor, runGateway } from '../support/gateway.ts';

// These install from the npm registry, so they are not part of `npm test`.

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const work = temporaryFolder('package').path;
const run = async (cwd: string, program: string, args: string[], env = process.env) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();

let chain: Devnet;
/** Node, and nothing else. */
const bare = { PATH: join(work, 'bin') };

beforeAll(async () => {
  mkdirSync(bare.PATH);
  symlinkSync(process.execPath, join(bare.PATH, 'node'));
  chain = await startDevnet({ validators: 1 });
});
afterAll(() => chain?.stop());

const SOURCES = {
  'npm pack': async () => join(work, await run(ROOT, 'npm', ['pack', '--silent', '--pack-destination', work])),
  'a git URL': async () => `git+${pathToFileURL(ROOT)}#${await run(ROOT, 'git', ['rev-parse', 'HEAD'])}`,
};

test.for(Object.entries(SOURCES))(
  'installed from %s, it proves a balance',
  { timeout: 900_000 },
  async ([name, source]) => {
    const cwd = join(work, name.replaceAll(' ', '-'));
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    await run(cwd, 'npm', ['install', '--prefer-offline', '--no-audit', '--ignore-scripts', await source()]);
    const { address } = chain.accounts[1];
    const path = `/cosmos/bank/v1beta1/balances/${address}`;
    const { balances } = (await get(chain.rest, path)).body;

    const gateway = runGateway(flagsFor(chain), { command: [join(cwd, 'node_modules/.bin/sextant')], cwd, env: bare });
    const { body, headers } = await get(await gateway.url, path);
    expect([body.balances, headers.get('x-sextant-basis')]).toEqual([balances, 'proven']);
    expect(await gateway.end('SIGTERM')).toMatchObject({ code: 0 });

    const script = `import { connect } from 'sextant';
    const chain = await connect(${JSON.stringify(optionsFor(chain))});
    const { amount, basis } = await chain.balance('${address}', 'usxt');
    // @ts-expect-error An amount is a bigint.
    const typed: string = amount;
    console.log(String(typed), basis);
    chain.close();`;
    writeFileSync(join(cwd, 'script.ts'), script);
    await run(cwd, join(ROOT, 'node_modules/.bin/tsc'), [
      'script.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
    ]);
    expect(await run(cwd, process.execPath, ['script.js'], bare)).toBe(`${balances[0].amount} proven`);
  },
);
