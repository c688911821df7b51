import type { Params } from '../../background/api.ts';
import { call } from '../client.ts';
import { navigate } from '../router.ts';

/**
 * Leads the selected account's messages through the fee, the review, the queue and the result. `title` heads the
 * review. With `max`, the one message, a send or a transfer, carries all of its token that the fee leaves.
 */
export async function startTransaction(job: Params<'send.begin'>): Promise<void> {
  navigate('/confirm', { id: await call('send.begin', job) });
}

/** Shows how a queued transaction is getting on, in place of the current screen. */
export function showSent({ chainId, address, hash }: { chainId: string; address: string; hash: string }): void {
  navigate('/sent', { chainId, address, hash }, { replace: true });
}
