import type { Params } from '../../background/api.ts';
import { call } from '../client.ts';
import { navigate } from '../router.ts';

let started: { id: string; onQueued: (() => void) | undefined } | undefined;

/**
 * Leads the selected account's messages through the fee, the review, the queue and the result. `title` heads the
 * review. With `max`, the one message, a send or a transfer, carries all of its token that the fee leaves.
 * `onQueued` runs once the user has confirmed it, if this page is still open.
 */
export async function startTransaction(job: Params<'send.begin'>, onQueued?: () => void): Promise<void> {
  started = { id: await call('send.begin', job), onQueued };
  navigate('/confirm', { id: started.id });
}

export function reportQueued(id: string): void {
  if (started?.id === id) started.onQueued?.();
}

/** Shows how a queued transaction is getting on, in place of the current screen. */
export function showSent({ chainId, address, hash }: { chainId: string; address: string; hash: string }): void {
  navigate('/sent', { chainId, address, hash }, { replace: true });
}
