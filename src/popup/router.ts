import { signal } from '@preact/signals';
import type { LucideIcon } from 'lucide-preact';
import type { ComponentType } from 'preact';
import browser from 'webextension-polyfill';

export type ScreenParams = Record<string, string | undefined>;
export interface ScreenProps {
  params: ScreenParams;
}

export interface ScreenEntry {
  path: string;
  component: ComponentType<ScreenProps>;
  /** Shown even with no wallet, or a locked one. */
  ungated?: boolean;
  /** Gives it a row in Settings. */
  settings?: { group: 'Wallet' | 'Networks' | 'Tools'; label: string; detail: string; icon: LucideIcon };
}

/** The toolbar's popup closes on any click outside it, and when a file picker or a permission prompt opens. */
export const inToolbarPopup = location.search === '?popup';

function readPlace(): { path: string; params: ScreenParams; key: string } {
  const [path = '', query] = location.hash.slice(1).split('?');
  return { path: path || '/', params: Object.fromEntries(new URLSearchParams(query)), key: location.hash };
}

export const place = signal(readPlace());
window.addEventListener('hashchange', () => {
  place.value = readPlace();
});

export function href(path: string, params: ScreenParams = {}): string {
  const given = Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length ? `#${path}?${new URLSearchParams(given)}` : `#${path}`;
}

const depth = (): number => (history.state as { depth?: number } | null)?.depth ?? 0;

/** Params are part of the page's address, which the browser may save: never put a secret in one. */
export function navigate(path: string, params?: ScreenParams, { replace = false } = {}): void {
  if (replace) history.replaceState({ depth: depth() }, '', href(path, params));
  else history.pushState({ depth: depth() + 1 }, '', href(path, params));
  place.value = readPlace();
}

export const goHome = (): void => navigate('/', {}, { replace: true });

export const lastTab = { path: '/' };

/** Ends a task on the tab that it began on. */
export const goToLastTab = (): void => navigate(lastTab.path, {}, { replace: true });

/** To the screen before, or home where this one was opened directly. */
export function goBack(): void {
  if (depth() > 0) history.back();
  else goHome();
}

export async function openInTab(path: string, params?: ScreenParams): Promise<void> {
  await browser.tabs.create({ url: browser.runtime.getURL('wallet.html') + href(path, params) });
  if (inToolbarPopup) window.close();
}
