import { equalBytes } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { type SignMode, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { assertSignable, type Repeat, reviewTransaction } from '../../core/tx/review/index.ts';
import type { TxParts } from '../../core/tx/sign-bytes.ts';
import { completedTx } from '../../core/tx/signing/check.ts';
import { type PreparedSignature, prepareSignature, withNumbers } from '../../core/tx/signing/collect.ts';
import { requiredSigners } from '../../core/tx/signing/signers.ts';
import { accountOn } from '../keyring/index.ts';
import { submitSigned } from '../outbox/index.ts';
import { signingFor } from '../signing/index.ts';
import {
  assertOnline,
  changeSavedTx,
  loadSavedTx,
  type SavedTx,
  slotOf,
  succeeding,
  withSequenceRecord,
} from './saved.ts';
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

function renumbered(chain: Chain, savedTx: SavedTx, numbers: Numbers): SavedTx {
  if (!requiredSigners(chain, savedTx).some(({ address }) => address === numbers.address)) {
    throw new Fault('not-a-signer', 'That account is not one that signs this transaction.');
  }
  return succeeding(chain, savedTx, withNumbers(chain, savedTx, numbers));
}

/** The warnings that another sequence would bring. Nothing is changed. */
export async function repeatsWith(id: string, address: string, sequence: bigint): Promise<Repeat[]> {
  const { savedTx, chain } = await loadSavedTx(id);
  return (await statusOf(id, chain, renumbered(chain, savedTx, { address, accountNumber: 0n, sequence }))).repeats;
}

/** The tick is asked for here already, as the transaction can be exported and signed elsewhere. */
export function setNumbers(id: string, numbers: Numbers, ticked: Repeat[]): Promise<void> {
  return changeSavedTx(id, async (savedTx, chain) => {
    const next = renumbered(chain, savedTx, numbers);
    const old = requiredSigners(chain, savedTx).find(({ address }) => address === numbers.address)?.sequence;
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
async function prepare(chain: Chain, savedTx: SavedTx, params: SignParams): Promise<PreparedSignature<SavedTx>> {
  const { id, accountId, address, mode, shown, ticked } = params;
  assertUnchanged(savedTx.tx, shown);
  const { publicKey, keyType, name } = await accountOn(chain, accountId);
  if (!publicKey) throw new Fault('cannot-sign', `The key of “${name}” is not here.`);
  const numbered = renumbered(chain, savedTx, {
    address,
    accountNumber: shown.accountNumber,
    sequence: shown.sequence,
  });
  await assertTicked(id, chain, numbered, ticked);
  return prepareSignature(chain, numbered, { address, publicKey, keyType, mode });
}

const toFile = signingFor<SignParams, void>({
  name: 'file',
  async check({ target }) {
    const { savedTx, chain } = await loadSavedTx(target.id);
    await prepare(chain, savedTx, target);
  },
  deliver: ({ target }, signature) =>
    changeSavedTx(target.id, async (savedTx, chain) =>
      (await prepare(chain, savedTx, target)).withSignature(signature),
    ),
});

export async function signSavedTx(params: SignParams): Promise<void> {
  const { id, accountId, mode } = params;
  const { savedTx, chain } = await loadSavedTx(id);
  const { tx, signer } = await prepare(chain, savedTx, params);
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
export async function broadcastSavedTx(id: string, shown: TxParts, ticked: Repeat[]): ReturnType<typeof submitSigned> {
  const { savedTx, chain } = await loadSavedTx(id);
  assertOnline(savedTx);
  const tx = completedTx(chain, savedTx);
  assertUnchanged(savedTx.tx, shown);
  assertSignable(reviewTransaction(shown, { chain, address: '' }));
  await assertTicked(id, chain, savedTx, ticked);
  const slot = slotOf(chain, savedTx);
  const sent = await submitSigned(chain.id, TxRaw.encode(tx), 'sync');
  if (sent.progress.stage !== 'refused' && slot) {
    // It is on its way, so a full disk must not make it look as if it were not.
    await changeSavedTx(id, (current) =>
      withSequenceRecord({ ...current, sent: true }, { nonce: slot.nonce, sent: true }),
    ).catch(() => undefined);
  }
  return sent;
}
