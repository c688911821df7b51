import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { demoSettings } from '../../../demo/settings.ts';
import { bundleForPage, type Site, serveFiles } from '../../../demo/site.ts';
import { devnet } from '../devnet.ts';

/** The libraries' dependencies load these, and never use them in a page. No bundler can read libsodium's ES build. */
const EMPTY = fileURLToPath(new URL('empty.cjs', import.meta.url));
const WITHOUT_NODE = { stream: EMPTY, crypto: EMPTY, util: EMPTY, 'libsodium-wrappers-sumo': EMPTY };
/** `@interchainjs/utils` uses this without declaring it, and so finds our version, which has it under another name. */
const UNDECLARED = { '@noble/hashes/sha3': createRequire(import.meta.url).resolve('@noble/hashes/sha3.js') };

/** One of this folder's dApps, on the shared local chain. */
export async function serveLibrary(name: string): Promise<Site> {
  return serveFiles({
    '/': `<!doctype html><body><script>onerror = (...all) => document.body.append(all.at(-1).stack)</script>
      <script type="module" src="main.js"></script>`,
    '/main.js': await bundleForPage(new URL(`${name}.ts`, import.meta.url), {
      ...WITHOUT_NODE,
      ...(name === 'interchain-kit' && UNDECLARED),
    }),
    '/settings.json': JSON.stringify(demoSettings(devnet)),
  });
}
