import { min } from '../../bigint.ts';
import { toHex } from '../../bytes.ts';
import { isFault, Unavailable } from '../../fault.ts';
import { DAY, HOUR, MINUTE } from '../../time.ts';
import { distrust } from './doubts.ts';
import { keptOf } from './hits.ts';
import type { Kept } from './store.ts';
import type { Visit } from './visit.ts';

/** By block, newest first: the hits that are not proven, and whose turn has come. */
export function dueBlocks({ client, store, clock, height: provable, options }: Visit): [bigint, Kept[]][] {
  if (client.trustNode) return [];
  const now = clock.now();
  const { floor } = store.progress;
  const lowest = floor && floor.until > now && !options.everyNode ? floor.height : 0n;
  const blocks = new Map<bigint, Kept[]>();
  for (const kept of store.kept.values()) {
    const { retry, height } = kept;
    if (!retry || height <= lowest || height > provable || (retry.at > now && !options.everyNode)) continue;
    blocks.get(height)?.push(kept) ?? blocks.set(height, [kept]);
  }
  return [...blocks].sort(([a], [b]) => Number(b - a));
}

function postponed({ clock }: Visit, kept: Kept, tries = 0): Kept {
  return {
    ...kept,
    retry: { at: clock.now() + min(MINUTE * 4n ** BigInt(Math.min(tries, 8)), 30n * DAY), tries: tries + 1 },
  };
}

/**
 * Proves the blocks of what a node only said, through any node that can. A whole block also shows what is not in it.
 * It stops at the first that is out of reach, since older ones are too. Says whether a node was caught lying.
 */
export async function upgrade(visit: Visit): Promise<boolean> {
  const { client, clock, asking } = visit;
  const liars: string[] = [];
  for (const [height, due] of dueBlocks(visit)) {
    const floor = { height, until: clock.now() + HOUR };
    try {
      // The header alone first: a block is large, and would be fetched even where it cannot be checked.
      await client.pool.run((node) => client.light.at(node, height), asking);
      const { value, basis } = await client.receiptsAt(height, asking);
      if (basis.kind === 'reported') {
        await visit.save({ put: due.map((kept) => postponed(visit, kept, kept.retry?.tries)) });
        break;
      }
      const put: Kept[] = [];
      for (const { hash, node, retry } of due) {
        const runs = value.filter((receipt) => toHex(receipt.hash) === hash);
        const run = runs.find(({ outcome }) => outcome?.code === 0) ?? runs[0];
        if (!run) liars.push(node);
        // An invented one is remembered, or the node's next listing would bring it back.
        const kept: Kept = run ? await keptOf(visit, { value: run, basis }) : { hash, height, node: '' };
        put.push(kept.retry ? postponed(visit, kept, retry?.tries) : kept);
      }
      await visit.save({ put });
    } catch (error) {
      if (isFault(error, 'height-too-old', 'pruned')) await visit.save({ progress: { floor } });
      else if (error instanceof Unavailable)
        await visit.save({ put: due.map((kept) => postponed(visit, kept, kept.retry?.tries)) });
      else throw error;
      break;
    }
  }
  return distrust(visit, liars);
}
