import { equalBytes } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { type SignMode, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { readTx } from '../../core/tx/content.ts';
import { assertSignable, type Repeat, type ReviewContext, reviewTransaction } from '../../core/tx/review/index.ts';
import { completedTx } from '../../core/tx/signing/check.ts';
import { signFor, withNumbers } from '../../core/tx/signing/collect.ts';
import { seatsOf } from '../../core/tx/signing/seats.ts';
import { accountOn, signWith } from '../keyring/index.ts';
import { rememberRecipients } from '../review/known.ts';
import { submitSigned } from '../send/index.ts';
import { assertOnline, changeDraft, type Draft, loadDraft, slotOf, succeeding, withTurn } from './drafts.ts';
import { assertTicked, statusOf } from './status.ts';

type Shown = Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'>;

/** Nothing is signed or sent but what a screen showed, and would not have refused. */
function assertAsShown(tx: TxRaw, shown: Shown, context: ReviewContext): void {
  if (!equalBytes(shown.bodyBytes, tx.bodyBytes) || !equalBytes(shown.authInfoBytes, tx.authInfoBytes)) {
    throw new Fault('changed', 'The transaction was changed in another window. Look at it again.');
  }
  assertSignable(reviewTransaction(shown, context));
}

interface Numbers {
  address: string;
  accountNumber: bigint;
  sequence: bigint;
}

function renumbered(chain: Chain, draft: Draft, numbers: Numbers): Draft {
  if (!seatsOf(chain, draft).some(({ address }) => address === numbers.address)) {
    throw new Fault('not-a-signer', 'That account is not one that signs this transaction.');
  }
  return succeeding(chain, draft, withNumbers(chain, draft, numbers));
}

/** The warnings that another sequence would bring. Nothing is changed. */
export async function repeatsWith(id: string, address: string, sequence: bigint): Promise<Repeat[]> {
  const { draft, chain } = await loadDraft(id);
  return (await statusOf(id, chain, renumbered(chain, draft, { address, accountNumber: 0n, sequence }))).repeats;
}

/** The tick is asked for here already, as the transaction can be exported and signed elsewhere. */
export function setNumbers(id: string, numbers: Numbers, ticked: Repeat[]): Promise<void> {
  return changeDraft(id, async (draft, chain) => {
    const next = renumbered(chain, draft, numbers);
    const old = seatsOf(chain, draft).find(({ address }) => address === numbers.address)?.sequence;
    if (old !== undefined && old !== numbers.sequence) await assertTicked(id, chain, next, ticked);
    return next;
  });
}

export interface SignRequest {
  id: string;
  accountId: string;
  /** The signer that the transaction names: the account itself, or a multisig that it is a member of. */
  address: string;
  mode: SignMode;
  /** What the screen showed. */
  shown: Shown & { accountNumber: bigint; sequence: bigint };
  ticked: Repeat[];
}

export function signDraft({ id, accountId, address, mode, shown, ticked }: SignRequest): Promise<void> {
  const { accountNumber, sequence } = shown;
  return changeDraft(id, async (draft, chain) => {
    assertAsShown(draft.tx, shown, { chain, address });
    const { publicKey, name } = await accountOn(chain, accountId);
    if (!publicKey) throw new Fault('cannot-sign', `The key of “${name}” is not here.`);
    const numbered = renumbered(chain, draft, { address, accountNumber, sequence });
    await assertTicked(id, chain, numbered, ticked);
    const signed = await signFor(chain, numbered, {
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
export async function broadcastDraft(id: string, shown: Shown, ticked: Repeat[]): ReturnType<typeof submitSigned> {
  const { draft, chain } = await loadDraft(id);
  assertOnline(draft);
  const tx = completedTx(chain, draft);
  assertAsShown(draft.tx, shown, { chain, address: '' });
  await assertTicked(id, chain, draft, ticked);
  const slot = slotOf(chain, draft);
  const sent = await submitSigned(chain.id, TxRaw.encode(tx), 'sync');
  if (sent.progress.stage !== 'refused' && slot) {
    // It is on its way, so a full disk must not make it look as if it were not.
    await changeDraft(id, (current) => withTurn({ ...current, sent: true }, { nonce: slot.nonce, sent: true })).catch(
      () => undefined,
    );
  }
  return sent;
}
