import { equalBytes } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import type { Basis } from '../../core/proofs/index.ts';
import { type SignMode, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { readAccount } from '../../core/state/index.ts';
import { readTx } from '../../core/tx/content.ts';
import { prefixOf } from '../../core/tx/messages/checks.ts';
import { assertSignable, type ReviewContext, reviewTransaction } from '../../core/tx/review/index.ts';
import { completedTx } from '../../core/tx/signing/check.ts';
import { signFor, withNumbers } from '../../core/tx/signing/collect.ts';
import { seatsOf, withFacts } from '../../core/tx/signing/seats.ts';
import { encodeWire } from '../../core/wire.ts';
import { clientFor } from '../chains/index.ts';
import { accountOn, signWith } from '../keyring/index.ts';
import { rememberRecipients } from '../review/known.ts';
import { submitSigned } from '../send/index.ts';
import { changeDraft, type Draft, loadDraft } from './drafts.ts';

type Shown = Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'>;

/** Nothing is signed or sent but what a screen showed, and would not have refused. */
function assertAsShown(tx: TxRaw, shown: Shown, context: ReviewContext): void {
  if (!equalBytes(shown.bodyBytes, tx.bodyBytes) || !equalBytes(shown.authInfoBytes, tx.authInfoBytes)) {
    throw new Fault('changed', 'The transaction was changed in another window. Look at it again.');
  }
  assertSignable(reviewTransaction(shown, context));
}

function assertOnline({ offline }: Draft): void {
  if (offline) throw new Fault('offline', 'This transaction is offline, so no node hears of it.');
}

export interface SignRequest {
  id: string;
  accountId: string;
  /** The signer that the transaction names: the account itself, or a multisig that it is a member of. */
  address: string;
  mode: SignMode;
  /** What the screen showed. */
  shown: Shown & { accountNumber: bigint; sequence: bigint };
}

export function signDraft({ id, accountId, address, mode, shown }: SignRequest): Promise<void> {
  const { accountNumber, sequence } = shown;
  return changeDraft(id, async (draft, chain) => {
    assertAsShown(draft.tx, shown, { chain, address });
    const { publicKey, name } = await accountOn(chain, accountId);
    if (!publicKey) throw new Fault('cannot-sign', `The key of “${name}” is not here.`);
    const signed = await signFor(chain, withNumbers(chain, draft, { address, accountNumber, sequence }), {
      address,
      publicKey,
      mode,
      sign: (signBytes) => signWith(chain, accountId, signBytes),
    });
    await rememberRecipients(readTx(signed.tx, chain));
    return signed;
  });
}

/** The transaction is kept afterwards: if a node turns it away, its signatures are not lost. */
export async function broadcastDraft(id: string, shown: Shown): ReturnType<typeof submitSigned> {
  const { draft, chain } = await loadDraft(id);
  assertOnline(draft);
  const tx = completedTx(chain, draft);
  assertAsShown(draft.tx, shown, { chain, address: '' });
  const sent = await submitSigned(chain.id, TxRaw.encode(tx), 'sync');
  if (sent.progress.stage !== 'refused') {
    // It is on its way, so a full disk must not make it look as if it were not.
    await changeDraft(id, (current) => ({ ...current, sent: true })).catch(() => undefined);
  }
  return sent;
}

export interface LookUp {
  /** Of the signers that the chain knows. */
  sequences: { address: string; sequence: bigint }[];
  basis: Basis;
}

/** Proves the signers' accounts. Their numbers and keys never change, so those are kept with the transaction. */
export async function lookUpSigners(id: string): Promise<LookUp> {
  const { draft, chain } = await loadDraft(id);
  assertOnline(draft);
  const addresses = seatsOf(chain, draft)
    .map(({ address }) => address)
    .filter((address) => prefixOf(address) === chain.prefix);
  const client = await clientFor(chain.id);
  const { value, basis } = await client.read(
    (state) => Promise.all(addresses.map((each) => readAccount(state, each))),
    {
      key: addresses[0],
    },
  );
  const accounts = value.filter((account) => account !== undefined);
  await changeDraft(id, (current) => {
    const facts = accounts.map(({ address, accountNumber, publicKey }) => ({ address, accountNumber, publicKey }));
    const next = withFacts(current, facts);
    return encodeWire(next.signers) === encodeWire(current.signers) ? current : next;
  });
  return { sequences: accounts.map(({ address, sequence }) => ({ address, sequence })), basis };
}
