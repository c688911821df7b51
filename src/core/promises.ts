/** For work that is started early and may never be awaited: its failure reaches only those who do await it. */
export function early<T>(work: Promise<T>): Promise<T> {
  work.catch(() => {});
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
