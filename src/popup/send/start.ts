import type { Params } from '../../background/api.ts';
import { call } from '../client.ts';
import { navigate } from '../router.ts';
import { toast } from '../ui/index.ts';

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

/** Leads through one transaction after another, each with its own review. Leaving one drops those after it. */
export function startInParts(
  job: Pick<Params<'send.begin'>, 'chainId' | 'title' | 'about'>,
  parts: Params<'send.begin'>['messages'][],
): Promise<void> {
  const start = (at: number): Promise<void> => {
    const title = parts.length > 1 ? `${job.title}, ${at + 1} of ${parts.length}` : job.title;
    const next = (): void => void start(at + 1).catch(() => toast(`Part ${at + 2} could not be opened`));
    return startTransaction({ ...job, title, messages: parts[at] ?? [] }, at + 1 < parts.length ? next : undefined);
  };
  return start(0);
}

export function reportQueued(id: string): void {
  if (started?.id === id) started.onQueued?.();
}

/** Shows how a queued transaction is getting on, in place of the current screen. */
export function showSent({ chainId, address, hash }: { chainId: string; address: string; hash: string }): void {
  navigate('/sent', { chainId, address, hash }, { replace: true });
}
