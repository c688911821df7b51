import { EMPTY, equalBytes, fromUtf8 } from '../bytes.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import { type Guess, type Query, type QueryReply, type RpcNode, STATE_MISSING } from '../nodes/index.ts';
import { openProof, type Place } from './ics23.ts';
import { Pairs } from './messages.ts';
import type { Entry } from './snapshot.ts';
import { IAVL, SIMPLE } from './steps.ts';

export const stateGone = (): Unavailable =>
  new Unavailable('pruned', 'The node does not keep the state of that block.');

/** The log is the node's own text, so it only picks one of our sentences. */
async function ask(node: RpcNode, query: Query): Promise<QueryReply> {
  const reply = await node.abciQuery(query);
  if (reply.code === 0) return reply;
  if (reply.log.includes('no such store')) {
    throw new Unavailable('no-store', 'The node says that this chain does not keep that kind of record.');
  }
  // A state that is not there yet has the same words. The node's own call has told it apart, and failed already.
  if (STATE_MISSING.test(reply.log)) throw stateGone();
  throw new Unavailable('query-failed', `The node refused a query (error ${reply.code}).`, {
    values: { abciCode: reply.code },
  });
}

export function queryKey(
  node: RpcNode,
  { store, key, ...query }: { store: string; key: Uint8Array; height: bigint; prove: boolean } & Guess,
): Promise<QueryReply> {
  return ask(node, { path: `/store/${store}/key`, data: key, ...query });
}

/** The node's word for everything under a prefix, at its latest height whichever is asked for. */
export async function queryListing(node: RpcNode, store: string, prefix: Uint8Array): Promise<Entry[]> {
  const { value } = await ask(node, { path: `/store/${store}/subspace`, data: prefix, kind: 'hint' });
  try {
    return Pairs.decode(value ?? EMPTY).pairs;
  } catch (cause) {
    throw cause instanceof Fault
      ? new Unavailable('malformed-reply', 'The node’s list cannot be read.', { cause })
      : cause;
  }
}

/** Another kind of proof is refused but is no lie: some chains keep their state in other trees. */
function proofsOf({ proofOps }: QueryReply): { inStore: Uint8Array; ofStore: Uint8Array } {
  const [inStore, ofStore, ...more] = proofOps;
  if (!inStore) throw new Unavailable('no-proof', 'The node answered without a proof.');
  if (inStore.type !== 'ics23:iavl' || ofStore?.type !== 'ics23:simple' || more.length > 0) {
    throw new Unavailable('unsupported-proof', 'The node answered with a kind of proof that Sextant cannot check.');
  }
  return { inStore: inStore.data, ofStore: ofStore.data };
}

/** A key's neighbours on the node's word: nothing ties them to a header. */
export const reportedPlace = (reply: QueryReply, key: Uint8Array): Place =>
  openProof(proofsOf(reply).inStore, key, IAVL);

/** The store, the key and the app hash are ours. Of the reply, only the two proofs are believed, once they hold. */
export function verifyPlace(reply: QueryReply, store: string, key: Uint8Array, appHash: Uint8Array): Place {
  const { inStore, ofStore } = proofsOf(reply);
  const place = openProof(inStore, key, IAVL);
  const outer = openProof(ofStore, fromUtf8(store), SIMPLE);
  if (!outer.at || !equalBytes(outer.at.value, place.root) || !equalBytes(outer.root, appHash)) {
    throw new Lie('proof-wrong-root', 'The node’s answer does not match what the chain’s validators signed.');
  }
  if (!equalBytes(reply.value ?? EMPTY, place.at?.value ?? EMPTY)) {
    throw new Lie('proof-wrong-value', 'The node’s answer differs from its own proof.');
  }
  return place;
}
