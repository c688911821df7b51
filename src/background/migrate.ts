/** By the version that they read. Each gives the next version's data. */
export type Migrations = Record<number, (data: unknown) => unknown>;

/** Throws where a step is missing, or cannot read what it is given. */
export function migrate(data: unknown, from: number, to: number, migrations: Migrations = {}): unknown {
  if (from >= to) return data;
  const step = migrations[from];
  if (!step) throw new RangeError(`No migration reads version ${from}.`);
  return migrate(step(data), from + 1, to, migrations);
}
