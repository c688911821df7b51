import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Params, Result, RouteName } from '../background/api.ts';
import { type FailureCode, hasCode, type Problem, problemOf } from '../core/fault.ts';
import { encodeWire } from '../core/wire.ts';
import { call, type ParamsArgument, watch } from './client.ts';
import { lastAnswer } from './first-frame.ts';

export interface Query<T> {
  /** The last answer to these params. It stays while a newer one loads, and when that fails, unless it is withdrawn. */
  data: T | undefined;
  problem: Problem | undefined;
  loading: boolean;
  refresh(): void;
}

/** The pause in milliseconds after so many answers, of which the last `failures` had a problem. Undefined ends it. */
export type Schedule = (streak: { answers: number; failures: number }) => number | undefined;

export interface QueryOptions {
  /** Topics that make it ask again, such as the names of stored records. */
  on?: readonly string[];
  /** The pause between an answer and asking again, while the page is visible. */
  everyMs?: number | Schedule;
  /** Starts with a pause, for a caller that has a recent answer already. */
  waitFirst?: boolean;
}

/** After these, nothing that was read from the chain can be believed. */
const WITHDRAWING: FailureCode[] = ['chain-halted', 'nodes-disagree'];

const hasProblem = (value: unknown): boolean => !!(value as { problem?: unknown } | undefined)?.problem;

const LOADING = { data: undefined, problem: undefined, loading: true };

/** Reads a route, and keeps the answer current. With `null` for params it waits. */
export function useQuery<N extends RouteName>(
  route: N,
  params: Params<N> | null,
  { on = [], everyMs, waitFirst }: QueryOptions = {},
): Query<Result<N>> {
  type State = Omit<Query<Result<N>>, 'refresh'>;
  const key = encodeWire([route, params]);
  const start = (): State => ({ ...LOADING, data: lastAnswer(route, params) });
  const [state, setState] = useState<State & { key: string }>(() => ({ ...start(), key }));
  const refresh = useRef(() => {});
  const pauses = useRef(everyMs);
  pauses.current = everyMs;

  // A plain effect waits for the next frame, and a screen's queries often follow from each other.
  // biome-ignore lint/correctness/useExhaustiveDependencies: objects are compared by content, through their text
  useLayoutEffect(() => {
    if (params === null) return;
    let current = start();
    let phase: 'idle' | 'asking' | 'outdated' | 'stopped' = 'idle';
    let timer: ReturnType<typeof setTimeout> | undefined;
    const streak = { answers: 0, failures: 0 };

    const show = (change: Partial<State>): void => {
      current = { ...current, ...change };
      setState({ ...current, key });
    };
    const schedule = (): void => {
      const pause = typeof pauses.current === 'function' ? pauses.current(streak) : pauses.current;
      if (pause) timer = setTimeout(askIfSeen, pause);
    };
    const askIfSeen = (): void => {
      if (document.hidden) document.addEventListener('visibilitychange', askIfSeen, { once: true });
      else ask();
    };
    const settle = (change: Partial<State>): void => {
      if (phase === 'stopped') return;
      const outdated = phase === 'outdated';
      phase = 'idle';
      streak.answers++;
      streak.failures = hasProblem(change) || hasProblem(change.data) ? streak.failures + 1 : 0;
      show({ ...change, loading: false });
      if (outdated) ask();
      else schedule();
    };
    // One request at a time, so that answers cannot overtake each other.
    const ask = (): void => {
      if (phase === 'asking') phase = 'outdated';
      if (phase !== 'idle') return;
      phase = 'asking';
      clearTimeout(timer);
      show({ loading: true });
      call(route, ...([params] as ParamsArgument<N>)).then(
        (data) => settle({ data, problem: undefined }),
        (error: unknown) => {
          const problem = problemOf(error);
          settle(hasCode(problem, ...WITHDRAWING) ? { data: undefined, problem } : { problem });
        },
      );
    };

    refresh.current = ask;
    const unwatch = watch(on, ask);
    if (waitFirst) {
      show({ loading: false });
      schedule();
    } else ask();
    return () => {
      phase = 'stopped';
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', askIfSeen);
      unwatch();
    };
  }, [key, on.join(), typeof everyMs === 'function' || everyMs]);

  // An answer to other params, such as the last account's balance, is never shown under these.
  const { data, problem, loading } = state.key === key ? state : LOADING;
  return { data, problem, loading, refresh: () => refresh.current() };
}

export interface Action<Args extends unknown[]> {
  /** Does nothing while the last run is unfinished, so a double click acts once. */
  run(...args: Args): Promise<void>;
  busy: boolean;
  problem: Problem | undefined;
  clear(): void;
}

/** Something that the user sets off, with its progress and its failure. */
export function useAction<Args extends unknown[]>(task: (...args: Args) => unknown): Action<Args> {
  const [state, setState] = useState<{ busy: boolean; problem?: Problem }>({ busy: false });
  const running = useRef(false);
  return {
    busy: state.busy,
    problem: state.problem,
    clear: () => setState({ busy: running.current }),
    async run(...args) {
      if (running.current) return;
      running.current = true;
      setState({ busy: true });
      try {
        await task(...args);
        setState({ busy: false });
      } catch (error) {
        setState({ busy: false, problem: problemOf(error) });
      } finally {
        running.current = false;
      }
    },
  };
}
