import { IDBFactory } from 'fake-indexeddb';
import { vi } from 'vitest';
import type { Params, Result, RouteName } from '../api.ts';
import { browser } from '../keyring/testing/browser.ts';

/** The whole background as it starts in a new profile that holds `records`. No node answers, and `asked` lists the tries. */
export async function startBackground(records: Record<string, unknown> = {}) {
  const asked: string[] = [];
  const fetch = (url: string) => {
    asked.push(url);
    return Promise.reject(new TypeError('offline'));
  };
  vi.stubGlobal('fetch', fetch);
  vi.stubGlobal('indexedDB', new IDBFactory());
  browser.session.clear();
  vi.resetModules();
  Object.assign((await import('../../core/keys/vault.ts')).KDF_COST, { memoryKib: 32, passes: 1 });
  const opened = await (await import('../database.ts')).database();
  for (const [key, value] of Object.entries(records)) await opened.put('records', value, key);
  const { routes } = await import('../routes.ts');
  // It may repeat a call after its test has ended, which must not be put down to the next test's background.
  Object.assign((await import('../chains/connections.ts')).network, { fetch });
  const call = <N extends RouteName>(name: N, params?: Params<N>) => routes[name].handle(params) as Promise<Result<N>>;
  const under = (prefix: string) => opened.getAll('records', IDBKeyRange.bound(prefix, `${prefix}\uffff`));
  return { call, opened, asked, under };
}
