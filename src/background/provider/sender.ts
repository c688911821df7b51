import type { Runtime } from 'webextension-polyfill';

const LOOPBACK = ['localhost', '127.0.0.1'];

/**
 * The site behind a port, from what the browser says of it and never from what the page says. Frames, opaque origins
 * and plain `http` away from this machine are no site.
 */
export function originOf(sender: Runtime.MessageSender | undefined): string | undefined {
  const { origin = '', frameId, tab, documentLifecycle = 'active' } = sender ?? {};
  if (tab?.id === undefined || frameId !== 0 || documentLifecycle !== 'active' || !URL.canParse(origin)) return;
  const url = new URL(origin);
  const isSecure = url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.includes(url.hostname));
  return isSecure ? url.origin : undefined;
}
