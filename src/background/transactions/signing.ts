import { equalBytes } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { type SignMode, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { assertSignable, type Repeat, reviewTransaction } from '../../core/tx/review/index.ts';
import type { TxParts } from '../../core/tx/sign-bytes.ts';
import { completedTx } from '../../core/tx/signing/check.ts';
import { type PreparedSignature, prepareSignature, withNumbers } from '../../core/tx/signing/collect.ts';
import { seatsOf } from '../../core/tx/signing/seats.ts';
import { accountOn } from '../keyring/index.ts';
import { submitSigned } from '../outbox/index.ts';
import { signingFor } from '../signing/index.ts';
import { assertOnline, changeDraft, type Draft, loadDraft, slotOf, succeeding, withTurn } from './drafts.ts';
import { assertTicked, statusOf } from './status.ts';

function assertUnchanged(tx: TxRaw, shown: TxParts): void {
  if (!equalBytes(shown.bodyBytes, tx.bodyBytes) || !equalBytes(shown.authInfoBytes, tx.authInfoBytes)) {
    throw new Fault('changed', 'The transaction was changed in another window. Look at it again.');
  }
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

export interface SignParams {
  id: string;
  accountId: string;
  /** The signer that the transaction names: the account itself, or a multisig that it is a member of. */
  address: string;
  mode: SignMode;
  /** What the screen showed. */
  shown: TxParts & { accountNumber: bigint; sequence: bigint };
  ticked: Repeat[];
}

/** Refuses a transaction that is no longer as it was shown, with the warnings that were ticked. */
async function prepare(chain: Chain, draft: Draft, params: SignParams): Promise<PreparedSignature<Draft>> {
  const { id, accountId, address, mode, shown, ticked } = params;
  assertUnchanged(draft.tx, shown);
  const { publicKey, name } = await accountOn(chain, accountId);
  if (!publicKey) throw new Fault('cannot-sign', `The key of “${name}” is not here.`);
  const numbered = renumbered(chain, draft, { address, accountNumber: shown.accountNumber, sequence: shown.sequence });
  await assertTicked(id, chain, numbered, ticked);
  return prepareSignature(chain, numbered, { address, publicKey, mode });
}

const toFile = signingFor<SignParams, void>({
  name: 'file',
  async check({ target }) {
    const { draft, chain } = await loadDraft(target.id);
    await prepare(chain, draft, target);
  },
  deliver: ({ target }, signature) =>
    changeDraft(target.id, async (draft, chain) => (await prepare(chain, draft, target)).withSignature(signature)),
});

export async function signDraft(params: SignParams): Promise<void> {
  const { id, accountId, mode } = params;
  const { draft, chain } = await loadDraft(id);
  const { tx, signer } = await prepare(chain, draft, params);
  const { address } = await accountOn(chain, accountId);
  const payload = { kind: 'tx' as const, tx, mode, signer };
  await toFile.sign({
    key: id,
    chainId: chain.id,
    accountId,
    address,
    onBehalfOf: params.address,
    payload,
    target: params,
  });
}

/** The transaction is kept afterwards: if a node turns it away, its signatures are not lost. */
export async function broadcastDraft(id: string, shown: TxParts, ticked: Repeat[]): ReturnType<typeof submitSigned> {
  const { draft, chain } = await loadDraft(id);
  assertOnline(draft);
  const tx = completedTx(chain, draft);
  assertUnchanged(draft.tx, shown);
  assertSignable(reviewTransaction(shown, { chain, address: '' }));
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
