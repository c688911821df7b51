/** One line of the benchmark's table. */
export interface Row {
  work: string;
  baseline: string;
  result: string;
  /** Left out, with `holds`, where a figure is only reported. */
  target?: string;
  holds?: boolean;
}

/** Of an even number of values, the upper of the middle two. */
export function median(values: readonly number[]): number {
  const middle = values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
  if (middle === undefined) throw new Error('Nothing was measured.');
  return middle;
}

/** Runs `sample` again and again, one run at a time, and gives the median of each of its figures. */
export async function medians<K extends string>(
  runs: number,
  sample: () => Promise<Record<K, number>>,
): Promise<Record<K, number>> {
  const samples: Record<K, number>[] = [];
  while (samples.length < runs) samples.push(await sample());
  const names = Object.keys(samples[0] ?? {}) as K[];
  const figures = names.map((name) => [name, median(samples.map((each) => each[name]))]);
  return Object.fromEntries(figures);
}

export const ms = (time: number): string =>
  `${time.toLocaleString('en', { maximumFractionDigits: time < 20 ? 1 : 0 })} ms`;
export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;

export function tableOf(rows: readonly Row[]): string {
  const verdict = (holds?: boolean): string => (holds === undefined ? '' : holds ? 'yes' : '**no**');
  return [
    ['Work', 'Baseline', 'Result', 'Target', 'Holds'],
    ['---', '---', '---', '---', '---'],
    ...rows.map(({ work, baseline, result, target = '', holds }) => [work, baseline, result, target, verdict(holds)]),
  ]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
