import { max } from '../../bigint.ts';
import { toHex } from '../../bytes.ts';
import { isFault, Unavailable } from '../../fault.ts';
import { mapByBlock, type RpcNode, type TxReply } from '../../nodes/index.ts';
import { profileOf } from '../../profiles/index.ts';
import { type Basis, type Receipt, reportedReceipt } from '../../proofs/index.ts';
import { decidingRun } from '../../tx/history/replay.ts';
import type { Entry } from '../model.ts';
import { readEntry } from '../read.ts';
import type { Found, Index } from './search.ts';
import type { Kept } from './store.ts';
import type { Visit } from './visit.ts';

export interface Run {
  value: Receipt;
  basis: Basis;
  timeIsEstimate?: boolean;
}

/** A square of shares is proven in another way, and its node would rebuild the square for each hit. */
export const takesProofs = ({ client }: Visit): boolean => !client.trustNode && !profileOf(client.chain.id).txTree;

function isNew({ store, options }: Visit, { hash, height }: TxReply): boolean {
  const kept = store.kept.get(toHex(hash));
  if (!kept || kept.doubted) return true;
  if (kept.entry?.basis.kind === 'proven') return false;
  // A node can hide a real transaction by putting it in a block that cannot be checked.
  return kept.height !== height || !!(options.everyNode && kept.entry?.timeIsEstimate);
}

/** Undefined where this node cannot prove it. A proof that fails is thrown, as a lie. */
async function prove(
  visit: Visit,
  index: Index,
  node: RpcNode,
  hit: TxReply,
  askedWithProof: boolean,
): Promise<Run | undefined> {
  if (hit.height <= index.floor) return undefined;
  try {
    const lacksProof = (claim: TxReply): boolean => takesProofs(visit) && !claim.proof;
    const fetched = lacksProof(hit) && !askedWithProof && (await node.tx(hit.hash));
    const claim = fetched && fetched.height === hit.height ? fetched : hit;
    if (lacksProof(claim)) return undefined;
    const run = await visit.client.checkReceipt(node, claim);
    return run.value.awaiting === 'results' ? reportedReceipt(node, hit.hash, claim, run.value.time) : run;
  } catch (error) {
    if (isFault(error, 'height-too-old', 'pruned')) index.floor = max(index.floor, hit.height);
    else if (!isFault(error, 'no-proof', 'rpc-error') || hit.proof) throw error;
    return undefined;
  }
}

async function nodesWord(visit: Visit, node: RpcNode, hit: TxReply): Promise<Run> {
  if (hit.height > visit.height)
    throw new Unavailable('no-proof', 'The node gave a new transaction without its proof.');
  const { time, isEstimate } = await visit.dates.of(node, hit.height);
  return { ...reportedReceipt(node, hit.hash, hit, time), timeIsEstimate: isEstimate };
}

/** Checks the hits that are not kept yet. It belongs inside the node's task. */
export async function checkHits(visit: Visit, index: Index, pages: Found[]): Promise<Run[]> {
  const hits = new Map(pages.flatMap((page) => page.hits).map((hit) => [toHex(hit.hash), hit]));
  const fresh = [...hits.values()].filter((hit) => isNew(visit, hit)).sort((a, b) => Number(b.height - a.height));
  const withProofs = pages.every((page) => page.withProofs);
  const proven = await mapByBlock(index.node, fresh, (node, hit) => {
    visit.options.signal?.throwIfAborted();
    return prove(visit, index, node, hit, withProofs);
  });
  return Promise.all(fresh.map((hit, at) => proven[at] ?? nodesWord(visit, index.node, hit)));
}

/** What was proven of an entry stays, and only what events said of it is taken from the new reading. */
function withNewEvents(proven: Entry, told: Entry | undefined): Entry {
  if (told?.code !== proven.code || told?.height !== proven.height) return proven;
  const sure = proven.parts.filter((part) => part.proven);
  const hasArrival = sure.some(({ kind }) => kind === 'ibc-in');
  const said = told?.parts.filter((part) => !part.proven && !(hasArrival && part.kind === 'ibc-in')) ?? [];
  return { ...proven, parts: [...sure, ...said] };
}

export async function keptOf({ client, address, store }: Visit, found: Run): Promise<Kept> {
  const run = await decidingRun(client, found);
  const { value, basis } = run;
  const hash = toHex(found.value.hash);
  const entry = readEntry(run, address, client.chain);
  const { doubted, ...before } = store.kept.get(hash) ?? {};
  if ('entry' in before && before.entry?.basis.kind === 'proven' && basis.kind === 'reported') {
    return { ...before, node: basis.node, entry: withNewEvents(before.entry, entry) };
  }
  return {
    hash,
    height: value.height,
    node: basis.node,
    entry: entry && found.timeIsEstimate && basis.kind === 'reported' ? { ...entry, timeIsEstimate: true } : entry,
    retry: basis.kind === 'proven' && value.outcome ? undefined : { at: 0n, tries: 0 },
  };
}
