import { type Fault, Lie, Unavailable } from '../fault.ts';
import { type Clock, MILLISECOND } from '../time.ts';

const HEDGE_CHECK = 100n * MILLISECOND;
/** Without a reason, each abort would build an exception with a stack trace. */
const OVER = new Error('The run is over.');

export interface Failover<C, T> {
  /** The next to try, if any is left. */
  next(): C | undefined;
  attempt(candidate: C): Promise<T>;
  /** Whether to start the next beside the newest of `running` attempts, which is `age` old. */
  shouldHedge: ((newest: C, age: bigint, running: number) => boolean) | undefined;
  clock: Clock;
  signal: AbortSignal | undefined;
}

/**
 * Tries candidates until one succeeds, or gives the faults of them all. An attempt that is overtaken is left to finish,
 * so that its node is still timed, and still caught if it lies.
 */
export function failover<C, T>(plan: Failover<C, T>): Promise<{ value: T } | { faults: Fault[] }> {
  const { clock, signal, shouldHedge } = plan;
  signal?.throwIfAborted();
  // Signals are costly in Node, and a plain run has no use for one.
  const ended = signal || shouldHedge ? new AbortController() : undefined;
  let over = false;
  const running: { candidate: C; since: bigint }[] = [];
  const faults: Fault[] = [];

  return new Promise<{ value: T } | { faults: Fault[] }>((resolve, reject) => {
    const end = (settle: () => void): void => {
      over = true;
      ended?.abort(OVER);
      settle();
    };

    function start(): void {
      if (over) return;
      const candidate = plan.next();
      if (candidate === undefined) {
        if (running.length === 0) end(() => resolve({ faults }));
        return;
      }
      const entry = { candidate, since: clock.now() };
      running.push(entry);
      plan.attempt(candidate).then(
        (value) => end(() => resolve({ value })),
        (error: unknown) => {
          if (!(error instanceof Lie || error instanceof Unavailable)) return end(() => reject(error));
          running.splice(running.indexOf(entry), 1);
          faults.push(error);
          start();
        },
      );
    }

    async function hedge(): Promise<never> {
      for (;;) {
        await clock.sleep(HEDGE_CHECK, ended?.signal);
        const newest = running.at(-1);
        if (newest && shouldHedge?.(newest.candidate, clock.now() - newest.since, running.length)) start();
      }
    }

    signal?.addEventListener('abort', () => end(() => reject(signal.reason)), { signal: ended?.signal });
    // The loop ends by the abort that `end` sends, after which rejecting changes nothing.
    if (shouldHedge) hedge().catch(reject);
    start();
  });
}
