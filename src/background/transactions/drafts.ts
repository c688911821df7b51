import * as v from 'valibot';
import { type Chain, ChainIdSchema, parseAddress } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { keyedMutex } from '../../core/promises.ts';
import { systemClock } from '../../core/time.ts';
import { packKey } from '../../core/tx/account-key.ts';
import { readTx } from '../../core/tx/content.ts';
import { ParcelSchema } from '../../core/tx/delivery/index.ts';
import { addFile, areCopies } from '../../core/tx/files/combine.ts';
import { addressRemarks } from '../../core/tx/review/addresses.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { checkSignatures } from '../../core/tx/signing/check.ts';
import { seatsOf, withFacts } from '../../core/tx/signing/seats.ts';
import { knownSetup } from '../chains/settings.ts';
import { accountsOn, selectedAccount } from '../keyring/index.ts';
import { TxBytes, text } from '../route.ts';
import { storedFamily } from '../storage.ts';

/** Transactions that are kept while their signatures are collected. */
export const MAX_DRAFTS = 50;
const MAX_SIGNERS = 20;
const MAX_TURNS = 100;

export const Uint64 = v.pipe(v.bigint(), v.minValue(0n), v.maxValue(2n ** 64n - 1n));

const few = <S extends v.GenericSchema>(item: S): v.GenericSchema<v.InferOutput<S>[]> =>
  v.pipe(v.array(item), v.maxLength(MAX_SIGNERS, `A transaction may have at most ${MAX_SIGNERS} signers`));

export const NewDraft = v.object({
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

const TurnSchema = v.object({
  nonce: v.bigint(),
  /** It was sent from here in this turn. */
  sent: v.optional(v.boolean()),
  /** Set once the turn is proven to be over. */
  ending: v.optional(ParcelSchema.entries.progress),
});
type Turn = v.InferOutput<typeof TurnSchema>;

const DraftSchema = v.object({
  ...NewDraft.entries,
  addedAt: v.bigint(),
  /** It was sent from here, in this turn or an earlier one. */
  sent: v.boolean(),
  /** Every turn that it held before, and the present one if anything is known of it. A copy may exist for each. */
  turns: v.pipe(v.array(TurnSchema), v.maxLength(MAX_TURNS)),
});
export type Draft = v.InferOutput<typeof DraftSchema>;

const drafts = storedFamily<Draft | null>({
  name: 'transactions',
  area: 'disk',
  version: 2,
  schema: v.nullable(DraftSchema),
  initial: () => null,
  migrations: { 1: (draft) => draft && { ...(draft as object), turns: [] } },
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

export function slotOf(chain: Chain, draft: Draft): Slot | undefined {
  const { unordered, timeoutTimestamp } = readTx(draft.tx, chain);
  const [first] = seatsOf(chain, draft);
  const nonce = unordered ? timeoutTimestamp : first?.sequence;
  return first && nonce !== undefined ? { address: first.address, nonce } : undefined;
}

export function withTurn(draft: Draft, news: Turn): Draft {
  const turns = draft.turns.some(({ nonce }) => nonce === news.nonce)
    ? draft.turns.map((turn) => (turn.nonce === news.nonce ? { ...turn, ...news } : turn))
    : [...draft.turns, news];
  if (turns.length > MAX_TURNS) {
    throw new Fault('too-many-sequences', `A transaction may be given at most ${MAX_TURNS} sequences.`, {
      values: { limit: MAX_TURNS },
    });
  }
  return { ...draft, turns };
}

/** Whatever gives a transaction another sequence, be it a form or a signature from a file, the old one is remembered. */
export function succeeding(chain: Chain, before: Draft, after: Draft): Draft {
  const old = slotOf(chain, before);
  if (!old || old.nonce === slotOf(chain, after)?.nonce) return after;
  return withTurn(after, { nonce: old.nonce, ...(isSentUntraced(before) && { sent: true }) });
}

/** Version 1 did not keep the sequence with which a transaction was sent, and let that be changed. */
export const isSentUntraced = ({ sent, turns }: Draft): boolean => sent && !turns.some((turn) => turn.sent);

export function assertOnline({ offline }: Draft): void {
  if (offline) throw new Fault('offline', 'This transaction is offline, so no node hears of it.');
}

/** The keyring may have gained a signer's key since the transaction was opened, as when a multisig is added. */
async function withOwnKeys(chain: Chain, draft: Draft): Promise<Draft> {
  const accounts = await accountsOn(chain);
  const keys = seatsOf(chain, draft).flatMap(({ address, publicKey }) => {
    const own = accounts.find((account) => account.address === address && packKey(chain, account));
    return own && !publicKey ? [{ address, publicKey: packKey(chain, own) }] : [];
  });
  return keys.length ? withFacts(draft, keys) : draft;
}

/** Its chain need not be switched on: signing asks no node. */
export async function loadDraft(id: string): Promise<{ draft: Draft; chain: Chain; enabled: boolean }> {
  const draft = await drafts.at(id).get();
  if (!draft) throw gone();
  const { chain, enabled } = await knownSetup(draft.chainId);
  return { draft: await withOwnKeys(chain, draft), chain, enabled };
}

export async function changeDraft(
  id: string,
  change: (draft: Draft, chain: Chain) => Draft | Promise<Draft>,
): Promise<void> {
  await drafts.at(id).update(async (draft) => {
    if (!draft) throw gone();
    const { chain } = await knownSetup(draft.chainId);
    return succeeding(chain, draft, await change(await withOwnKeys(chain, draft), chain));
  });
}

export const removeDraft = (id: string): Promise<void> => drafts.at(id).erase();

/** The newest first. One that is damaged has no `draft`, and can still be removed. */
export async function allDrafts(): Promise<{ id: string; draft: Draft | undefined }[]> {
  const read = async (id: string): Promise<{ id: string; draft: Draft | undefined }> => ({
    id,
    draft:
      (await drafts
        .at(id)
        .get()
        .catch(() => null)) ?? undefined,
  });
  const all = await Promise.all((await drafts.ids()).map(read));
  return all.sort((a, b) => Number((b.draft?.addedAt ?? 0n) - (a.draft?.addedAt ?? 0n)));
}

const isPaid = ({ turns }: Draft): boolean => turns.some(({ ending }) => ending?.stage === 'succeeded');

/** Only a transaction that was sent or paid gives way: another may hold signatures that took days to collect. */
async function makeRoom(): Promise<void> {
  const all = await allDrafts();
  if (all.length < MAX_DRAFTS) return;
  const oldest = all.findLast(({ draft }) => draft && (draft.sent || isPaid(draft)));
  if (!oldest)
    throw new Fault('too-many-transactions', `Sextant keeps ${MAX_DRAFTS} transactions. Remove one first.`, {
      values: { limit: MAX_DRAFTS },
    });
  await removeDraft(oldest.id);
}

/** A signed copy that comes back joins the transaction that waits for it. Gives that one's id, if there is one. */
async function joinCopy(chain: Chain, copy: Draft): Promise<string | undefined> {
  for (const { id, draft } of await allDrafts()) {
    if (draft?.chainId !== chain.id) continue;
    try {
      if (!areCopies(chain, draft, copy)) continue;
      const file = { ...copy, kind: 'transaction' as const };
      await changeDraft(id, (waiting) => ({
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
export async function addDraft(given: v.InferOutput<typeof NewDraft>): Promise<string> {
  const { chain } = await knownSetup(given.chainId);
  const [refusal] = addressRemarks(readTx(given.tx, chain), chain);
  if (refusal) throw new Fault(refusal.code, sentenceText(refusal.sentence, chain));
  const signers = given.signers.map((signer) => ({ ...signer, address: parseAddress(signer.address, chain) }));
  let draft: Draft = { ...given, signers, addedAt: systemClock.now(), sent: false, turns: [] };
  const seats = checkSignatures(chain, draft);
  if (seats.length > MAX_SIGNERS) {
    throw new Fault('too-many-signers', `A transaction may have at most ${MAX_SIGNERS} signers.`, {
      values: { limit: MAX_SIGNERS },
    });
  }
  if (seats.length === 0) {
    // An unknown message does not say who signs it, so it is taken to be the selected account.
    const { id } = await selectedAccount();
    const own = (await accountsOn(chain)).filter((account) => account.id === id);
    draft = { ...draft, signers: own.map(({ address }) => ({ address })) };
  }
  const joined = await joinCopy(chain, draft);
  if (joined) return joined;
  const id = crypto.randomUUID();
  await exclusively('add', () => makeRoom().then(() => drafts.at(id).update(() => draft)));
  return id;
}
