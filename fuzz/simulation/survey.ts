import type { Outcome, Property, simulate } from './run.ts';

export interface Survey {
  /** For each situation, the number of seeds under which it arose. */
  counts: Map<string, number>;
  failures: Map<Property, string[]>;
}

export async function survey(
  run: typeof simulate,
  from: number,
  seeds: number,
  onSeed?: (seed: number, violations: Outcome['violations']) => void,
): Promise<Survey> {
  const { counts, failures }: Survey = { counts: new Map(), failures: new Map() };
  for (let seed = from; seed < from + seeds; seed++) {
    const { situations, violations } = await run(seed);
    onSeed?.(seed, violations);
    for (const situation of situations) counts.set(situation, (counts.get(situation) ?? 0) + 1);
    for (const [property, detail] of violations) {
      failures.set(property, [...(failures.get(property) ?? []), `seed ${seed}: ${detail}`]);
    }
  }
  return { counts, failures };
}
