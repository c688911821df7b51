import { isFault, problemOf } from '../../core/fault.ts';
import { ignore, keyedMutex } from '../../core/promises.ts';
import { stayAwake } from '../awake.ts';
import { knownSetup } from '../chains/settings.ts';
import { visit } from '../chains/visit.ts';
import { announce } from '../changes.ts';
import { candidatesOn } from '../keyring/index.ts';
import { lookAt } from './look.ts';
import { type ChainResult, progress } from './progress.ts';
import { scan } from './scan.ts';

let running: { stop: AbortController; ended: Promise<unknown> } | undefined;
const oneAtATime = keyedMutex();

export const isSearching = (): boolean => running !== undefined;

const note = (chainId: string, change: (result: ChainResult) => Partial<ChainResult>): Promise<unknown> =>
  progress.update((results) => results.map((each) => (each.id === chainId ? { ...each, ...change(each) } : each)));

async function look(chainId: string, from: number, to: number, stop: AbortController): Promise<number | undefined> {
  try {
    const candidates = await candidatesOn((await knownSetup(chainId)).chain, from, to);
    const found = candidates.length
      ? await visit(chainId, (client) => lookAt(client, candidates, stop.signal))
      : { finds: [], highest: -1 };
    await note(chainId, ({ finds, highest }) => ({
      reached: to,
      highest: Math.max(highest, found.highest),
      finds: [...new Map([...finds, ...found.finds].map((find) => [find.address, find])).values()],
    }));
    return found.highest;
  } catch (error) {
    if (isFault(error, 'locked', 'no-wallet')) stop.abort();
    if (!stop.signal.aborted) await note(chainId, () => ({ failure: problemOf(error).message }));
    return undefined;
  }
}

async function stop(): Promise<void> {
  running?.stop.abort();
  await running?.ended;
}

export const stopSearch = (): Promise<void> => oneAtATime('', stop);

async function unsearched(id: string): Promise<ChainResult> {
  return { id, name: (await knownSetup(id)).chain.name, reached: 0, highest: -1, finds: [] };
}

/** Starts a search of these chains, or takes up the last one. It goes on after this returns. */
export function search(chainIds?: string[]): Promise<void> {
  return oneAtATime('', async () => {
    await stop();
    const fresh = chainIds && (await Promise.all([...new Set(chainIds)].map(unsearched)));
    const results = await progress.update((last) => fresh ?? last.map(({ failure: _, ...result }) => result));
    const stopper = new AbortController();
    const scanned = scan({
      reached: new Map(results.map(({ id, reached }) => [id, reached])),
      highest: Math.max(-1, ...results.map(({ highest }) => highest)),
      look: (chainId, from, to) => look(chainId, from, to, stopper),
      signal: stopper.signal,
    });
    const ended = stayAwake(scanned.catch(ignore)).then(() => {
      running = undefined;
      announce('discovery');
    });
    running = { stop: stopper, ended };
    announce('discovery');
  });
}
