import { useEffect, useRef, useState } from 'preact/hooks';
import { Fault, problemOf } from '../../core/fault.ts';
import { ignore } from '../../core/promises.ts';
import { call } from '../client.ts';
import { type ActivityList, keyOf } from './book.ts';

type State = ActivityList['books'][number];

export const NO_ROWS = { main: { skip: 0, limit: 0 }, dust: { skip: 0, limit: 0 } };

type Scope = { accountIds: string[]; chainId?: string };

/** What a file is of, and how it is made from what is then known. */
export interface Job {
  scope: Scope;
  save(): Promise<void>;
}

export type Stage =
  | { name: 'reading'; job: Job; done: number; books: State[] }
  | { name: 'short'; job: Job; stopped: boolean; lacking: State[] }
  | { name: 'saved'; books: State[]; isShort: boolean };

interface Export {
  stage: Stage | undefined;
  start(job: Job): Promise<void>;
  saveAnyway(): Promise<void>;
  stop(): void;
  reset(): void;
}

/** Reads each history to its end, and saves the file only if all got there. */
export function useExport(): Export {
  const [stage, setStage] = useState<Stage>();
  const stopping = useRef<(() => void) | undefined>(undefined);
  // Closing the sheet must not leave a file to arrive later.
  useEffect(() => () => stopping.current?.(), []);

  async function start(job: Job): Promise<void> {
    const { books } = await call('activity.list', { ...job.scope, ...NO_ROWS });
    if (books.length === 0)
      throw new Fault('account-not-on-chain', 'Choose an account that has an address on these chains.');
    const read = new Map<State, State>();
    let stopped = false;
    const ended = new Promise<void>((resolve) => {
      stopping.current = () => {
        stopped = true;
        for (const book of books) if (!read.has(book)) call('activity.stop', keyOf(book)).catch(ignore);
        resolve();
      };
    });
    const show = (): void => setStage({ name: 'reading', job, done: read.size, books });
    show();
    const readings = books.map(async (book) => {
      const failed = (error: unknown): State => ({ ...book, problem: problemOf(error) });
      const state = await call('activity.read', { ...keyOf(book), force: true }).catch(failed);
      if (stopped) return;
      read.set(book, state);
      show();
    });
    await Promise.race([Promise.all(readings), ended]);
    stopping.current = undefined;
    const states = books.map((book) => read.get(book) ?? { ...book, whole: false });
    const lacking = states.filter(({ whole, problem }) => !whole || problem);
    if (lacking.length > 0) return setStage({ name: 'short', job, stopped, lacking });
    setStage(undefined);
    await job.save();
    setStage({ name: 'saved', books: states, isShort: false });
  }

  async function saveAnyway(): Promise<void> {
    if (stage?.name !== 'short') return;
    await stage.job.save();
    setStage({ name: 'saved', books: [], isShort: true });
  }
  return {
    stage,
    start,
    saveAnyway,
    stop: () => stopping.current?.(),
    reset: () => stopping.current ?? setStage(undefined),
  };
}
