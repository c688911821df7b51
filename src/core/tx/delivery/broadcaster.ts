import { fromHex } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { type FailureCode, isFault } from '../../fault.ts';
import { type Clock, DAY, MINUTE, SECOND } from '../../time.ts';
import { findEnding, progressOf } from './ending.ts';
import { type BroadcastMode, offer } from './offer.ts';
import { isPending, type PendingTx, type Progress } from './pending-tx.ts';
import { readSequenceStatuses } from './sequence.ts';

/** A node that restarts forgets its mempool, and a bad one may take a transaction and tell no one. */
export const OFFER_AGAIN_AFTER = 10n * SECOND;
/** A transaction from elsewhere may have no time limit. It is pushed for this long, and watched for the next. */
export const OFFER_UNLIMITED_FOR = 10n * MINUTE;
export const WATCH_UNLIMITED_FOR = DAY;

const HISTORY_GONE: FailureCode[] = ['pruned', 'height-too-old'];

/** The state will show how it ended, so a node without an index is no trouble to report. */
function withoutIndex(error: unknown): undefined {
  if (!isFault(error, 'no-index')) throw error;
}

/** One account's transactions, in durable storage. */
export interface Outbox {
  pendingTxs(): Promise<PendingTx[]>;
  record(news: Map<PendingTx, Progress>): Promise<void>;
}

/** Carries one account's transactions to a proven end. It never signs, and all that matters is in the outbox. */
export class Broadcaster {
  /** By hash, the last height at which each one's sequence was proven open. Its end lies in the blocks after that. */
  #openAt = new Map<string, bigint>();
  #lastOffer: { at: bigint; nodes: string[] } | undefined;

  constructor(
    private readonly outbox: Outbox,
    private readonly clock: Clock,
  ) {}

  async handOver(
    client: ChainClient,
    pendingTxs: PendingTx[],
    mode: BroadcastMode = 'sync',
    avoid: string[] = [],
  ): Promise<void> {
    const verdicts = await offer(client.pool, pendingTxs, { mode, avoid });
    const nodes = [...verdicts.values()].flatMap((verdict) => (verdict.stage === 'sent' ? [verdict.node] : []));
    this.#lastOffer = { at: this.clock.now(), nodes };
    await this.outbox.record(verdicts);
  }

  /** Proves what has become of each pending transaction, and offers again those that need it. */
  async round(client: ChainClient): Promise<void> {
    const pending = (await this.outbox.pendingTxs()).filter(isPending);
    const address = pending[0]?.address;
    if (!address) return;
    const { value, basis } = await readSequenceStatuses(client, address, pending);
    const open = pending.filter((_, index) => value.statuses[index] === 'open');
    const seenOpen = (each: PendingTx): bigint =>
      basis.kind === 'proven' && open.includes(each) ? basis.height : (this.#openAt.get(each.hash) ?? each.since);
    this.#openAt = new Map(pending.map((each) => [each.hash, seenOpen(each)]));

    const settle = async (): Promise<void> => {
      const failures: unknown[] = [];
      for (const [index, pendingTx] of pending.entries()) {
        const status = value.statuses[index] ?? 'open';
        if (status === 'open') continue;
        // Only what lies below the closed state can bound the search, whatever root it was read under.
        const openAt = seenOpen(pendingTx) < basis.height ? seenOpen(pendingTx) : pendingTx.since;
        const ending = await findEnding(client, pendingTx, { status, basis }, openAt).catch((error: unknown) => {
          if (isFault(error, ...HISTORY_GONE)) return { stage: 'unknown' } as const;
          failures.push(error);
        });
        if (ending) await this.outbox.record(new Map([[pendingTx, ending]]));
      }
      if (failures.length) throw failures[0];
    };
    const steps = await Promise.allSettled([
      settle(),
      this.#watch(client, open, value.sequence),
      this.#push(client, open),
    ]);
    for (const step of steps) if (step.status === 'rejected') throw step.reason;
  }

  /** Inclusion can be proven one block before the state shows it. Only the next in line is worth asking about. */
  async #watch(client: ChainClient, open: PendingTx[], sequence: bigint): Promise<void> {
    const news = new Map<PendingTx, Progress>();
    const next = open.find(
      (pendingTx) => pendingTx.progress.stage === 'sent' && (pendingTx.sequence ?? sequence) === sequence,
    );
    const found = next && (await client.receipt(fromHex(next.hash), { key: next.address }).catch(withoutIndex));
    if (next && found) {
      // Until the state shows that its sequence is used, only a proven success is an ending.
      const succeeded = found.value.outcome?.code === 0 && found.basis.kind === 'proven';
      news.set(next, progressOf(succeeded ? found.value : { ...found.value, outcome: undefined }, found.basis));
    }
    for (const pendingTx of open)
      if (this.#outlived(pendingTx, WATCH_UNLIMITED_FOR)) news.set(pendingTx, { stage: 'unknown' });
    await this.outbox.record(news);
  }

  /** A refused transaction is not offered again: its sender has been told, and may not want it any more. */
  async #push(client: ChainClient, open: PendingTx[]): Promise<void> {
    const waiting = open.filter(
      (pendingTx) =>
        ['signed', 'sent'].includes(pendingTx.progress.stage) && !this.#outlived(pendingTx, OFFER_UNLIMITED_FOR),
    );
    const overdue = !this.#lastOffer || this.clock.now() - this.#lastOffer.at >= OFFER_AGAIN_AFTER;
    if (waiting.some(({ progress }) => overdue || progress.stage === 'signed')) {
      await this.handOver(client, waiting, 'sync', overdue ? this.#lastOffer?.nodes : []);
    }
  }

  #outlived({ timeoutHeight, timeoutTime, queuedAt }: PendingTx, span: bigint): boolean {
    return timeoutHeight === undefined && timeoutTime === undefined && this.clock.now() - queuedAt > span;
  }
}
