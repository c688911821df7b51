import * as v from 'valibot';
import browser from 'webextension-polyfill';
import { ignore } from '../../core/promises.ts';
import { storedRecord } from '../storage.ts';

/** The stated size includes the frame and the title bar. */
const SIZE = { width: 400, height: 680 };

const opened = storedRecord({
  name: 'approval-window',
  area: 'session',
  version: 1,
  schema: v.nullable(v.number()),
  initial: () => null,
});

async function create(): Promise<number | null> {
  const options = { url: browser.runtime.getURL('wallet.html#/approval'), type: 'popup', ...SIZE } as const;
  const { top = 0, left = 0, width = SIZE.width } = await browser.windows.getLastFocused().catch(() => ({}) as never);
  // Under the toolbar's button, unless the browser finds that place too far off the screen.
  const created = await browser.windows
    .create({ ...options, top, left: left + width - SIZE.width })
    .catch(() => browser.windows.create(options));
  return created?.id ?? null;
}

/** There is only ever one. */
export async function showWindow({ focus }: { focus: boolean }): Promise<void> {
  await opened.update(async (id) => {
    if (id === null) return create();
    return (focus ? browser.windows.update(id, { focused: true }) : browser.windows.get(id)).then(() => id, create);
  });
}

export async function closeWindowUnless(isNeeded: () => Promise<boolean>): Promise<void> {
  await opened.update(async (id) => {
    if (id === null || (await isNeeded())) return id;
    await browser.windows.remove(id).catch(ignore);
    return null;
  });
}

/** Not called when the wallet closes the window itself. */
export function onUserClosesWindow(listener: () => Promise<void>): void {
  browser.windows.onRemoved.addListener((closed) => {
    opened.update((id) => (id === closed ? listener().then(() => null) : id));
  });
}
