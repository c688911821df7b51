import * as v from 'valibot';
import { EditsSchema } from '../../core/tx/review/index.ts';
import { noParams, route, text } from '../route.ts';
import { isSwitchedOn, missingChains } from './connection.ts';
import { perform } from './perform.ts';
import { noteRejection, standingOf } from './pestering.ts';
import { pendingApprovals, settle } from './queue.ts';

const id = text(40);

/** A site often asks for one chain in several ways at once, and one consent answers them all. */
async function settleConnected(): Promise<void> {
  for (const { id: settled, origin, request } of await pendingApprovals()) {
    const isGranted =
      request.kind === 'connect'
        ? (await missingChains(origin, request.chainIds)).length === 0
        : request.kind === 'switch-on' && (await isSwitchedOn(request.chainId));
    if (isGranted) await settle((approval) => approval.id === settled, {});
  }
}

export const approvalsRoutes = {
  /** The oldest request that waits. A later one never takes its place on the screen. */
  'approvals.next': route(noParams, async () => {
    const pending = await pendingApprovals();
    const [first] = pending;
    if (!first) return null;
    const { id, origin, request } = first;
    return { id, origin, request, waiting: pending.length, isPestering: (await standingOf(origin)) !== 'welcome' };
  }),

  'approvals.approve': route(v.object({ id, edits: v.optional(EditsSchema, {}) }), async (params) => {
    await perform(params.id, params.edits);
    await settleConnected();
  }),

  /** Without an id, it rejects all that wait. */
  'approvals.reject': route(v.object({ id: v.optional(id) }), async (params) => {
    const origins = await settle((approval) => params.id === undefined || approval.id === params.id, 'rejected');
    await noteRejection(origins, { blocks: false });
  }),

  'approvals.block': route(v.object({ origin: text(300) }), async ({ origin }) => {
    await noteRejection([origin], { blocks: true });
    await settle((approval) => approval.origin === origin, 'rejected');
  }),
};
