import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { endOnExit, temporaryFolder } from '../../devnet/processes.ts';
import type { Options } from '../../src/cli/api.ts';
import { openGateway } from '../../src/cli/open.ts';
import { type ServerOptions, startServer } from '../../src/cli/server.ts';

// biome-ignore lint/suspicious/noExplicitAny: each route has its own JSON, and a test asserts what it needs of it.
export type Json = any;

export const optionsFor = ({ chainId, nodes, trust }: DevnetFacts) => ({
  chainId,
  nodes: nodes.slice(0, 1),
  trustStore: temporaryFolder('trust').path,
  trustHeight: trust.height,
  trustHash: trust.hash,
});

/** A gateway in this process, on a free port of loopback. */
export async function serve(facts: DevnetFacts, options: Options & Partial<ServerOptions> = {}) {
  const gateway = await openGateway({ ...optionsFor(facts), ...options });
  const server = await startServer(gateway, { host: '127.0.0.1', port: 0, ...options });
  return {
    url: server.url,
    grpc: server.grpc,
    gateway,
    stop: () => server.stop().then(() => gateway.client.light.close()),
  };
}

export type Served = Awaited<ReturnType<typeof serve>>;

export async function get(base: string, path: string, height?: bigint) {
  const response = await fetch(base + path, { headers: height ? { 'x-cosmos-block-height': `${height}` } : {} });
  return { status: response.status, headers: response.headers, body: (await response.json()) as Json };
}

export async function post(url: string, body: unknown): Promise<Json> {
  return (await fetch(url, { method: 'POST', body: JSON.stringify(body) })).json();
}

export const rpc = (url: string, method: string, params: object = {}) =>
  post(url, { jsonrpc: '2.0', id: 1, method, params });

const MAIN = fileURLToPath(new URL('../../src/cli/main.ts', import.meta.url));
/** In one process, so that a signal reaches the gateway itself. */
const FROM_CHECKOUT = [process.execPath, '--import', pathToFileURL(createRequire(MAIN).resolve('tsx')).href, MAIN];

export function flagsFor(facts: DevnetFacts): string[] {
  const { chainId, nodes, trustStore, trustHeight, trustHash } = optionsFor(facts);
  const root = ['--trust-height', `${trustHeight}`, '--trust-hash', trustHash];
  return ['--chain-id', chainId, ...nodes.flatMap((url) => ['--node', url]), '--trust-store', trustStore, ...root];
}

/** The command itself. `url` rejects with its output if it ends without listening. */
export function runGateway(flags: string[], { command = FROM_CHECKOUT, cwd = process.cwd(), env = process.env } = {}) {
  const [program = '', ...args] = command;
  const child = spawn(program, [...args, 'gateway', '--laddr', '127.0.0.1:0', ...flags], { cwd, env, detached: true });
  endOnExit(child);
  let output = '';
  const ended = once(child, 'close').then(([code]) => ({ code, output }));
  const url = new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const [, address] = /Listening on (\S+),/.exec(output) ?? [];
        if (address) resolve(address);
      });
    }
    ended.then(() => reject(new Error(output)));
  });
  url.catch(() => undefined);
  return { url, ended, pid: child.pid, end: (signal: NodeJS.Signals) => child.kill(signal) && ended };
}
