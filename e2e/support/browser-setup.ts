import { BROWSER_NAMES, ensureBrowser } from '../../scripts/browsers.ts';
import { buildExtension } from '../../scripts/build.ts';

/** Once, before any browser test. */
export async function prepareBrowsers(): Promise<void> {
  for (const name of BROWSER_NAMES) if ((process.env.SEXTANT_BROWSER ?? name) === name) ensureBrowser(name);
  await buildExtension();
}
