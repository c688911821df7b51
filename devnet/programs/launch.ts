import { join } from 'node:path';
import { bech32 } from '@scure/base';
import type { Progress } from '../build.ts';
import { runCommand } from '../command.ts';
import type { Account, ChainFacts, Validator } from '../facts.ts';
import type { Genesis } from '../genesis.ts';
import { NODE_ENV } from '../launch.ts';
import { LOOPBACK, reservePorts } from '../ports.ts';
import { type Service, startService, temporaryFolder } from '../processes.ts';
import { FIRST_USABLE_HEIGHT, heightOf, trustRootOf, waitFor } from '../rpc.ts';
import { type NodeSettings, PROGRAMS, type Program, type ProgramName } from './catalog.ts';
import { type ProgramCli, programCli } from './cli.ts';
import { configureNode, initHome, type Plan, PORTS_NEEDED } from './home.ts';
import type { Run } from './keys.ts';

export interface ProgramOptions {
  /** That of the built-in chain by default, where there is one. */
  chainId?: string;
  /** The phrases of the funded accounts. Two new ones by default. */
  mnemonics?: string[];
  /** The least that the node takes for a unit of gas. On `gaiad` it is the fee market's price. */
  gasPrice?: string;
  votingSeconds?: number;
  /** The program's own by default. */
  unbondingSeconds?: number;
  /** Changes the genesis file in place, last of all. */
  editGenesis?: (genesis: Genesis) => void;
  settings?: NodeSettings;
  progress?: Progress;
}

/** One validator, run by a chain's own program. */
export interface RealChain extends ChainFacts, ProgramCli {
  nodes: [string];
  /** Each holds 1,000 whole tokens. The program's own command line derived the addresses. */
  accounts: Account[];
  validator: Pick<Validator, 'operatorAddress' | 'account'>;
  /** The node's process. */
  pid: number;
  /** Stops the node and removes the chain's data. */
  stop(): Promise<void>;
}

/** Starts a new chain on loopback, and resolves once it can prove its state. It ends with this process. */
export async function startProgram(name: ProgramName, options: ProgramOptions = {}): Promise<RealChain> {
  const program: Program = PROGRAMS[name];
  const { chainId = program.chainId, gasPrice = program.token.gasPrice, progress = () => {} } = options;
  const { mnemonics = [undefined, undefined], votingSeconds = 60 } = options;
  const installed = await program.install(program.command, progress);
  const command = join(installed, program.command);
  const ports = await reservePorts(PORTS_NEEDED);
  const folder = temporaryFolder(name);
  const home = join(folder.path, 'node');
  const node = `http://${LOOPBACK}:${ports.first}`;
  const token = { ...program.token, gasPrice };
  const plan: Plan = { ...options, program, home, chainId, token, mnemonics, votingSeconds };
  const env = {
    ...NODE_ENV,
    LD_LIBRARY_PATH: installed,
    DYLD_LIBRARY_PATH: installed,
    // They write to the user's home and temporary folder even when given another.
    HOME: folder.path,
    TMPDIR: folder.path,
    // From SDK 0.54 on, these would name where to send telemetry.
    OTEL_CONFIG_FILE: '',
    OTEL_EXPERIMENTAL_CONFIG_FILE: '',
  };
  const run: Run = (args, input) => runCommand(command, [...args, '--home', home], { env, input });
  let service: Service | undefined;

  async function stop(): Promise<void> {
    await service?.stop();
    folder.remove();
    await ports.release();
  }

  try {
    progress(`Starting ${chainId}…`);
    const { operator, accounts } = await initHome(run, plan);
    configureNode(plan, ports.first);
    const title = `${program.command} of ${chainId}`;
    const args = ['start', '--home', home, ...(program.startFlags ?? [])];
    service = startService({ name: title, command, args, env, logFile: `${home}.log` });
    await waitFor(title, async () => (await heightOf(node)) >= FIRST_USABLE_HEIGHT, service.assertAlive);
    const { prefix } = program;
    const operatorAddress = bech32.encodeFromBytes(`${prefix}valoper`, bech32.decodeToBytes(operator.address).bytes);
    return {
      ...programCli(run, plan, node, operator, accounts),
      chainId,
      prefix,
      denom: token.denom,
      tokens: [token],
      nodes: [node],
      trust: await trustRootOf(node),
      accounts,
      validator: { operatorAddress, account: operator },
      pid: service.pid,
      stop,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
