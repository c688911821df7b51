import { fileURLToPath } from 'node:url';
import type { CDPSession } from 'puppeteer-core';
import { build } from 'vite';
import type * as inPage from './in-page.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';

type Core = typeof inPage;

interface CorePage {
  /** Calls a function of in-page.ts. Its arguments cross as JSON. */
  run<N extends keyof Core>(name: N, ...args: Parameters<Core[N]>): Promise<number>;
  session: CDPSession;
  close(): Promise<void>;
}

/** The extension's empty page, with in-page.ts in it. */
export async function openCorePage(stage: Stage): Promise<CorePage> {
  const entry = fileURLToPath(new URL('in-page.ts', import.meta.url));
  const lib = { entry, name: 'core', formats: ['iife' as const] };
  const [built] = [await build({ configFile: false, logLevel: 'warn', build: { write: false, lib } })].flat();
  if (!built || !('output' in built)) throw new Error('The core was not bundled.');
  const { page, session } = await (await stage.browser()).open(EMPTY_PAGE.file);
  await page.tab.run(built.output[0].code);
  return {
    run: async (name, ...args) => (await page.tab.run(`core.${name}(...${JSON.stringify(args)})`)) as number,
    session,
    close: () => page.close(),
  };
}
