// A page of our own tries what a hostile one would. So does a script added to a copy of the build, which stands for
// a page that has taken over its process and with it the relay's world.
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { answer, attempt, begin, byProxy, consent, windowCloses, windowSaying } from '../support/dapp.ts';
import { devnet } from '../support/devnet.ts';
import { PASSWORD } from '../support/wallet.ts';

const { chainId } = devnet;
const account = devnet.newAccount();
const NO_SITE = { error: 'Sextant answers only top-level pages on https or localhost' };
const buildOf = (name: string) =>
  fileURLToPath(new URL(`../../dist/${name === 'chromium' ? 'chrome' : name}`, import.meta.url));

const STRICT = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";
const FILES = {
  '/': '<!doctype html><body>Page',
  '/strict': {
    body: '<!doctype html><script src="first.js"></script>',
    headers: { 'content-security-policy': STRICT },
  },
  '/first.js': 'window.foundFirst = [typeof window.keplr?.getKey, typeof window.getOfflineSigner];',
  '/sandboxed': { body: '<!doctype html><body>Page', headers: { 'content-security-policy': 'sandbox allow-scripts' } },
  '/framing': '<!doctype html><body><iframe src="/"></iframe>',
};

let connected: Site;
let stranger: Site;
const folder = mkdtempSync(join(tmpdir(), 'sextant-probe-'));

beforeAll(async () => {
  [connected, stranger] = await Promise.all([serveFiles(FILES), serveFiles(FILES)]);
});
afterAll(async () => {
  await Promise.all([connected.close(), stranger.close()]);
  rmSync(folder, { recursive: true, force: true });
});

function withProbe(name: string): string {
  const copy = join(folder, name);
  cpSync(buildOf(name), copy, { recursive: true });
  cpSync(new URL('../support/dapps/probe.js', import.meta.url), join(copy, 'probe.js'));
  const manifest = JSON.parse(readFileSync(join(copy, 'manifest.json'), 'utf8'));
  manifest.content_scripts.push({
    matches: ['http://127.0.0.1/*'],
    js: ['probe.js'],
    all_frames: true,
    run_at: 'document_start',
  });
  writeFileSync(join(copy, 'manifest.json'), JSON.stringify(manifest));
  return copy;
}

/** Has the probe do one of its tasks, in the page or in its frame. */
const probe = (page: Page, task: string, input?: unknown, inFrame = false) =>
  page.evaluate(
    ({ order, inFrame }) =>
      new Promise<unknown>((resolve) => {
        const target = (inFrame ? frames[0] : window) as Window;
        target.addEventListener('probe:done', (event) => resolve(JSON.parse((event as CustomEvent).detail)), {
          once: true,
        });
        target.dispatchEvent(new CustomEvent('probe:do', { detail: order }));
      }),
    { order: JSON.stringify({ task, input }), inFrame },
  );

test('each page gets at most 12 kB of script, and no file of the wallet is open to it', () => {
  const build = buildOf('chromium');
  const manifest = JSON.parse(readFileSync(join(build, 'manifest.json'), 'utf8'));
  const scripts: string[] = ['chosen.js', ...manifest.content_scripts.flatMap(({ js }: { js: string[] }) => js)];
  expect(scripts.reduce((sum, name) => sum + statSync(join(build, name)).size, 0)).toBeLessThanOrEqual(12_000);
  expect(manifest).not.toHaveProperty('web_accessible_resources');
  expect(manifest).not.toHaveProperty('externally_connectable');
});

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let wallet: Page;
  let friendly: Page;
  let hostile: Page;
  const getKey = { method: 'getKey', args: [chainId] };
  const askForAddress = (page: Page) => begin(page, async (id) => (await sextant.getKey(id)).bech32Address, chainId);

  beforeAll(async () => {
    browser = await launch(name, withProbe(name));
    wallet = await browser.openWallet('/sites');
    await wallet.call('keyring.create', { password: PASSWORD, source: { kind: 'phrase', phrase: account.mnemonic } });
    await wallet.call('chains.add', { chain: walletChain(devnet) });
    // Reading a balance gives the trust store something to hold.
    await wallet.call('review.facts', { chainId, address: account.address, denoms: [], validators: [] });
    [friendly, hostile] = [await browser.open(connected.url), await browser.open(stranger.url)];
    const address = await askForAddress(friendly);
    await consent(wallet);
    expect(await address()).toEqual({ value: account.address });
  });

  test('on a strict page the provider is there before the first script, and both entrances answer', async () => {
    const page = await browser.open(`${stranger.url}/strict`);
    expect(await page.evaluate(() => Reflect.get(window, 'foundFirst'))).toEqual(['function', 'function']);
    // A ping is answered within the page's present task, so no sleeping background can make it late.
    const pingOrTask = () => Promise.race([sextant.ping().then(() => 'ping'), new Promise((late) => setTimeout(late))]);
    expect(await page.evaluate(pingOrTask)).toBe('ping');
    expect(await byProxy(page, 'ping', [])).toEqual({});
    expect(await attempt(page, () => sextant.disable())).toEqual({});
    expect(await byProxy(page, 'disable', [])).toEqual({});
  });

  test('a Keplr that loads later takes its names, and the proxy falls silent', async () => {
    const page = await browser.open(connected.url);
    const heard = await page.evaluate(async () => {
      const answered: string[] = [];
      addEventListener('message', ({ data }) => data.type === 'proxy-request-response' && answered.push(data.id));
      const ask = async (id: string) => {
        postMessage({ type: 'proxy-request', id, method: 'ping', args: [] }, '/');
        // Messages keep their order: after these two, an answer would have come.
        for (const _ of [1, 2]) {
          await new Promise((resolve) => {
            addEventListener('message', ({ data }) => data === 'flush' && resolve(data));
            postMessage('flush', '/');
          });
        }
      };
      await ask('ours');
      for (const global of ['keplr', 'getOfflineSigner', 'getOfflineSignerAuto', 'keplrRequestMetaIdSupport']) {
        Object.defineProperty(window, global, { value: 'Keplr’s', writable: false });
      }
      await ask('theirs');
      return answered;
    });
    expect(heard).toEqual(['ours']);
  });

  test('no wallet-only route can be named, by the page or from the relay’s world', async () => {
    for (const method of ['keyring.reveal', 'approvals.approve', 'sites.list', 'constructor', 'toString']) {
      expect(await byProxy(friendly, method, [{ password: PASSWORD }])).toEqual({ error: `Invalid method: ${method}` });
    }
    const asWallet = await probe(friendly, 'sendMessage', JSON.stringify({ route: 'keyring.status' }));
    expect(JSON.parse(asWallet as string)).toMatchObject({ problem: { code: 'forbidden' } });
    expect(await wallet.call('keyring.status')).toMatchObject({ state: 'unlocked' });
  });

  test('the vault, the trust store and the permissions are out of a content script’s reach', async () => {
    const stored = await wallet.evaluate(async () => {
      const opened = indexedDB.open('sextant');
      await new Promise((resolve) => opened.addEventListener('success', resolve));
      const keys = opened.result.transaction('records').objectStore('records').getAllKeys();
      await new Promise((resolve) => keys.addEventListener('success', resolve));
      return [...keys.result, ...Object.keys(await chrome.storage.session.get(null))].join(' ');
    });
    for (const record of [/\bvault /, /trust/, /sites/, /vault-session/]) expect(`${stored} `).toMatch(record);
    expect(await probe(hostile, 'storage')).toEqual({ local: {}, sync: {}, session: 'refused', databases: [] });
    const load = (url: string) =>
      fetch(url).then(
        () => 'loaded',
        () => 'refused',
      );
    expect(await hostile.evaluate(load, `${browser.origin}/wallet.html`)).toBe('refused');
  });

  test('a site cannot pose as another, nor learn the address or its changes without permission', async () => {
    const posing = { ...getKey, origin: connected.url, sender: { origin: connected.url } };
    const reply = probe(hostile, 'port', posing);
    await answer(browser, `${stranger.url} wants to connect`, 'Reject');
    expect(await reply).toEqual({ error: 'Request rejected' });

    // A connected page does not act on what another window posts to it.
    const relayed = await friendly.evaluate(
      async (request) => {
        const frame = document.body.appendChild(document.createElement('iframe')).contentWindow as typeof window;
        const answered: string[] = [];
        addEventListener('message', ({ data }) => data.type === 'proxy-request-response' && answered.push(data.id));
        frame.eval(`parent.postMessage(${JSON.stringify({ ...request, id: 'frame' })}, '*')`);
        postMessage({ ...request, id: 'own' }, '/');
        while (!answered.includes('own')) await sextant.disable('unused-1');
        return answered;
      },
      { type: 'proxy-request', ...getKey },
    );
    expect(relayed).toEqual(['own']);

    const changes = (page: Page) => page.evaluate(() => Reflect.get(window, 'changes') ?? 0);
    for (const page of [hostile, friendly]) {
      await page.evaluate(() => {
        addEventListener('keplr_keystorechange', () => Reflect.set(window, 'changes', 1));
        return sextant.disable('unused-1');
      });
    }
    const { selected } = (await wallet.call('keyring.status')) as { selected: { id: string } };
    await wallet.call('keyring.rename', { id: selected.id, name: 'Savings' });
    await expect.poll(() => changes(friendly)).toBe(1);
    await hostile.evaluate(() => sextant.disable('unused-1'));
    expect(await changes(hostile)).toBe(0);
  });

  test('frames and opaque origins are refused, even those of a connected site', async () => {
    const framing = await browser.open(`${connected.url}/framing`);
    expect(await probe(framing, 'port', getKey)).toMatchObject({ return: { bech32Address: account.address } });
    expect(await framing.evaluate(() => ['sextant', 'keplr'].filter((global) => global in (frames[0] ?? {})))).toEqual(
      [],
    );
    expect(await probe(framing, 'port', getKey, true)).toEqual(NO_SITE);

    const sandboxed = await browser.open(`${connected.url}/sandboxed`);
    expect(await sandboxed.evaluate(() => origin)).toBe('null');
    // Firefox runs no content script there at all.
    const hasProvider = await sandboxed.evaluate(() => 'sextant' in window);
    expect(hasProvider ? await (await askForAddress(sandboxed))() : name).toEqual(hasProvider ? NO_SITE : 'firefox');
  });

  test('1,000 requests at once leave one window, a short queue and a wallet that works', async () => {
    await friendly.evaluate(
      ([id, signer]) => {
        const errors: Record<string, number> = {};
        Reflect.set(window, 'errors', errors);
        for (let at = 0; at < 1000; at++) {
          sextant.signArbitrary(id, signer, `Number ${at}`).catch(({ message }) => {
            errors[message] = (errors[message] ?? 0) + 1;
          });
        }
      },
      [chainId, account.address] as const,
    );
    const errors = () => friendly.evaluate(() => Reflect.get(window, 'errors'));
    await expect.poll(errors, { timeout: 150_000 }).toEqual({ 'Too many requests': 990 });
    const approval = await windowSaying(browser, '1 of 10 requests');
    expect(await browser.pages(/#\/approval$/)).toHaveLength(1);
    expect(await wallet.call('sites.list')).toMatchObject([{ origin: connected.url }]);
    await approval.click('button', 'Reject all');
    await expect.poll(errors).toEqual({ 'Too many requests': 990, 'Request rejected': 10 });
    await windowCloses(browser);
  });

  test('a request of 100 MB is refused, through either entrance, and the next one is answered', async () => {
    const tooLarge = { error: 'Request too large' };
    const refusals = await friendly.evaluate(
      async ([id, signer]) => {
        const asObject = await sextant.signArbitrary(id, signer, new Uint8Array(100e6)).catch((error) => error.message);
        postMessage({ type: 'proxy-request', id: 'large', method: 'getKey', args: ['x'.repeat(100e6)] }, '/');
        const asProxy = await new Promise((resolve) =>
          addEventListener('message', ({ data }) => data.id === 'large' && data.result && resolve(data.result)),
        );
        return [{ error: asObject }, asProxy];
      },
      [chainId, account.address] as const,
    );
    expect(refusals).toEqual([tooLarge, tooLarge]);
    // Past the relay, the background has the same limit.
    expect(await probe(friendly, 'port', { method: 'getKey', args: ['x'.repeat(3e6)] })).toEqual(tooLarge);
    expect(await (await askForAddress(friendly))()).toEqual({ value: account.address });
  });
});
