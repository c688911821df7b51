import { CHANGES_CHANNEL } from './api.ts';

const listeners = new Map<string, (() => void)[]>();

/** Tells the wallet's open pages, and the rest of the background, that something changed. Stored records call it. */
export function announce(topic: string): void {
  const channel = new BroadcastChannel(CHANGES_CHANNEL);
  channel.postMessage(topic);
  channel.close();
  for (const listener of listeners.get(topic) ?? []) listener();
}

export function onChange(topic: string, listener: () => void): void {
  listeners.set(topic, [...(listeners.get(topic) ?? []), listener]);
}
