import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type CDPSession, Connection, type ConnectionTransport, type Protocol } from 'puppeteer-core';
import { WebSocket } from 'ws';
import { startService } from '../devnet/processes.ts';
import { LOOPBACK_ONLY } from '../scripts/browsers/chromium.ts';
import type { Tab } from '../scripts/browsers/engine.ts';
import { Page } from '../scripts/browsers/page.ts';
import { until } from '../scripts/browsers/until.ts';
import { ensureBrowser } from '../scripts/browsers.ts';

const QUIET = ['--headless', '--no-sandbox', '--no-first-run', '--password-store=basic', '--disable-dev-shm-usage'];

export interface Chromium {
  /** Opens a file of the extension in a new tab. `script` runs in it before any of its own. */
  open(file: string, script?: string): Promise<{ page: Page; session: CDPSession }>;
  /** Attaches to the running worker for as long as `work` takes. */
  inspectWorker<T>(work: (session: CDPSession) => Promise<T>): Promise<T>;
  stopWorker(): Promise<void>;
  close(): Promise<void>;
}

async function connect(profile: string): Promise<Connection> {
  const file = join(profile, 'DevToolsActivePort');
  const [, port, path] = await until(
    () => existsSync(file) && (/^(\d+)\n(\S+)/.exec(readFileSync(file, 'utf8')) ?? undefined),
    () => 'Chromium did not start.',
  );
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`);
  await once(socket, 'open');
  const transport: ConnectionTransport = { send: (text) => socket.send(text), close: () => socket.close() };
  socket.on('message', (data) => transport.onmessage?.(String(data))).on('close', () => transport.onclose?.());
  return new Connection(socket.url, transport);
}

/** The benchmark runs scripts in a page and closes it, and has no use for its mouse, keys or pictures. */
function pageOf(session: CDPSession, close: () => Promise<void>): Page {
  const tab: Pick<Tab, 'run' | 'isClosed' | 'close'> = {
    async run(expression) {
      const options = { expression, awaitPromise: true, returnByValue: true };
      const { result, exceptionDetails } = await session.send('Runtime.evaluate', options);
      if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
      return result.value;
    },
    isClosed: async () => session.detached,
    close,
  };
  return new Page(tab as Tab);
}

/**
 * Chromium over the bare DevTools protocol. The tests' driver holds each new page and worker until it has attached,
 * and copies every request, which would be timed along with the wallet.
 */
export async function startChromium(extension: string, folder: string): Promise<Chromium> {
  const profile = join(folder, 'profile');
  const own = [`--user-data-dir=${profile}`, `--load-extension=${extension}`, '--remote-debugging-port=0'];
  const service = startService({
    name: 'Chromium',
    command: ensureBrowser('chromium'),
    args: [...QUIET, ...LOOPBACK_ONLY, ...own, 'about:blank'],
    logFile: join(folder, 'chromium.log'),
  });
  const browser = await connect(profile);
  const targets = async (): Promise<Protocol.Target.TargetInfo[]> =>
    (await browser.send('Target.getTargets')).targetInfos;
  const findWorker = async (): Promise<Protocol.Target.TargetInfo | undefined> =>
    (await targets()).find(({ type, url }) => type === 'service_worker' && url.endsWith('/background.js'));
  const worker = (): Promise<Protocol.Target.TargetInfo> => until(findWorker, () => 'The worker is not running.');
  const closeTab = async (targetId: string): Promise<void> => {
    await browser.send('Target.closeTarget', { targetId });
    await until(
      async () => (await targets()).every((target) => target.targetId !== targetId),
      () => 'A tab did not close.',
    );
  };

  async function newTab(): Promise<{ page: Page; session: CDPSession }> {
    const { targetId } = await browser.send('Target.createTarget', { url: 'about:blank' });
    const session = await browser.createSession((await browser.send('Target.getTargetInfo', { targetId })).targetInfo);
    return { page: pageOf(session, () => closeTab(targetId)), session };
  }

  const base = (await worker()).url;
  const welcome = await until(
    async () => (await targets()).find(({ url }) => url.endsWith('#/welcome')),
    () => 'The wallet did not open its first tab.',
  );
  await closeTab(welcome.targetId);
  const control = (await newTab()).session;

  return {
    async open(file, script) {
      const { page, session } = await newTab();
      await session.send('Page.enable');
      if (script) await session.send('Page.addScriptToEvaluateOnNewDocument', { source: script });
      const loaded = new Promise((resolve) => session.once('Page.loadEventFired', resolve));
      await session.send('Page.navigate', { url: new URL(file, base).href });
      await loaded;
      return { page, session };
    },
    async inspectWorker(work) {
      const session = await browser.createSession(await worker());
      return work(session).finally(() => session.detach());
    },
    async stopWorker() {
      await control.send('ServiceWorker.enable');
      await control.send('ServiceWorker.stopAllWorkers');
      await control.send('ServiceWorker.disable');
      await until(
        async () => !(await findWorker()),
        () => 'The worker did not stop.',
      );
    },
    async close() {
      // After a signal, Chromium leaves children behind that are still writing to the profile.
      await browser.send('Browser.close').then(() => service.ended, service.stop);
      browser.dispose();
    },
  };
}
