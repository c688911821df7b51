import { runCommand } from './command.ts';
import type { Account, DevnetFacts } from './facts.ts';
import { temporaryFolder } from './processes.ts';

// biome-ignore lint/suspicious/noExplicitAny: each command prints its own JSON, and a test asserts what it needs of it.
type Json = any;

/** The SDK's own command line, set up for one chain, with a keyring of its own. */
export interface Cli {
  /** A temporary folder, also good for the files that commands read. */
  home: string;
  /** Runs any command, and gives its output. Node, chain id, keyring and JSON output are already set. */
  run(args: string[], input?: string): Promise<string>;
  /** `query('bank', 'balances', address)` */
  query<T = Json>(...args: string[]): Promise<T>;
  /** Puts an account into the keyring, and gives its name there, which is its address. */
  addKey(account: Account): Promise<string>;
  /** Signs and broadcasts `tx …args`, paying the fee, and gives its hash. Throws if the node refuses it. */
  broadcast(from: Account, args: string[]): Promise<string>;
}

export function createCli(facts: DevnetFacts): Cli {
  const home = temporaryFolder('cli').path;
  const env = {
    SEXTANTD_PREFIX: facts.prefix,
    SEXTANTD_HOME: home,
    SEXTANTD_NODE: facts.nodes[0],
    SEXTANTD_CHAIN_ID: facts.chainId,
    SEXTANTD_KEYRING_BACKEND: 'test',
    SEXTANTD_OUTPUT: 'json',
    // A command lives for a moment, and spends much of it collecting garbage.
    GOGC: 'off',
  };
  const command = (args: string[], input?: string): Promise<string> => runCommand(facts.binary, args, { env, input });
  // The first command writes the home's settings, which a second must not read half written.
  let prepared: Promise<string> | undefined;
  const run: Cli['run'] = async (args, input) => {
    prepared ??= command(['keys', 'list']);
    await prepared;
    return command(args, input);
  };

  const keys = new Map<string, Promise<string>>();
  const addKey: Cli['addKey'] = async ({ address, mnemonic }) => {
    if (!keys.has(address)) keys.set(address, run(['keys', 'add', address, '--recover'], `${mnemonic}\n`));
    await keys.get(address);
    return address;
  };

  return {
    home,
    run,
    addKey,
    query: async (...args) => JSON.parse(await run(['query', ...args])),
    async broadcast(from, args) {
      const given = (flag: string): boolean => args.some((arg) => arg.split('=')[0] === flag);
      const gas = given('--gas') ? [] : ['--gas', '1000000'];
      const [main] = facts.tokens;
      const price = given('--fees') || given('--gas-prices') ? [] : ['--gas-prices', main.gasPrice + main.denom];
      const reply = JSON.parse(await run(['tx', ...args, '--from', await addKey(from), '--yes', ...gas, ...price]));
      if (reply.code !== 0) throw new Error(`The node refused "tx ${args.join(' ')}": ${reply.raw_log}`);
      return reply.txhash;
    },
  };
}
