import { toHex } from '../../bytes.ts';
import { isFault } from '../../fault.ts';
import { standingOf } from '../../standing.ts';
import { type Change, type HistoryStore, type Kept, NO_PROGRESS, SEARCH_AGAIN } from './store.ts';
import type { Visit } from './visit.ts';

// What is kept outlives the nodes that gave it, so each way in which it may prove false has a way out here.

const AT_ONCE = { at: 0n, tries: 0 };

/** Drops what rests on the word of `nodes` alone, or of any node, and has the events of the rest read again. */
export function withoutWordOf({ kept, progress }: HistoryStore, nodes?: string[]): Change {
  const isTheirs = ({ node }: { node: string }): boolean => nodes?.includes(node) ?? true;
  const theirs = [...kept.values()].filter(isTheirs);
  // The rest of the evidence was proven, and the chain may have forgotten it since.
  const evidence = progress.evidence && {
    ...progress.evidence,
    blocks: progress.evidence.blocks.filter((block) => !isTheirs(block)),
    searchedTo: 0n,
    genesis: progress.evidence.genesis && !isTheirs(progress.evidence.genesis) ? progress.evidence.genesis : undefined,
  };
  const isProven = ({ entry }: Kept): boolean => entry?.basis.kind === 'proven';
  return {
    remove: theirs.filter((each) => !isProven(each)).map(({ hash }) => hash),
    put: theirs.filter(isProven).map((each) => ({ ...each, doubted: true })),
    progress: { ...SEARCH_AGAIN, evidence, floor: undefined, ...(!nodes && { distrusted: [] }) },
  };
}

/** For headers that are in doubt, as after a halt: all is a node's word until it is proven again. */
export function withoutProofs({ kept }: HistoryStore): Change {
  const put = [...kept.values()].map(({ entry, ...rest }): Kept => {
    // The node was not caught lying, whatever becomes of these.
    const unproven = { ...rest, node: entry?.basis.kind === 'reported' ? rest.node : '', retry: AT_ONCE };
    if (!entry) return unproven;
    const { height, time, node } = entry.basis;
    return { ...unproven, entry: { ...entry, basis: { kind: 'reported', height, time, node } } };
  });
  return { put, progress: { ...SEARCH_AGAIN, evidence: undefined, floor: undefined } };
}

/** Says whether any of the nodes, or of those that are banned, was trusted until now. */
export async function distrust(visit: Visit, caught: string[] = []): Promise<boolean> {
  const { client, store } = visit;
  const banned = client.pool.report().flatMap(({ url, state }) => (state === 'banned' ? url : []));
  const { distrusted } = store.progress;
  const urls = [...new Set([...caught, ...banned])].filter((url) => url && !distrusted.includes(url));
  if (urls.length === 0) return false;
  const change = withoutWordOf(store, urls);
  await visit.save({ ...change, progress: { ...change.progress, distrusted: [...distrusted, ...urls] } });
  return true;
}

/** Whether the newest proven entry is on another chain than the root's, as far as that can be told. */
async function isOtherChain({ client, store, height, asking }: Visit): Promise<boolean> {
  const basis = store.entries().find((entry) => entry.basis.kind === 'proven')?.basis;
  if (basis?.kind !== 'proven') return false;
  if (basis.height > height + 10n) return true;
  try {
    const header = await client.pool.run((node) => client.light.at(node, basis.headerHeight), asking);
    return toHex(header.hash) !== basis.headerHash;
  } catch (error) {
    if (isFault(error, 'height-too-old', 'pruned')) return false;
    throw error;
  }
}

/** History outlives a new root, unless that belongs to another chain of the same name, such as a restarted testnet. */
export async function followRoot(visit: Visit): Promise<void> {
  const { client, store } = visit;
  const { root } = await client.light.status();
  if (!root || client.trustNode) return;
  const name = `${root.kind} ${toHex(root.hash)}`;
  if (name === store.progress.root) return;
  if (await isOtherChain(visit)) {
    const progress = { ...NO_PROGRESS, ...SEARCH_AGAIN, evidence: undefined, floor: undefined, root: name };
    return visit.save({ remove: [...store.kept.keys()], progress });
  }
  const weak = [...store.kept.values()].filter(({ entry }) => entry && standingOf(entry.basis) === 'few');
  await visit.save({
    put: root.kind === 'few' ? [] : weak.map((each) => ({ ...each, retry: AT_ONCE })),
    progress: { root: name, floor: undefined, checked: undefined },
  });
}
