import 'fake-indexeddb/auto';
import { KDF_COST } from '../../../core/keys/vault.ts';
import { database } from '../../database.ts';

// The real cost is tested with the cipher, and in the browsers.
Object.assign(KDF_COST, { memoryKib: 32, passes: 1 });

function eventOf<T>() {
  const listeners: ((value: T) => unknown)[] = [];
  return {
    addListener: (listener: (value: T) => unknown) => listeners.push(listener),
    fire: (value: T) => Promise.all(listeners.map((listener) => listener(value))),
  };
}

/** As much of a browser as the keyring uses. */
export const browser = {
  session: new Map<string, string>(),
  alarms: new Map<string, { when: number }>(),
  onAlarm: eventOf<{ name: string }>(),
  onScreen: eventOf<string>(),
  async newProfile() {
    this.session.clear();
    this.alarms.clear();
    for (const store of ['records', 'views'] as const) await (await database()).clear(store);
  },
};

Object.assign(chrome, {
  storage: {
    session: {
      get: async () => Object.fromEntries(browser.session),
      set: async (items: Record<string, string>) => {
        for (const [key, value] of Object.entries(items)) browser.session.set(key, value);
      },
      remove: async (key: string) => void browser.session.delete(key),
    },
  },
  alarms: {
    create: async (name: string, alarm: { when: number }) => void browser.alarms.set(name, alarm),
    get: async (name: string) => browser.alarms.get(name),
    clear: async (name: string) => browser.alarms.delete(name),
    onAlarm: browser.onAlarm,
  },
  runtime: { ...chrome.runtime, onInstalled: eventOf(), onStartup: eventOf() },
  idle: { onStateChanged: browser.onScreen },
});
