import { expect, vi } from 'vitest';
import { TEST_PHRASE } from '../../../core/keys/testing/signers.ts';
import { CHAIN } from '../../../core/tx/review/testing/samples.ts';
import { joinFrame, splitFrame } from '../../../shared/page-wire.ts';
import { browser } from '../../keyring/testing/browser.ts';

// The first start has to load the whole background.
vi.setConfig({ hookTimeout: 120_000 });

type Listener = (value: never) => unknown;

function eventOf() {
  const listeners: Listener[] = [];
  return {
    listeners,
    addListener: (listener: Listener) => listeners.push(listener),
    fire: (value?: unknown) => Promise.all(listeners.map((listener) => listener(value as never))),
  };
}

const onConnect = eventOf();
const onRemoved = eventOf();
let lastId = 0;

/** What the background has opened. */
export const opened = { windows: new Set<number>(), tabs: [] as string[] };
export const fetched = vi.fn();
vi.stubGlobal('fetch', fetched);

Object.assign(chrome.runtime, {
  onConnect,
  getPlatformInfo: async () => ({}),
  getURL: (path: string) => `wallet://${path}`,
});
Object.assign(chrome, {
  tabs: { create: async ({ url }: { url: string }) => opened.tabs.push(url), query: async () => [] },
  windows: {
    onRemoved,
    getLastFocused: async () => ({}),
    create: async () => ({ id: opened.windows.add(++lastId) && lastId }),
    get: async (id: number) => (opened.windows.has(id) ? {} : Promise.reject(new Error('No such window'))),
    update: (id: number) => chrome.windows.get(id),
    remove: async (id: number) => void (opened.windows.delete(id) && onRemoved.fire(id)),
  },
});

let routes: Record<string, { handle(params: unknown): Promise<unknown> }> = {};

/** A wallet-only route. */
// biome-ignore lint/suspicious/noExplicitAny: a test asserts what it needs of the result
export const call = (name: string, params?: unknown): Promise<any> => routes[name]?.handle(params) as Promise<unknown>;

/** Starts the background afresh, with nothing in its memory and all in its storage. */
export async function startBackground(): Promise<void> {
  vi.clearAllTimers();
  vi.resetModules();
  onConnect.listeners.length = onRemoved.listeners.length = 0;
  Object.assign((await import('../../../core/keys/vault.ts')).KDF_COST, { memoryKib: 32, passes: 1 });
  routes = {
    ...(await import('../../keyring/routes.ts')).keyringRoutes,
    ...(await import('../../chains/routes.ts')).chainsRoutes,
    ...(await import('../../approvals/routes.ts')).approvalsRoutes,
    ...(await import('../../review/routes.ts')).reviewRoutes,
    ...(await import('../../approvals/site-routes.ts')).sitesRoutes,
    ...(await import('../../signing/routes.ts')).signingRoutes,
    ...(await import('../../send/routes.ts')).sendRoutes,
    ...(await import('../../transactions/routes.ts')).transactionsRoutes,
  };
  (await import('../listen.ts')).listenToPages();
}

export const PASSWORD = 'correct horse';
export const SITE = 'https://app.example';

/** A new profile, whose wallet holds the test phrase and the sample chain. */
export async function newWallet(): Promise<void> {
  await browser.newProfile();
  opened.windows.clear();
  opened.tabs.length = 0;
  await startBackground();
  await call('keyring.create', { password: PASSWORD, source: { kind: 'phrase', phrase: TEST_PHRASE } });
  await call('chains.add', { chain: CHAIN });
}

// biome-ignore lint/suspicious/noExplicitAny: as above
export type Reply = { return?: any; error?: string };

/** The relay's end of a port. */
export function openPage(origin = SITE, sender: object = {}) {
  const [onMessage, onDisconnect] = [eventOf(), eventOf()];
  const waiting = new Map<string, (reply: Reply) => void>();
  const port = {
    name: 'page',
    sender: { origin, frameId: 0, tab: { id: 1 }, ...sender },
    onMessage,
    onDisconnect,
    disconnect: vi.fn(),
    postMessage(frame: string) {
      const [id, body] = splitFrame(frame);
      waiting.get(id)?.(JSON.parse(body));
    },
  };
  onConnect.fire(port);
  /** It does not confirm the reply, as if the background had stopped before it arrived. */
  const send = (id: string, body: string) =>
    new Promise<Reply>((resolve) => {
      waiting.set(id, resolve);
      onMessage.fire(joinFrame(id, body));
    });
  return {
    port,
    send,
    close: () => onDisconnect.fire(),
    async ask(method: string, ...args: unknown[]): Promise<Reply> {
      const id = `${++lastId}`;
      const reply = await send(id, JSON.stringify({ method, args }));
      await onMessage.fire(joinFrame(id, ''));
      return reply;
    },
  };
}

/** The first request that waits, once this many do. */
export const shown = (waiting = 1) =>
  vi.waitFor(
    async () => {
      const next = await call('approvals.next');
      expect(next?.waiting).toBe(waiting);
      return next;
    },
    { timeout: 30_000, interval: 2 },
  );

export async function approved(asked: Promise<Reply>): Promise<Reply> {
  await call('approvals.approve', { id: (await shown()).id });
  return asked;
}
