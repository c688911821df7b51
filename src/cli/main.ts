#!/usr/bin/env node
import { once } from 'node:events';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import project from '../../package.json' with { type: 'json' };
import { STRATEGIES } from '../core/chains/strategy.ts';
import { Fault } from '../core/fault.ts';
import type { Options } from './api.ts';
import { badOption } from './bad-option.ts';
import { MIN_TOKEN_LENGTH } from './limits.ts';
import { DEFAULT_ADDRESS, parseListenAddress } from './listen-address.ts';
import { openGateway } from './open.ts';
import { startServer } from './server.ts';

type Flags = Omit<Options, 'nodes'> & {
  node?: string[];
  laddr: string;
  grpcLaddr?: string;
  corsOrigin?: string[];
  watchLists?: string;
};

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function log(error: unknown): void {
  console.error(error instanceof Fault ? `sextant: ${error.message} (${error.code})` : error);
}

async function runGateway({ node, laddr, grpcLaddr, corsOrigin, watchLists, ...options }: Flags): Promise<void> {
  const address = parseListenAddress(laddr);
  const grpc = grpcLaddr === undefined ? undefined : parseListenAddress(grpcLaddr, '--grpc-laddr');
  // Not a flag, since any user of the machine can read those.
  const adminToken = process.env.SEXTANT_ADMIN_TOKEN;
  if (adminToken && adminToken.length < MIN_TOKEN_LENGTH) {
    throw badOption(`SEXTANT_ADMIN_TOKEN needs at least ${MIN_TOKEN_LENGTH} characters.`);
  }
  const gateway = await openGateway({ ...options, nodes: node });
  const besideTrust =
    options.trustStore && join(options.trustStore, `${encodeURIComponent(gateway.client.chain.id)}.lists`);
  const server = await startServer(gateway, {
    ...address,
    grpc,
    strategy: options.strategy,
    adminToken,
    watchLists: watchLists ?? besideTrust,
    origins: corsOrigin,
    log,
  });
  const told = Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
  const basis = options.trustNode ? 'on its nodes’ word, with nothing verified' : 'from proofs';
  if (server.grpc) console.log(`gRPC is on ${server.grpc}.`);
  console.log(`Listening on ${server.url}, answering for ${gateway.client.chain.id} ${basis}.`);
  await told;
  await server.stop();
  gateway.client.light.close();
  console.log('Stopped.');
}

const program = new Command('sextant').description(project.description).version(project.version);

program
  .command('gateway')
  .description('serve a node’s JSON-RPC, REST and gRPC, answered from proofs')
  .option('--chain-id <id>', 'the chain’s id')
  .option('--chain <name>', 'a built-in chain, for its id and nodes')
  .option('--node <url>', 'a node’s RPC address; repeat it for more', collect)
  .option('--laddr <host:port>', 'where to listen', DEFAULT_ADDRESS)
  .option('--grpc-laddr <host:port>', 'where to serve gRPC, which is off without it')
  .option('--trust-store <dir>', 'the folder that keeps what has been verified')
  .option('--trust-height <n>', 'the height of a recent block that you vouch for')
  .option('--trust-hash <hex>', 'that block’s hash')
  .option('--genesis <file>', 'the genesis file, in place of a height and hash')
  .option('--trust-node', 'verify nothing, and answer on the nodes’ word')
  .addOption(
    new Option('--strategy <name>', 'how requests are spread over nodes').choices(STRATEGIES).default('fastest'),
  )
  .option('--allow-unproven', 'answer what cannot be proven on a node’s word')
  .option('--watch-lists <dir>', 'the folder that keeps watch lists; by default one in the trust store')
  .option('--cors-origin <origin>', 'a web origin that may call it, or *; repeat it for more', collect)
  .addHelpText('after', '\nSet SEXTANT_ADMIN_TOKEN to switch on the routes that change the nodes and the watch lists.')
  .action(runGateway);

// Requests to nodes may still be on their way, and nothing waits for them.
program.parseAsync().then(
  () => process.exit(0),
  (error: unknown) => {
    log(error);
    process.exit(1);
  },
);
