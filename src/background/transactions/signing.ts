import { equalBytes } from '../../core/bytes.ts';
import { Fault } from '../../core/fault.ts';
import type { Basis } from '../../core/proofs/index.ts';
import type { SignMode, TxRaw } from '../../core/proto/cosmos/tx.ts';
import { readAccount } from '../../core/state/index.ts';
import { readTx } from '../../core/tx/content.ts';
import { prefixOf } from '../../core/tx/messages/checks.ts';
import { assertSignable, reviewTransaction } from '../../core/tx/review/index.ts';
import { signFor, withNumbers } from '../../core/tx/signing/collect.ts';
import { seatsOf, withFacts } from '../../core/tx/signing/seats.ts';
import { encodeWire } from '../../core/wire.ts';
import { clientFor } from '../chains/index.ts';
import { accountOn, signWith } from '../keyring/index.ts';
import { rememberRecipients } from '../review/known.ts';
import { changeDraft, loadDraft } from './drafts.ts';

export interface SignRequest {
  id: string;
  accountId: string;
  /** The signer that the transaction names: the account itself, or a multisig that it is a member of. */
  address: string;
  mode: SignMode;
  /** What the screen showed. */
  shown: Pick<TxRaw, 'bodyBytes' | 'authInfoBytes'> & { accountNumber: bigint; sequence: bigint };
}

export function signDraft({ id, accountId, address, mode, shown }: SignRequest): Promise<void> {
  const { bodyBytes, authInfoBytes, accountNumber, sequence } = shown;
  return changeDraft(id, async (draft, chain) => {
    if (!equalBytes(bodyBytes, draft.tx.bodyBytes) || !equalBytes(authInfoBytes, draft.tx.authInfoBytes)) {
      throw new Fault('changed', 'The transaction was changed in another window. Look at it again.');
    }
    assertSignable(reviewTransaction({ ...shown, chainId: chain.id }, { chain, address }));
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

export interface LookUp {
  /** Of the signers that the chain knows. */
  sequences: { address: string; sequence: bigint }[];
  basis: Basis;
}

/** Proves the signers' accounts. Their numbers and keys never change, so those are kept with the transaction. */
export async function lookUpSigners(id: string): Promise<LookUp> {
  const { draft, chain } = await loadDraft(id);
  if (draft.offline) throw new Fault('offline', 'This transaction is offline, so no node is asked about it.');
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
