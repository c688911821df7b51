import { Fault } from '../../core/fault.ts';
import { aminoSignBytes } from '../../core/tx/amino.ts';
import { arbitraryDoc } from '../../core/tx/arbitrary.ts';
import { assertSignable, type Edits, reviewTransaction, signBytesOf, withEdits } from '../../core/tx/review/index.ts';
import { addChain, chainById } from '../chains/index.ts';
import { accountOn, assertUnlocked, signWith } from '../keyring/index.ts';
import { rememberRecipients } from '../review/known.ts';
import { assertNameFree, connect, missingChains } from '../sites/connection.ts';
import { permit } from '../sites/permissions.ts';
import type { Approval, ApprovalRequest, Consent } from './request.ts';

type Signing = Extract<ApprovalRequest, { accountId: string }>;

async function sign(origin: string, request: Signing, edits: Edits): Promise<Consent> {
  const { chainId, accountId, address } = request;
  const chain = await chainById(chainId);
  if ((await missingChains(origin, [chainId])).length)
    throw new Fault('disconnected', 'The site is no longer connected.');
  if ((await accountOn(chain, accountId)).address !== address) {
    throw new Fault('signer-mismatch', 'The account’s address has changed since the site asked.');
  }
  if (request.kind === 'sign-data') {
    return { signature: await signWith(chain, accountId, aminoSignBytes(arbitraryDoc(address, request.data))) };
  }
  const signable = withEdits(request.signable, edits);
  const review = reviewTransaction(signable, { chain, address });
  assertSignable(review);
  const signature = await signWith(chain, accountId, signBytesOf(signable));
  if (review.read) await rememberRecipients(review.read.content);
  return { signature, edits };
}

/** Does what the user has agreed to. It acts on the stored request: the window sends only its id, and any edits. */
export async function perform({ origin, request }: Approval, edits: Edits): Promise<Consent> {
  await assertUnlocked();
  switch (request.kind) {
    case 'sign':
    case 'sign-data':
      return sign(origin, request, edits);
    case 'add-chain':
      await assertNameFree(request.chain, 'added');
      await addChain(request.chain);
      await connect(origin, [request.chain.id]);
      return {};
    case 'connect':
      await connect(origin, request.chainIds);
      return {};
    case 'list-chains':
      await permit(origin, { listsChains: true });
      return {};
    case 'unlock':
      return {};
  }
}
