import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { type BrowserContext, chromium, type Page } from 'playwright-core';
import { type Engine, type EngineOptions, memoize, type Tab } from './engine.ts';
import { until } from './until.ts';

export const LOOPBACK_ONLY = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-quic',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost, EXCLUDE 127.0.0.1',
];

const filming = (file: string): string[] => [
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
  `--use-file-for-fake-video-capture=${file}`,
];

function tabOf(page: Page): Tab {
  return {
    run: (source) => page.evaluate(source),
    focus: () => page.bringToFront(),
    click: (x, y) => page.mouse.click(x, y),
    insertText: (text) => page.keyboard.insertText(text),
    press: (key) => page.keyboard.press(key),
    resize: (width, height) => page.setViewportSize({ width, height }),
    useScheme: (colorScheme) => page.emulateMedia({ colorScheme }),
    screenshot: () => page.screenshot({ animations: 'disabled' }),
    async audit() {
      // Loading axe costs more than running it, and the builder would do so twice for each audit.
      const loaded = (await page.evaluate('!!window.axe')) ? { axeSource: ';' } : {};
      const { violations } = await new AxeBuilder({ page, ...loaded }).setLegacyMode().analyze();
      return violations.flatMap(({ id, help, nodes }) => nodes.map(({ html }) => `${id}: ${help}: ${html}`));
    },
    isClosed: async () => page.isClosed(),
    close: () => page.close(),
  };
}

async function stopWorker(context: BrowserContext): Promise<void> {
  const page = context.pages()[0] ?? (await context.newPage());
  const session = await context.newCDPSession(page);
  let stopped = false;
  session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
    stopped ||= versions.some(({ runningStatus }) => runningStatus === 'stopped');
  });
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  await until(
    () => stopped,
    () => 'The background worker did not stop.',
  );
  await session.detach();
}

export async function launchChromium(options: EngineOptions): Promise<Engine> {
  const { program, extension, profile, downloads, headless, camera, others = {} } = options;
  const folders = [extension, ...Object.values(others)].join(',');
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: program,
    headless,
    // A window on a real screen follows its own size and the system's theme.
    ...(!headless && { viewport: null, colorScheme: null, chromiumSandbox: process.getuid?.() !== 0 }),
    // With no graphics card, a spinner takes much of a core.
    ...(headless && { reducedMotion: 'reduce' }),
    handleSIGINT: false,
    handleSIGTERM: false,
    ignoreDefaultArgs: ['--disable-extensions'],
    args: [
      `--disable-extensions-except=${folders}`,
      `--load-extension=${folders}`,
      ...LOOPBACK_ONLY,
      ...(camera ? filming(camera) : []),
    ],
  });
  const closed = new Promise<void>((resolve) => context.once('close', () => resolve()));
  const requests: string[] = [];
  context.on('request', (request) => {
    if (request.serviceWorker() && request.url().startsWith('http')) requests.push(request.url());
  });
  context.on('page', (page) =>
    page.on('download', (download) => download.saveAs(join(downloads, download.suggestedFilename()))),
  );
  const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker', { timeout: 120_000 }));
  const tab = memoize(tabOf);

  return {
    origin: `chrome-extension://${new URL(worker.url()).host}`,
    async newTab(url) {
      const page = await context.newPage();
      await page.goto(url, { timeout: 120_000 });
      return tab(page);
    },
    tabs: async () => context.pages().map(tab),
    stopBackground: () => stopWorker(context),
    backgroundRequests: async () => [...requests],
    closed,
    close: () => context.close(),
  };
}
