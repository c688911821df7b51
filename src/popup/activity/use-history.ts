import { useMemo, useRef, useState } from 'preact/hooks';
import { faultOf } from '../../core/fault.ts';
import type { HistoryEntry } from '../../core/tx/history/entry.ts';
import { countMissing, timelineOf } from '../../core/tx/history/timeline.ts';
import { useActivity } from '../chains/index.ts';
import { call } from '../client.ts';
import { type LiveView, useView, type ViewValue } from '../proof/index.ts';

type Page = ViewValue<'activity.page'>;

/** A node can claim that there is always more. */
const MAX_PAGES = 500;

export interface History {
  view: LiveView<Page>;
  entries: HistoryEntry[];
  /** Hits that are too old to check. */
  unchecked: number;
  missing: bigint;
  whole: boolean;
  /** Adds up to `count` older pages, drawing each as it comes, and gives all entries. */
  loadOlder(count?: number): Promise<HistoryEntry[]>;
}

/** The newest page stays live. New transactions push old ones to later pages, so every entry once seen is kept. */
export function useHistory(chainId: string, address: string): History {
  const topic = useActivity(chainId, address);
  const view = useView('activity.page', { chainId, address, page: 1 }, { on: [topic, 'outbox'], everyMs: 20_000 });
  const kept = useRef({ entries: [] as HistoryEntry[], older: [] as Page[] }).current;
  const [loaded, setLoaded] = useState(0);
  const newest = view.value;

  // No first page means that the chain's readings were withdrawn, as after a halt.
  if (!newest) Object.assign(kept, { entries: [], older: [] });
  const continuesAt = (): bigint | undefined => (kept.older.at(-1) ?? newest)?.continuesAt;
  const timeline = (): HistoryEntry[] => {
    kept.entries = timelineOf([kept, ...kept.older, ...(newest ? [newest] : [])], undefined);
    return timelineOf([kept], continuesAt());
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: these two stand for all that `kept` holds
  const entries = useMemo(timeline, [newest, loaded]);
  const whole = continuesAt() === undefined;

  async function loadOlder(count = MAX_PAGES): Promise<HistoryEntry[]> {
    for (let left = count; left > 0 && continuesAt() !== undefined; left--) {
      const { last, problem } = await call('activity.page', {
        chainId,
        address,
        page: kept.older.length + 2,
        fresh: true,
      });
      if (problem) throw faultOf(problem);
      if (last) kept.older.push(last.value);
      setLoaded(kept.older.length);
    }
    return timeline();
  }

  return {
    view,
    entries,
    unchecked: new Set([newest, ...kept.older].flatMap((page) => page?.unchecked ?? [])).size,
    missing: countMissing(entries, newest?.nextSequence ?? 0n, whole),
    whole,
    loadOlder,
  };
}
