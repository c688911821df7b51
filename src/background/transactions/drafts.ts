import * as v from 'valibot';
import { type Chain, ChainIdSchema } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { systemClock } from '../../core/time.ts';
import { takeTurns } from '../../core/turns.ts';
import { packKey } from '../../core/tx/account-key.ts';
import { addFile, areCopies } from '../../core/tx/files/combine.ts';
import { checkSignatures } from '../../core/tx/signing/check.ts';
import { seatsOf, withFacts } from '../../core/tx/signing/seats.ts';
import { knownSetup } from '../chains/settings.ts';
import { accountsOn, selectedAccount } from '../keyring/index.ts';
import { TxBytes, text } from '../route.ts';
import { storedFamily } from '../storage.ts';

/** Transactions that are kept while their signatures are collected. */
export const MAX_DRAFTS = 50;
const MAX_SIGNERS = 20;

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

const DraftSchema = v.object({ ...NewDraft.entries, addedAt: v.bigint(), sent: v.boolean() });
export type Draft = v.InferOutput<typeof DraftSchema>;

const drafts = storedFamily<Draft | null>({
  name: 'transactions',
  area: 'disk',
  version: 1,
  schema: v.nullable(DraftSchema),
  initial: () => null,
});

const inTurn = takeTurns();
const gone = (): Fault => new Fault('no-transaction', 'This transaction is no longer in Sextant.');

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
    return change(await withOwnKeys(chain, draft), chain);
  });
}

export const removeDraft = (id: string): Promise<void> => drafts.at(id).erase();

export async function forgetDrafts(): Promise<void> {
  for (const id of await drafts.ids()) await removeDraft(id);
}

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

/** Only a transaction that was sent gives way: an unsent one may hold signatures that took days to collect. */
async function makeRoom(): Promise<void> {
  const all = await allDrafts();
  if (all.length < MAX_DRAFTS) return;
  const oldest = all.findLast(({ draft }) => draft?.sent);
  if (!oldest) throw new Fault('too-many-transactions', `Sextant keeps ${MAX_DRAFTS} transactions. Remove one first.`);
  await removeDraft(oldest.id);
}

/** A signed copy that comes back joins the transaction that waits for it. Gives that one's id, if there is one. */
async function joinCopy(chain: Chain, copy: Draft): Promise<string | undefined> {
  for (const { id, draft } of await allDrafts()) {
    if (draft?.chainId !== chain.id || draft.sent) continue;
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
  let draft: Draft = { ...given, addedAt: systemClock.now(), sent: false };
  const seats = checkSignatures(chain, draft);
  if (seats.length > MAX_SIGNERS) {
    throw new Fault('too-many-signers', `A transaction may have at most ${MAX_SIGNERS} signers.`);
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
  await inTurn('add', () => makeRoom().then(() => drafts.at(id).update(() => draft)));
  return id;
}
