/** For `.catch`, where a failure changes nothing, or means only that there is no result. */
export const ignore = (): undefined => undefined;

/** For work that is started early and may never be awaited: its failure reaches only those who do await it. */
export function early<T>(work: Promise<T>): Promise<T> {
  work.catch(ignore);
  return work;
}

/** Starts `work` on the first call, and gives every caller the same result. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let started: Promise<T> | undefined;
  return () => {
    started ??= early(work());
    return started;
  };
}

/** Lets callers that want the same thing at the same time share one piece of work. */
export class InFlight<T> {
  readonly #running = new Map<string, Promise<T>>();

  share(key: string, start: () => Promise<T>): Promise<T> {
    const work = this.#running.get(key) ?? start().finally(() => this.#running.delete(key));
    this.#running.set(key, work);
    return work;
  }
}

/** Runs the tasks of one key one at a time, in the order in which they came. It is not reentrant. */
export function keyedMutex(): <T>(key: string, task: () => Promise<T>) => Promise<T> {
  const lastInLine = new Map<string, Promise<unknown>>();
  return (key, task) => {
    const result = (lastInLine.get(key) ?? Promise.resolve()).then(task);
    const leave = (): void => {
      if (lastInLine.get(key) === done) lastInLine.delete(key);
    };
    const done = result.then(leave, leave);
    lastInLine.set(key, done);
    return result;
  };
}
