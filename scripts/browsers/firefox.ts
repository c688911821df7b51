import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer, { type Browser, type KeyInput, type Page } from 'puppeteer-core';
import { ignore } from '../../src/core/promises.ts';
import { type Engine, type EngineOptions, memoize, type Tab } from './engine.ts';

/** Firefox draws a random one for each installation unless it is given one. */
const UUID = '5e87a470-0000-4000-8000-000000000118';

const LOOPBACK_ONLY = {
  // Addresses and `localhost` need no look-up, so they still work.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'browser.region.network.url': '',
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
};

interface Bidi {
  send(method: string, params: object): Promise<{ result: unknown }>;
}

/** Runs a function body in the browser's own window, where add-ons and preferences can be reached. */
async function privileged(browser: Browser, body: string): Promise<unknown> {
  const bidi = (browser as unknown as { connection: Bidi }).connection;
  const tree = await bidi.send('browsingContext.getTree', { 'moz:scope': 'chrome', maxDepth: 0 });
  const [window] = (tree.result as { contexts: { context: string }[] }).contexts;
  const { result } = await bidi.send('script.evaluate', {
    expression: `(async () => { ${body} })().then((value) => JSON.stringify(value ?? null))`,
    target: { context: window?.context },
    awaitPromise: true,
  });
  const reply = result as { result?: { value: string }; exceptionDetails?: { text: string } };
  if (!reply.result) throw new Error(`Firefox refused a command: ${reply.exceptionDetails?.text}`);
  return JSON.parse(reply.result.value);
}

function tabOf(page: Page): Tab {
  return {
    run: (source) => page.evaluate(source),
    focus: () => page.bringToFront(),
    click: (x, y) => page.mouse.click(x, y),
    insertText: (text) => page.keyboard.type(text),
    press: (key) => page.keyboard.press(key as KeyInput),
    resize: (width, height) => page.setViewport({ width, height }),
    async useScheme(scheme) {
      const override = scheme === 'dark' ? 0 : 1;
      await privileged(
        page.browser(),
        `Services.prefs.setIntPref('layout.css.prefers-color-scheme.content-override', ${override});`,
      );
    },
    screenshot: () => page.screenshot(),
    // Firefox sends no event when an extension's window closes.
    isClosed: async () =>
      page.isClosed() || page.evaluate('false').then(Boolean, (error) => /no such frame/.test(`${error}`)),
    close: () => page.close(),
  };
}

export async function launchFirefox(options: EngineOptions): Promise<Engine> {
  const { program, extension, profile, downloads, headless, others = {} } = options;
  const id: string = JSON.parse(readFileSync(join(extension, 'manifest.json'), 'utf8')).browser_specific_settings.gecko
    .id;
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: program,
    userDataDir: profile,
    headless,
    defaultViewport: null,
    timeout: 120_000,
    handleSIGINT: false,
    handleSIGTERM: false,
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {
      ...LOOPBACK_ONLY,
      'extensions.webextensions.uuids': JSON.stringify({ [id]: UUID }),
      // An unsigned add-on is removed when Firefox closes. Its data must outlive that, as an installed one's does.
      'extensions.webextensions.keepStorageOnUninstall': true,
      'extensions.webextensions.keepUuidOnUninstall': true,
      ...(headless && { 'ui.prefersReducedMotion': 1 }),
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  });
  const closed = new Promise<void>((resolve) => browser.once('disconnected', () => resolve()));
  const origin = `moz-extension://${UUID}`;
  await privileged(
    browser,
    `const requests = (window.backgroundRequests = []);
    Services.obs.addObserver((subject) => {
      const { loadInfo, URI } = subject.QueryInterface(Ci.nsIHttpChannel);
      if (loadInfo.loadingPrincipal?.spec === '${origin}/_generated_background_page.html') requests.push(URI.spec);
    }, 'http-on-modify-request');`,
  );
  for (const folder of [others.before, extension, others.after]) if (folder) await browser.installExtension(folder);
  const tab = memoize(tabOf);
  const addon = `WebExtensionPolicy.getByID(${JSON.stringify(id)}).extension`;

  return {
    origin,
    async newTab(url) {
      const page = await browser.newPage();
      // Firefox reports no load event for an extension's page, so the driver asks the page itself.
      const loading = page.goto(url, { timeout: 0 });
      if (url.startsWith(origin)) loading.catch(ignore);
      else await loading;
      return tab(page);
    },
    tabs: async () => (await browser.pages()).map(tab),
    async stopBackground() {
      await privileged(browser, `await ${addon}.terminateBackground({ disableResetIdleForTest: true });`);
    },
    backgroundRequests: async () => (await privileged(browser, 'return window.backgroundRequests;')) as string[],
    closed,
    close: () => browser.close(),
  };
}
