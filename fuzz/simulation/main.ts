import { InvalidArgumentError, Option, program } from 'commander';
import { FIXES, type Fix, loadSimulation } from './load.ts';
import { survey } from './survey.ts';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1 up.');
  return Number(text);
}

program
  .name('npm run simulate --')
  .description('Runs the real client among nodes that fail and lie, and checks what it promises.')
  .option('--seeds <number>', 'how many seeds to run', wholeNumber, 1000)
  .option('--from <number>', 'the first seed', wholeNumber, 1)
  .option('--replay <seed>', 'print what happens under one seed', wholeNumber)
  .option('--calls', 'with --replay, print each call to a node too')
  .addOption(new Option('--without <fix>', 'take a fix out of the client first').choices(Object.keys(FIXES)))
  .parse();
const { seeds, from, replay, calls, without } = program.opts<{
  seeds: number;
  from: number;
  replay?: number;
  calls?: true;
  without?: Fix;
}>();
const simulate = await loadSimulation(without);

if (replay) {
  const { trace, violations } = await simulate(replay, calls);
  console.log(trace.join('\n'));
  process.exitCode = violations.size > 0 ? 1 : 0;
} else {
  const { counts, failures } = await survey(simulate, from, seeds, (seed, violations) => {
    for (const [property, detail] of violations) console.error(`Seed ${seed}: ${property}. ${detail}`);
    if (seed % 500 === 0) console.error(`Reached seed ${seed}.`);
  });
  console.log('| Situation | Seeds |\n|---|---|');
  for (const [situation, count] of [...counts].sort()) console.log(`| ${situation} | ${count.toLocaleString('en')} |`);
  for (const [property, found] of failures) console.log(`\n${property}: ${found.length} seeds`);
  const { user, system } = process.cpuUsage();
  const took = `${Math.round((user + system) / 1e6)} s of processor time`;
  const verdict = failures.size > 0 ? 'Not all passed: see one with --replay' : 'All passed';
  console.log(`\nSeeds ${from} to ${from + seeds - 1}, ${took}. ${verdict}.`);
  process.exitCode = failures.size > 0 ? 1 : 0;
}
