/** Runs the tasks of one key one after another, in the order in which they came. */
export function takeTurns(): <T>(key: string, task: () => Promise<T>) => Promise<T> {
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
