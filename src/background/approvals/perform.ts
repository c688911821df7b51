import type { Edits } from '../../core/tx/review/index.ts';
import { addChain, switchChain } from '../chains/index.ts';
import { assertUnlocked } from '../keyring/index.ts';
import { permit } from '../sites/permissions.ts';
import { addToken } from '../tokens/contracts.ts';
import { connect, withFreeName } from './connection.ts';
import { approve, pendingApproval } from './queue.ts';
import type { ApprovalRequest, Consent } from './request.ts';
import { signForSite } from './sign.ts';

async function grant(origin: string, request: Exclude<ApprovalRequest, { accountId: string }>): Promise<Consent> {
  await assertUnlocked();
  switch (request.kind) {
    case 'add-chain':
      // Another suggestion may have taken the name while this one waited.
      await addChain((await withFreeName(request.chain)).chain);
      await connect(origin, [request.chain.id]);
      return {};
    case 'add-token':
      await addToken(request.chainId, request.contract);
      return {};
    case 'connect':
      await connect(origin, request.chainIds);
      return {};
    case 'switch-on':
      await switchChain(request.chainId, true);
      return {};
    case 'list-chains':
      await permit(origin, { listsChains: true });
      return {};
    case 'unlock':
      return {};
  }
}

/** Does what the user has agreed to. It acts on the stored request: the window sends only its id, and any edits. */
export async function perform(id: string, edits: Edits): Promise<void> {
  const { origin, request } = await pendingApproval(id);
  return 'accountId' in request ? signForSite(id, request, edits) : approve(id, () => grant(origin, request));
}
