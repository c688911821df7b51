import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, InvalidArgumentError, program } from 'commander';
import { commitSamples, proofSamples, replySamples } from './chain-samples.ts';
import { receiptSamples } from './receipt-samples.ts';
import { fuzz } from './run.ts';
import type { Sample } from './sample.ts';
import { stateSamples } from './state-samples.ts';
import { aminoSamples, otherFileSamples, transactionFileSamples, transactionSamples } from './wallet-samples.ts';

const TARGETS: Record<string, () => Sample[] | Promise<Sample[]>> = {
  replies: replySamples,
  proofs: proofSamples,
  commits: commitSamples,
  receipts: receiptSamples,
  state: stateSamples,
  transactions: transactionSamples,
  amino: aminoSamples,
  'transaction-files': transactionFileSamples,
  'other-files': otherFileSamples,
};

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1 up.');
  return Number(text);
}

program
  .name('npm run fuzz --')
  .description('Feeds the wallet’s parsers and verifiers with changed copies of honest inputs.')
  .addArgument(new Argument('[targets...]', 'all, if none is named').choices(Object.keys(TARGETS)))
  .option('--seed <number>', 'the same seed gives the same inputs', wholeNumber, 1)
  .option('--seconds <number>', 'processor time for each target', wholeNumber, 20)
  .parse();
const { seed, seconds } = program.opts<{ seed: number; seconds: number }>();

let folder: string | undefined;
console.log('| Target | Samples | Inputs | Accepted | Kinds of refusal | Slowest | Findings |');
console.log('|---|---|---|---|---|---|---|');
for (const [name, samplesOf] of Object.entries(TARGETS)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  const { samples, inputs, accepted, codes, slowestMs, findings } = await fuzz(await samplesOf(), seed, seconds);
  const counts = [samples, inputs, accepted, codes.size].map((count) => count.toLocaleString('en'));
  console.log(`| ${[name, ...counts, `${Math.round(slowestMs)} ms`, findings.length].join(' | ')} |`);
  for (const [index, { what, detail, input }] of findings.entries()) {
    folder ??= mkdtempSync(join(tmpdir(), 'sextant-fuzz-'));
    const file = join(folder, `${name}-${index + 1}`);
    writeFileSync(file, input);
    console.error(`\n${name} ${what}. The input is in ${file}\n${detail.slice(0, 1000)}\n`);
    process.exitCode = 1;
  }
}
