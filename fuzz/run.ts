import { Random } from '../scripts/random.ts';
import { Fault } from '../src/core/fault.ts';
import { encodeWire } from '../src/core/wire.ts';
import { mutate } from './mutate.ts';
import type { Sample } from './sample.ts';

/** Of processor time, so that a busy machine makes no finding. */
const SLOW_MS = 1000;
const MAX_CHANGES = 4;

interface Finding {
  /** One line, the same for every input that shows this defect. */
  what: string;
  detail: string;
  input: Uint8Array;
}

export interface Tally {
  samples: number;
  inputs: number;
  accepted: number;
  /** The codes of the refusals: a rough measure of how far the mutants got. */
  codes: Set<string>;
  slowestMs: number;
  findings: Finding[];
}

type Outcome = { result: string } | { error: unknown };

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function outcomeOf({ read, verifies }: Sample, input: Uint8Array): Promise<Outcome> {
  try {
    const result = await read(Uint8Array.from(input));
    return { result: verifies ? encodeWire(result) : '' };
  } catch (error) {
    return { error };
  }
}

/** A slow input is run again, since the first run may have paid for compiling the code or collecting old garbage. */
async function timed(sample: Sample, input: Uint8Array, mayRepeat = true): Promise<{ outcome: Outcome; took: number }> {
  const start = processorMs();
  const outcome = await outcomeOf(sample, input);
  const took = processorMs() - start;
  return took > SLOW_MS && mayRepeat ? timed(sample, input, false) : { outcome, took };
}

/** The class of an error and the first place in the wallet that it came through. */
function nameOf(error: unknown): string {
  if (!(error instanceof Error)) return 'threw something that is no error';
  return `threw ${error.name} at ${/src\/[\w/.-]+:\d+/.exec(error.stack ?? '')?.[0] ?? 'an unknown place'}`;
}

/** Input number n depends only on the samples, the seed and n. */
export async function fuzz(samples: Sample[], seed: number, seconds: number): Promise<Tally> {
  const honest = new Map<Sample, Outcome>();
  for (const sample of samples) {
    const outcome = await outcomeOf(sample, sample.bytes);
    if ('error' in outcome && (sample.verifies || !(outcome.error instanceof Fault))) {
      throw new Error(`The sample "${sample.name}" fails unchanged.`, { cause: outcome.error });
    }
    honest.set(sample, outcome);
  }

  const tally: Tally = {
    samples: samples.length,
    inputs: 0,
    accepted: 0,
    codes: new Set(),
    slowestMs: 0,
    findings: [],
  };
  for (const end = processorMs() + seconds * 1000; processorMs() < end; tally.inputs++) {
    const random = new Random(seed, tally.inputs);
    const sample = random.pick(samples);
    let input = mutate(sample.bytes, random);
    for (let changes = 1; changes < MAX_CHANGES && random.oneIn(3); changes++) input = mutate(input, random);
    const found = (what: string, detail: unknown): void => {
      if (tally.findings.some((finding) => finding.what === what)) return;
      tally.findings.push({ what, detail: `Input ${tally.inputs}, from ${sample.name}: ${detail}`, input });
    };

    const { outcome, took } = await timed(sample, input);
    tally.slowestMs = Math.max(tally.slowestMs, took);
    if (took > SLOW_MS) found(`was slow on ${sample.name}`, `${Math.round(took)} ms for ${input.length} bytes`);

    if ('result' in outcome) {
      tally.accepted++;
      const expected = honest.get(sample) as Partial<typeof outcome>;
      if (sample.verifies && outcome.result !== expected.result) found('verified to another result', outcome.result);
    } else if (outcome.error instanceof Fault) tally.codes.add(outcome.error.code);
    else found(nameOf(outcome.error), (outcome.error as Error | undefined)?.stack);
  }
  return tally;
}
