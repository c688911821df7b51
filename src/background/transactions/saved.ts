import * as v from 'valibot';
import { type Chain, ChainIdSchema, parseAddress } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { keyedMutex } from '../../core/promises.ts';
import { systemClock } from '../../core/time.ts';
import { packKey } from '../../core/tx/account-key.ts';
import { readTx } from '../../core/tx/content.ts';
import { PendingTxSchema } from '../../core/tx/delivery/index.ts';
import { addFile, areCopies } from '../../core/tx/files/combine.ts';
import { addressRemarks } from '../../core/tx/review/addresses.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { checkSignatures } from '../../core/tx/signing/check.ts';
import { requiredSigners, withFacts } from '../../core/tx/signing/signers.ts';
import { knownSetup } from '../chains/settings.ts';
import { accountsOn, selectedAccount } from '../keyring/index.ts';
import { TxBytes, text } from '../route.ts';
import { storedFamily } from '../storage.ts';

/** Transactions that are kept while their signatures are collected. */
export const MAX_SAVED_TXS = 50;
const MAX_SIGNERS = 20;
const MAX_SEQUENCES = 100;

export const Uint64 = v.pipe(v.bigint(), v.minValue(0n), v.maxValue(2n ** 64n - 1n));

const few = <S extends v.GenericSchema>(item: S): v.GenericSchema<v.InferOutput<S>[]> =>
  v.pipe(v.array(item), v.maxLength(MAX_SIGNERS, `A transaction may have at most ${MAX_SIGNERS} signers`));

export const NewSavedTx = v.object({
  chainId: ChainIdSchema,
  tx: v.object({ bodyBytes: TxBytes, authInfoBytes: TxBytes, signatures: few(TxBytes) }),
  signers: few(
    v.object({
      address: text(200),
      accountNumber: v.optional(Uint64),
      sequence: v.optional(Uint64),
      publicKey: v.optional(v.object({ typeUrl: text(200), value: TxBytes })),
    }),
  ),
  /** No node is asked anything about it. */
  offline: v.boolean(),
});

const SequenceRecordSchema = v.object({
  nonce: v.bigint(),
  /** It was sent from here with this sequence. */
  sent: v.optional(v.boolean()),
  /** Set once the sequence is proven to be used or expired. */
  ending: v.optional(PendingTxSchema.entries.progress),
});
type SequenceRecord = v.InferOutput<typeof SequenceRecordSchema>;

const SavedTxSchema = v.object({
  ...NewSavedTx.entries,
  addedAt: v.bigint(),
  /** It was sent from here, with this sequence or an earlier one. */
  sent: v.boolean(),
  /** Each sequence that it held before, and the present one if anything is known of it. A copy may exist for each. */
  turns: v.pipe(v.array(SequenceRecordSchema), v.maxLength(MAX_SEQUENCES)),
});
export type SavedTx = v.InferOutput<typeof SavedTxSchema>;

const savedTxs = storedFamily<SavedTx | null>({
  name: 'transactions',
  area: 'disk',
  version: 2,
  schema: v.nullable(SavedTxSchema),
  initial: () => null,
  migrations: { 1: (savedTx) => savedTx && { ...(savedTx as object), turns: [] } },
  goesWithWallet: true,
  backup: false,
  repair: {
    title: 'Saved transaction',
    loss: 'The transaction and its signatures leave the list. A copy that was sent or shared can still run, so look at Activity before you make it again.',
  },
});

const exclusively = keyedMutex();
const gone = (): Fault => new Fault('no-transaction', 'This transaction is no longer in Sextant.');

/** Of all the transactions in one slot, at most one can run. */
export interface Slot {
  /** The first signer. */
  address: string;
  /** Its sequence or, for an unordered transaction, the time limit. */
  nonce: bigint;
}

export function slotOf(chain: Chain, savedTx: SavedTx): Slot | undefined {
  const { unordered, timeoutTimestamp } = readTx(savedTx.tx, chain);
  const [first] = requiredSigners(chain, savedTx);
  const nonce = unordered ? timeoutTimestamp : first?.sequence;
  return first && nonce !== undefined ? { address: first.address, nonce } : undefined;
}

export function withSequenceRecord(savedTx: SavedTx, news: SequenceRecord): SavedTx {
  const turns = savedTx.turns.some(({ nonce }) => nonce === news.nonce)
    ? savedTx.turns.map((record) => (record.nonce === news.nonce ? { ...record, ...news } : record))
    : [...savedTx.turns, news];
  if (turns.length > MAX_SEQUENCES) {
    throw new Fault('too-many-sequences', `A transaction may be given at most ${MAX_SEQUENCES} sequences.`, {
      values: { limit: MAX_SEQUENCES },
    });
  }
  return { ...savedTx, turns };
}

/** Whatever gives a transaction another sequence, be it a form or a signature from a file, the old one is remembered. */
export function succeeding(chain: Chain, before: SavedTx, after: SavedTx): SavedTx {
  const old = slotOf(chain, before);
  if (!old || old.nonce === slotOf(chain, after)?.nonce) return after;
  return withSequenceRecord(after, { nonce: old.nonce, ...(isSentUntraced(before) && { sent: true }) });
}

/** Version 1 did not keep the sequence with which a transaction was sent, and let that be changed. */
export const isSentUntraced = ({ sent, turns }: SavedTx): boolean => sent && !turns.some((record) => record.sent);

export function assertOnline({ offline }: SavedTx): void {
  if (offline) throw new Fault('offline', 'This transaction is offline, so no node hears of it.');
}

/** The keyring may have gained a signer's key since the transaction was opened, as when a multisig is added. */
async function withOwnKeys(chain: Chain, savedTx: SavedTx): Promise<SavedTx> {
  const accounts = await accountsOn(chain);
  const keys = requiredSigners(chain, savedTx).flatMap(({ address, publicKey }) => {
    const own = accounts.find((account) => account.address === address && packKey(chain, account));
    return own && !publicKey ? [{ address, publicKey: packKey(chain, own) }] : [];
  });
  return keys.length ? withFacts(savedTx, keys) : savedTx;
}

/** Its chain need not be switched on: signing asks no node. */
export async function loadSavedTx(id: string): Promise<{ savedTx: SavedTx; chain: Chain; enabled: boolean }> {
  const savedTx = await savedTxs.at(id).get();
  if (!savedTx) throw gone();
  const { chain, enabled } = await knownSetup(savedTx.chainId);
  return { savedTx: await withOwnKeys(chain, savedTx), chain, enabled };
}

export async function changeSavedTx(
  id: string,
  change: (savedTx: SavedTx, chain: Chain) => SavedTx | Promise<SavedTx>,
): Promise<void> {
  await savedTxs.at(id).update(async (savedTx) => {
    if (!savedTx) throw gone();
    const { chain } = await knownSetup(savedTx.chainId);
    return succeeding(chain, savedTx, await change(await withOwnKeys(chain, savedTx), chain));
  });
}

export const removeSavedTx = (id: string): Promise<void> => savedTxs.at(id).erase();

/** The newest first. One that is damaged has no `savedTx`, and can still be removed. */
export async function allSavedTxs(): Promise<{ id: string; savedTx: SavedTx | undefined }[]> {
  const read = async (id: string): Promise<{ id: string; savedTx: SavedTx | undefined }> => ({
    id,
    savedTx:
      (await savedTxs
        .at(id)
        .get()
        .catch(() => null)) ?? undefined,
  });
  const all = await Promise.all((await savedTxs.ids()).map(read));
  return all.sort((a, b) => Number((b.savedTx?.addedAt ?? 0n) - (a.savedTx?.addedAt ?? 0n)));
}

const isPaid = ({ turns }: SavedTx): boolean => turns.some(({ ending }) => ending?.stage === 'succeeded');

/** Only a transaction that was sent or paid gives way: another may hold signatures that took days to collect. */
async function makeRoom(): Promise<void> {
  const all = await allSavedTxs();
  if (all.length < MAX_SAVED_TXS) return;
  const oldest = all.findLast(({ savedTx }) => savedTx && (savedTx.sent || isPaid(savedTx)));
  if (!oldest)
    throw new Fault('too-many-transactions', `Sextant keeps ${MAX_SAVED_TXS} transactions. Remove one first.`, {
      values: { limit: MAX_SAVED_TXS },
    });
  await removeSavedTx(oldest.id);
}

/** A signed copy that comes back joins the transaction that waits for it. Gives that one's id, if there is one. */
async function joinCopy(chain: Chain, copy: SavedTx): Promise<string | undefined> {
  for (const { id, savedTx } of await allSavedTxs()) {
    if (savedTx?.chainId !== chain.id) continue;
    try {
      if (!areCopies(chain, savedTx, copy)) continue;
      const file = { ...copy, kind: 'transaction' as const };
      await changeSavedTx(id, (waiting) => ({
        ...addFile(chain, waiting, file),
        offline: waiting.offline || copy.offline,
      }));
      return id;
    } catch (error) {
      // It has no signature to give, or one that does not fit. It is then shown by itself.
      if (!(error instanceof Fault)) throw error;
    }
  }
  return undefined;
}

/** Gives the transaction's id. What cannot be read safely is refused, and not kept. */
export async function addSavedTx(given: v.InferOutput<typeof NewSavedTx>): Promise<string> {
  const { chain } = await knownSetup(given.chainId);
  const [refusal] = addressRemarks(readTx(given.tx, chain), chain);
  if (refusal) throw new Fault(refusal.code, sentenceText(refusal.sentence, chain));
  const signers = given.signers.map((signer) => ({ ...signer, address: parseAddress(signer.address, chain) }));
  let savedTx: SavedTx = { ...given, signers, addedAt: systemClock.now(), sent: false, turns: [] };
  const required = checkSignatures(chain, savedTx);
  if (required.length > MAX_SIGNERS) {
    throw new Fault('too-many-signers', `A transaction may have at most ${MAX_SIGNERS} signers.`, {
      values: { limit: MAX_SIGNERS },
    });
  }
  if (required.length === 0) {
    // An unknown message does not say who signs it, so it is taken to be the selected account.
    const { id } = await selectedAccount();
    const own = (await accountsOn(chain)).filter((account) => account.id === id);
    savedTx = { ...savedTx, signers: own.map(({ address }) => ({ address })) };
  }
  const joined = await joinCopy(chain, savedTx);
  if (joined) return joined;
  const id = crypto.randomUUID();
  await exclusively('add', () => makeRoom().then(() => savedTxs.at(id).update(() => savedTx)));
  return id;
}
