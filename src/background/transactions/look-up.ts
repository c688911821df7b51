import type { Chain } from '../../core/chains/index.ts';
import type { ChainClient } from '../../core/client.ts';
import { Fault } from '../../core/fault.ts';
import { keyedMutex } from '../../core/promises.ts';
import type { Basis } from '../../core/proofs/index.ts';
import { standingOf } from '../../core/standing.ts';
import { readAccount } from '../../core/state/index.ts';
import { MINUTE, systemClock } from '../../core/time.ts';
import { readTx } from '../../core/tx/content.ts';
import type { Progress } from '../../core/tx/delivery/index.ts';
import { nextSequence } from '../../core/tx/delivery/pending-tx.ts';
import { readSequenceStatuses, termsFor } from '../../core/tx/delivery/sequence.ts';
import { findFate } from '../../core/tx/history/fate.ts';
import { prefixOf } from '../../core/tx/messages/checks.ts';
import { requiredSigners, withFacts } from '../../core/tx/signing/signers.ts';
import { encodeWire } from '../../core/wire.ts';
import { clientFor } from '../chains/index.ts';
import { recentEntriesOf } from '../outbox/outbox.ts';
import {
  allSavedTxs,
  assertOnline,
  changeSavedTx,
  loadSavedTx,
  type SavedTx,
  slotOf,
  withSequenceRecord,
} from './saved.ts';
import { progressOfSavedTx } from './status.ts';

/** A search that found nothing took many reads, so it is not made again at every refresh. */
const SEARCH_AGAIN_AFTER = 2n * MINUTE;

const searchedAt = new Map<string, bigint>();
const exclusively = keyedMutex();

export interface LookUp {
  /** Of the signers that the chain knows. */
  sequences: { address: string; sequence: bigint }[];
  basis: Basis;
}

const ifChanged = (before: SavedTx, after: SavedTx): SavedTx =>
  encodeWire(before) === encodeWire(after) ? before : after;

/** Proves the signers' accounts. Their numbers and keys never change, so those are kept with the transaction. */
async function lookUpSigners(client: ChainClient, id: string, savedTx: SavedTx): Promise<LookUp> {
  const { chain } = client;
  const required = requiredSigners(chain, savedTx).map(({ address }) => address);
  const addresses = required.filter((address) => prefixOf(address) === chain.prefix);
  const { value, basis } = await client.read(
    (state) => Promise.all(addresses.map((each) => readAccount(state, each))),
    { key: addresses[0] },
  );
  const accounts = value.filter((account) => account !== undefined);
  const facts = accounts.map(({ address, accountNumber, publicKey }) => ({ address, accountNumber, publicKey }));

  // A file with no sequence takes one now, and keeps it. If it followed the chain's, it would look new once it was paid.
  const first = accounts.find(({ address }) => address === required[0]);
  const queued = first ? await recentEntriesOf({ chainId: chain.id, address: first.address }).catch(() => []) : [];
  const taken = first ? [{ address: first.address, sequence: nextSequence(first.sequence, queued) }] : [];
  await changeSavedTx(id, (current) =>
    ifChanged(current, withFacts(current, [...facts, ...(slotOf(chain, current) ? [] : taken)])),
  );
  return { sequences: accounts.map(({ address, sequence }) => ({ address, sequence })), basis };
}

const isProven = (progress: Progress | undefined): boolean =>
  !!progress && 'basis' in progress && standingOf(progress.basis) === 'proven';

/** An ending rests on the root of trust of its day. A later proof that the sequence is open overrules it. */
const isOverruled = (ending: Progress, open: Basis): boolean =>
  !('basis' in ending && isProven(ending)) || open.height >= ending.basis.height;

/** Finds out what became of each sequence that the transaction has held, and keeps the answer. */
async function traceSequences(client: ChainClient, id: string, again: boolean): Promise<void> {
  const { savedTx, chain } = await loadSavedTx(id);
  const slot = slotOf(chain, savedTx);
  if (!slot) return;
  const content = readTx(savedTx.tx, chain);
  const { turns } = withSequenceRecord(savedTx, { nonce: slot.nonce });
  const all = turns.map((record) => ({ ...record, terms: termsFor(content, slot.address, record.nonce) }));
  const { value, basis } = await readSequenceStatuses(
    client,
    slot.address,
    all.map(({ terms }) => terms),
  );
  for (const [at, { nonce, ending, terms }] of all.entries()) {
    const keep = (found: Progress | undefined): Promise<void> =>
      changeSavedTx(id, (current) => ifChanged(current, withSequenceRecord(current, { nonce, ending: found })));
    const status = value.statuses[at] ?? 'open';
    if (status === 'open') {
      if (ending && isOverruled(ending, basis)) await keep(undefined);
      continue;
    }
    const key = `${id} ${nonce}`;
    const isRecent = systemClock.now() - (searchedAt.get(key) ?? 0n) < SEARCH_AGAIN_AFTER;
    if (isProven(ending) || (ending && isRecent && !again)) continue;
    const found = await findFate(client, { content, terms }, { status, basis });
    searchedAt.set(key, systemClock.now());
    if (!ending || found.stage !== 'unknown') await keep(found);
  }
}

/** With `again`, it also searches for a result that it has just failed to find. */
export function lookUp(id: string, again = false): Promise<LookUp> {
  return exclusively(id, async () => {
    const { savedTx, chain } = await loadSavedTx(id);
    assertOnline(savedTx);
    const client = await clientFor(chain.id);
    const found = await lookUpSigners(client, id, savedTx);
    await traceSequences(client, id, again);
    return found;
  });
}

async function isSettled(chain: Chain, savedTx: SavedTx): Promise<boolean> {
  const { progress, ended } = await progressOfSavedTx(chain, savedTx);
  return ended && isProven(progress);
}

/** Brings the list up to date. Gives how many of its transactions could not be checked. */
export async function lookUpAll(): Promise<{ unchecked: number }> {
  let unchecked = 0;
  for (const { id, savedTx: stored } of await allSavedTxs()) {
    if (!stored || stored.offline) continue;
    try {
      const { savedTx, chain, enabled } = await loadSavedTx(id);
      if (enabled && !(await isSettled(chain, savedTx))) await lookUp(id);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.code !== 'no-transaction') unchecked++;
    }
  }
  return { unchecked };
}
