import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { type Devnet, factsOf, startDevnet } from './launch.ts';
import { stopRequested } from './lifetime.ts';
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
function publish(devnet: Devnet, file: string): void {
  mkdirSync(dirname(file), { recursive: true });
  const partial = `${file}.${process.pid}`;
  const text = `${JSON.stringify(factsOf(devnet), null, 2)}\n`;
  writeFileSync(partial, text, { mode: 0o600 });
  removeOnExit(file, text);
  renameSync(partial, file);
}

// Exiting is enough: the nodes and files go with this process, whether the chain is running or still starting.
stopRequested().then(() => process.exit());

try {
  const devnet = await startDevnet({ progress: console.log });
  publish(devnet, resolve(out));
  console.log(`${devnet.chainId} is running. Press Ctrl-C to stop it.
  RPC       ${devnet.nodes.join('  ')}
  REST      ${devnet.rest}
  Accounts  ${out}`);
  throw await devnet.crashed;
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
