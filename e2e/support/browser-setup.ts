import { chosenBrowsers, ensureBrowser } from '../../scripts/browsers.ts';
import { buildExtension } from '../../scripts/build.ts';

/** Once, before any browser test. */
export async function prepareBrowsers(): Promise<void> {
  for (const name of chosenBrowsers()) ensureBrowser(name);
  await buildExtension();
}
