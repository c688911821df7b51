import { subscribeToAddress } from '../../core/nodes/index.ts';
import { systemClock } from '../../core/time.ts';
import { announce } from '../changes.ts';
import { clientFor, connectionEnd } from './connections.ts';

/** A page that closes says no goodbye, so a watch ends unless a page keeps asking for it. */
const LEASE_MS = 25_000;
/** The readings that an event sets off have begun within this time. */
const NEWS_MS = 2000;

interface Watch {
  address: string;
  stop: AbortController;
  signal: AbortSignal;
  newsAt?: number;
  expiry?: ReturnType<typeof setTimeout>;
}

const watches = new Map<string, Watch>();

/** Whether a transaction has only just become provable, so that nothing but the newest block will show it. */
export const hasNews = (chainId: string): boolean => Date.now() - (watches.get(chainId)?.newsAt ?? 0) < NEWS_MS;

/** For a while, announces `activity/<chainId>` when a transaction of `address` has become provable. */
export async function keepWatching(chainId: string, address: string): Promise<void> {
  const { pool } = await clientFor(chainId);
  let watch = watches.get(chainId);
  clearTimeout(watch?.expiry);
  if (watch?.address !== address || watch.signal.aborted) {
    watch?.stop.abort();
    const stop = new AbortController();
    watch = { address, stop, signal: AbortSignal.any([stop.signal, connectionEnd(chainId)]) };
    watches.set(chainId, watch);
    const started = watch;
    const onActivity = (): void => {
      started.newsAt = Date.now();
      announce(`activity/${chainId}`);
    };
    void subscribeToAddress(
      { pool, address, clock: systemClock, openSocket: (url) => new WebSocket(url), onActivity },
      watch.signal,
    );
  }
  const { stop } = watch;
  watch.expiry = setTimeout(() => stop.abort(), LEASE_MS);
}
