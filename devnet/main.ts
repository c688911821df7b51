import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { type Devnet, factsOf, startDevnet } from './launch.ts';
import { removeOnExit } from './processes.ts';

const { out } = new Command('npm run devnet --')
  .description('Runs the local chain until it is stopped.')
  .option(
    '--out <file>',
    'where to describe the chain',
    fileURLToPath(new URL('../.devnet/chain.json', import.meta.url)),
  )
  .parse()
  .opts<{ out: string }>();

/** Whoever waits for the file never sees half of it. */
function publish(devnet: Devnet, file: string): () => void {
  mkdirSync(dirname(file), { recursive: true });
  const partial = `${file}.${process.pid}`;
  writeFileSync(partial, `${JSON.stringify(factsOf(devnet), null, 2)}\n`, { mode: 0o600 });
  renameSync(partial, file);
  return removeOnExit(file);
}

async function run(): Promise<void> {
  const devnet = await startDevnet({ progress: console.log });
  const stopRequested = new Promise<undefined>((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(undefined));
  });
  const unpublish = publish(devnet, resolve(out));
  console.log(`${devnet.chainId} is running. Press Ctrl-C to stop it.
  RPC       ${devnet.nodes.join('  ')}
  REST      ${devnet.rest}
  Accounts  ${out}`);

  const crash = await Promise.race([stopRequested, devnet.crashed]);
  unpublish();
  await devnet.stop();
  if (crash) throw crash;
}

await run().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
