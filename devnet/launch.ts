import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { newAccount, newEd25519Key, newValidator } from './accounts.ts';
import { chainBinary, type Progress } from './build.ts';
import { runCommand } from './command.ts';
import type { DevnetFacts, Token } from './facts.ts';
import { fillGenesis, type Genesis } from './genesis.ts';
import { LOOPBACK, reservePorts } from './ports.ts';
import { type Service, startService, temporaryFolder } from './processes.ts';
import { FIRST_USABLE_HEIGHT, heightOf, trustRootOf, waitFor } from './rpc.ts';
import { cometSettings, type Settings, tcp, writeConfig, writeKeys, writeSettings } from './settings.ts';

export interface DevnetOptions {
  chainId?: string;
  prefix?: string;
  tokens?: [Token, ...Token[]];
  /** How many validators run a node, or the stake of each in base units. Four of equal stake by default. */
  validators?: number | bigint[];
  /** Further validators with no node. Each has the least stake that gives a vote, so that the chain runs without them. */
  idleValidators?: number;
  /** The phrases of the funded accounts. Three new ones by default. */
  mnemonics?: string[];
  unbondingSeconds?: number;
  votingSeconds?: number;
  /** Changes the genesis file in place, last of all. */
  editGenesis?: (genesis: Genesis, facts: Omit<DevnetFacts, 'trust'>) => void;
  /** Overrides for a node's `config.toml` and `app.toml`. */
  settings?: (node: number) => { comet?: Settings; app?: Settings };
  progress?: Progress;
}

export interface Devnet extends DevnetFacts {
  /** The folder that holds each node's home and log. */
  folder: string;
  /** Resolves if a node ends without being stopped. */
  crashed: Promise<Error>;
  stopNode(index: number): Promise<void>;
  /** Starts a stopped node again, on its old ports and data, and waits until it answers. */
  startNode(index: number): Promise<void>;
  /** Stops every node and removes the chain's data. */
  stop(): Promise<void>;
}

const TOKENS: [Token, ...Token[]] = [
  { denom: 'usxt', symbol: 'SXT', decimals: 6, gasPrice: '0.01' },
  { denom: 'ufee', symbol: 'FEE', decimals: 6, gasPrice: '0.05' },
  { denom: 'agold', symbol: 'GOLD', decimals: 18 },
  { denom: 'factory/local/usilver', symbol: 'SILVER', decimals: 6 },
];
const MONIKERS = ['Polaris', 'Sirius', 'Vega', 'Altair'];
const STAKE = 1_000_000_000_000n;
const STAKE_OF_ONE_VOTE = 1_000_000n;
const THREE_WEEKS_IN_SECONDS = 21 * 24 * 3600;
// The nodes idle most of the time, and a second thread would mostly spin. Rarer collections trade memory for CPU.
export const NODE_ENV = { GOMAXPROCS: '1', GOGC: '300' };

function stakesOf({ validators = 4 }: DevnetOptions): bigint[] {
  const stakes = typeof validators === 'number' ? Array.from({ length: validators }, () => STAKE) : validators;
  if (stakes.length === 0) throw new Error('A chain needs at least one validator.');
  return stakes;
}

/** Ports run: REST, gRPC, then RPC and P2P for each node. */
const portsOf = (first: number, node: number): { rpc: number; p2p: number } => ({
  rpc: first + 2 + 2 * node,
  p2p: first + 3 + 2 * node,
});

function describe(options: DevnetOptions, binary: string, firstPort: number): Omit<DevnetFacts, 'trust'> {
  const { chainId = 'sextant-1', prefix = 'cosmos', tokens = TOKENS, idleValidators = 0 } = options;
  const stakes = stakesOf(options);
  return {
    version: 1,
    chainId,
    denom: tokens[0].denom,
    nodes: stakes.map((_, node) => `http://${LOOPBACK}:${portsOf(firstPort, node).rpc}`),
    accounts: (options.mnemonics ?? [undefined, undefined, undefined]).map((phrase) => newAccount(prefix, phrase)),
    prefix,
    tokens,
    rest: `http://${LOOPBACK}:${firstPort}`,
    grpc: `${LOOPBACK}:${firstPort + 1}`,
    validators: Array.from({ length: stakes.length + idleValidators }, (_, i) =>
      newValidator(prefix, MONIKERS[i] ?? `Star ${i + 1}`),
    ),
    faucet: newAccount(prefix),
    binary,
  };
}

async function makeGenesis(options: DevnetOptions, facts: Omit<DevnetFacts, 'trust'>, home: string): Promise<Genesis> {
  const { unbondingSeconds = THREE_WEEKS_IN_SECONDS, votingSeconds = 120 } = options;
  const env = { SEXTANTD_PREFIX: facts.prefix, SEXTANTD_HOME: home };
  await runCommand(facts.binary, ['init', 'template', '--chain-id', facts.chainId], { env });
  const genesis: Genesis = JSON.parse(readFileSync(join(home, 'config', 'genesis.json'), 'utf8'));
  const stakes = stakesOf(options);
  const validators = facts.validators.map((validator, i) => ({ validator, stake: stakes[i] ?? STAKE_OF_ONE_VOTE }));
  fillGenesis(genesis, { ...facts, validators, unbondingSeconds, votingSeconds });
  options.editGenesis?.(genesis, facts);
  return genesis;
}

async function writeHomes(
  options: DevnetOptions,
  facts: Omit<DevnetFacts, 'trust'>,
  folder: string,
  firstPort: number,
): Promise<void> {
  const genesis = JSON.stringify(await makeGenesis(options, facts, join(folder, 'template')));
  const gasPrices = facts.tokens.flatMap(({ denom, gasPrice }) => (gasPrice ? [gasPrice + denom] : []));
  const peers: string[] = [];
  for (const [node, { consensus }] of facts.validators.slice(0, facts.nodes.length).entries()) {
    const home = join(folder, `node${node}`);
    const ports = portsOf(firstPort, node);
    const nodeKey = newEd25519Key();
    const overrides = options.settings?.(node);
    writeConfig(home, 'genesis.json', genesis);
    writeKeys(home, consensus, nodeKey);
    // Each node dials only those before it: two that dial each other at once drop both connections.
    writeSettings(home, 'config.toml', { moniker: `node${node}`, ...cometSettings(ports, peers), ...overrides?.comet });
    writeSettings(home, 'app.toml', {
      'minimum-gas-prices': gasPrices.join(','),
      pruning: 'nothing',
      'telemetry.global-labels': [],
      'api.enable': node === 0,
      'api.address': tcp(firstPort),
      'grpc.enable': node === 0,
      'grpc.address': facts.grpc,
      ...overrides?.app,
    });
    peers.push(`${nodeKey.address.toLowerCase()}@${LOOPBACK}:${ports.p2p}`);
  }
}

/** Starts a new chain on loopback, and resolves once every node can prove its state. It ends with this process. */
export async function startDevnet(options: DevnetOptions = {}): Promise<Devnet> {
  const { progress = () => {} } = options;
  const binary = await chainBinary(progress);
  const ports = await reservePorts(2 + 2 * stakesOf(options).length);
  const folder = temporaryFolder('devnet');
  const facts = describe(options, binary, ports.first);
  const running = new Map<number, Service>();
  let onCrash: (error: Error) => void;
  const crashed = new Promise<Error>((resolve) => {
    onCrash = resolve;
  });

  async function startNode(index: number, height = 1n): Promise<void> {
    const url = facts.nodes[index];
    if (!url || running.has(index)) throw new Error(`There is no stopped node ${index}.`);
    const name = `Node ${index} of ${facts.chainId}`;
    const home = join(folder.path, `node${index}`);
    const env = { ...NODE_ENV, SEXTANTD_PREFIX: facts.prefix, SEXTANTD_HOME: home };
    const args = ['start', '--log_no_color'];
    const service = startService({ name, command: binary, args, env, logFile: `${home}.log` });
    running.set(index, service);
    service.ended.then(service.assertAlive).catch(onCrash);
    await waitFor(
      name,
      async () => (await heightOf(url)) >= height,
      () => {
        if (!running.has(index)) throw new Error(`${name} was stopped as it started.`);
        service.assertAlive();
      },
    );
  }

  async function stopNode(index: number): Promise<void> {
    await running.get(index)?.stop();
    running.delete(index);
  }

  async function stop(): Promise<void> {
    await Promise.all([...running.keys()].map(stopNode));
    folder.remove();
    await ports.release();
  }

  try {
    progress(`Starting ${facts.chainId}…`);
    await writeHomes(options, facts, folder.path, ports.first);
    await Promise.all(facts.nodes.map((_, index) => startNode(index, FIRST_USABLE_HEIGHT)));
    const trust = await trustRootOf(facts.nodes[0] as string);
    return { ...facts, trust, folder: folder.path, crashed, startNode, stopNode, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** A chain's facts without its controls, to hand to another process. */
export function factsOf({ folder, crashed, startNode, stopNode, stop, ...facts }: Devnet): DevnetFacts {
  return facts;
}
