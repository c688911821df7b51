import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';

const TYPES: Record<string, string> = { '.css': 'text/css', '.js': 'text/javascript', '.json': 'application/json' };

export interface Site {
  /** Its origin, such as `http://127.0.0.1:41234`. */
  url: string;
  close(): Promise<void>;
}

export type SiteFile = string | { body: string; headers: Record<string, string> };

/** One module that holds `entry` and all that it imports. */
export async function bundleForPage(entry: URL, alias: Record<string, string> = {}): Promise<string> {
  const { output } = (await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    define: { global: 'globalThis' },
    resolve: { alias },
    build: {
      write: false,
      minify: false,
      modulePreload: false,
      target: 'esnext',
      rolldownOptions: { input: fileURLToPath(entry), output: { codeSplitting: false } },
    },
  })) as Rolldown.RolldownOutput;
  return output[0].code;
}

/** Serves files from memory, by path, on a free loopback port. */
export async function serveFiles(files: Record<string, SiteFile>): Promise<Site> {
  const server = createServer((request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    const file = Object.hasOwn(files, path) ? files[path] : undefined;
    const { body, headers } = typeof file === 'object' ? file : { body: file, headers: {} };
    const type = `${TYPES[extname(path)] ?? 'text/html'}; charset=utf-8`;
    response.writeHead(body === undefined ? 404 : 200, { 'content-type': type, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
