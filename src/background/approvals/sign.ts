import { Fault } from '../../core/fault.ts';
import { type Edits, withEdits } from '../../core/tx/review/index.ts';
import { chainById } from '../chains/index.ts';
import { type Payload, signingFor } from '../signing/index.ts';
import { missingChains } from './connection.ts';
import { approve, pendingApproval } from './queue.ts';
import type { ApprovalRequest, SignatureRequest } from './request.ts';

const toPage = signingFor<{ edits: Edits }, void>({
  name: 'page',
  async check({ key, chainId, payload }) {
    const { origin } = await pendingApproval(key);
    if (payload.kind !== 'data') await chainById(chainId);
    if ((await missingChains(origin, [chainId])).length) {
      throw new Fault('disconnected', 'The site is no longer connected.');
    }
  },
  deliver: ({ key, target }, signature) => approve(key, async () => ({ signature, edits: target.edits })),
});

export const payloadOf = (request: SignatureRequest, edits: Edits = {}): Payload =>
  request.kind === 'sign'
    ? { kind: 'doc', signable: withEdits(request.signable, edits) }
    : { kind: 'data', data: request.data };

/** The approval stays pending, and the queue free, until the signature is there. */
export function signForSite(
  id: string,
  request: Extract<ApprovalRequest, { accountId: string }>,
  edits: Edits,
): Promise<void> {
  const { chainId, accountId, address } = request;
  return toPage.sign({ key: id, chainId, accountId, address, payload: payloadOf(request, edits), target: { edits } });
}
