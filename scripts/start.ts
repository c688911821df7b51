import { serveDemo } from '../demo/serve.ts';
import { stopRequested } from '../devnet/lifetime.ts';
import { localPrices } from '../devnet/prices.ts';
import { temporaryFolder } from '../devnet/processes.ts';
import { Browser } from './browsers/browser.ts';
import { addLocalChain } from './browsers/set-up-wallet.ts';
import { ensureBrowser, preferredBrowser } from './browsers.ts';
import { buildExtension } from './build.ts';
import { startLocalChains } from './start/chains.ts';
import { runFaucet } from './start/faucet.ts';
import { walkThrough } from './start/walk-through.ts';

const { env, platform } = process;
const hasDisplay = ['darwin', 'win32'].includes(platform)
  ? !env.CI && !env.SSH_CONNECTION
  : !!(env.DISPLAY || env.WAYLAND_DISPLAY);

/** Run from last to first, however the command ends. */
const cleanUps: (() => unknown)[] = [];

async function start(): Promise<void> {
  const name = preferredBrowser();
  ensureBrowser(name);
  console.log('Building the extension…');
  await buildExtension();
  console.log('Built dist/chrome and dist/firefox.');

  const { chains, stop } = await startLocalChains({ withSecond: hasDisplay });
  cleanUps.push(stop);
  const [first] = chains;
  const demo = first && (await serveDemo(first.devnet));
  cleanUps.push(() => demo?.close());

  console.log(`Opening ${name}${hasDisplay ? '' : ' with no window, since there is no display'}…`);
  const folder = temporaryFolder('start');
  cleanUps.push(folder.remove);
  const browser = await Browser.launch(name, { folder: folder.path, headless: !hasDisplay });
  cleanUps.push(() => browser.close());
  const wallet = await browser.waitForPage(/wallet\.html#\/welcome/);
  await wallet.waitForText('Welcome to Sextant');
  for (const { chain, devnet } of chains) await addLocalChain(wallet, chain, devnet);
  if (first) {
    await wallet.call('prices.setLocal', localPrices(chains.map(({ devnet }) => devnet)));
    await wallet.call('prices.switch', { enabled: true });
  }

  if (!hasDisplay) {
    if (first && demo) return walkThrough({ browser, wallet, demoUrl: demo.url, ...first });
    return console.log(
      'The wallet opened at its welcome screen. To use it, load dist/chrome or dist/firefox in a browser.',
    );
  }
  if (demo) await browser.open(demo.url);
  await wallet.tab.focus();
  console.log(`
Sextant is open in ${name}. That browser reaches nothing but this computer, and its
profile is deleted when you close it or press Ctrl-C: never give it a real phrase.`);
  if (demo) console.log(`The demo dApp is in the next tab, at ${demo.url}`);
  cleanUps.push(runFaucet(chains));
  await browser.closed;
}

try {
  await Promise.race([start(), stopRequested()]);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
for (const cleanUp of cleanUps.reverse()) await Promise.allSettled([(async () => cleanUp())()]);
// A step that was interrupted may still be waiting.
process.exit();
