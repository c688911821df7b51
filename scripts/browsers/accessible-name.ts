import { createRequire } from 'node:module';
import { build, type Rolldown } from 'vite';

const entry = createRequire(import.meta.url)
  .resolve('dom-accessibility-api')
  .replace(/\.js$/, '.mjs');
const [built] = (await build({
  configFile: false,
  publicDir: false,
  logLevel: 'warn',
  build: { write: false, lib: { entry, name: 'library', formats: ['iife'] } },
})) as Rolldown.RolldownOutput[];

/** An expression that gives `computeAccessibleName` inside a page, and leaves nothing behind there. */
export const ACCESSIBLE_NAME = `(() => { ${built?.output[0].code}\nreturn library.computeAccessibleName; })()`;
