import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify, type TomlTable } from 'smol-toml';
import type { Account, Token } from '../facts.ts';
import { coinList, type Genesis, worth } from '../genesis.ts';
import { LOOPBACK } from '../ports.ts';
import { cometSettings, type Settings, writeConfig } from '../settings.ts';
import type { NodeSettings, Program } from './catalog.ts';
import { addKey, KEYRING, type Run } from './keys.ts';

/** Whole tokens. */
const ACCOUNT_FUNDS = 1000n;
const VALIDATOR_FUNDS = 10_000_000n;
const VALIDATOR_STAKE = 1_000_000n;
export const MIN_DEPOSIT = 10n;

export const PORTS_NEEDED = 4;

// The programs' defaults include servers on fixed ports, some on every interface, and the search for peers.
const COMET_OFF: Settings = {
  'rpc.grpc_laddr': '',
  'grpc.laddr': '',
  'grpc.privileged.laddr': '',
  'p2p.seeds': '',
  'p2p.upnp': false,
  'p2p.libp2p.enabled': false,
  'p2p.max_num_outbound_peers': 0,
  'statesync.enable': false,
  'instrumentation.prometheus': false,
};
const APP_OFF: Settings = {
  'api.enable': false,
  'grpc.enable': false,
  'grpc-web.enable': false,
  'json-rpc.enable': false,
  'rosetta.enable': false,
  'telemetry.enabled': false,
};

export interface Plan {
  program: Program;
  home: string;
  chainId: string;
  token: Required<Token>;
  /** A new phrase for each that is undefined. */
  mnemonics: (string | undefined)[];
  votingSeconds: number;
  unbondingSeconds?: number;
  editGenesis?: (genesis: Genesis) => void;
  settings?: NodeSettings;
}

const readConfig = (home: string, name: string): string => readFileSync(join(home, 'config', name), 'utf8');

/** Changes the file that the program wrote, so that all else stays as its operators get it. */
function editSettings(home: string, name: string, settings: Settings): void {
  const file = parse(readConfig(home, name), { integersAsBigInt: 'asNeeded' });
  for (const [dotted, value] of Object.entries(settings)) {
    const path = dotted.split('.');
    let table = file;
    for (const section of path.slice(0, -1)) {
      table[section] ??= {};
      table = table[section] as TomlTable;
    }
    table[path.at(-1) as string] = value;
  }
  writeConfig(home, name, stringify(file));
}

/** RPC listens on `firstPort`. */
export function configureNode({ program, home, token, settings }: Plan, firstPort: number): void {
  const own = program.settings?.(firstPort + 2);
  const comet = cometSettings({ rpc: firstPort, p2p: firstPort + 1 }, []);
  const app = { 'minimum-gas-prices': token.gasPrice + token.denom, pruning: 'nothing' };
  editSettings(home, 'config.toml', { ...comet, ...COMET_OFF, ...own?.comet, ...settings?.comet });
  editSettings(home, 'app.toml', { ...app, ...APP_OFF, ...own?.app, ...settings?.app });
}

function setPeriods({ app_state: { gov, staking } }: Genesis, { token, votingSeconds, unbondingSeconds }: Plan): void {
  // Before SDK 0.47 these parameters lie in two groups, and before 0.50 nothing is expedited.
  (gov.params ?? gov.deposit_params).min_deposit = coinList(worth([token], MIN_DEPOSIT));
  (gov.params ?? gov.voting_params).voting_period = `${votingSeconds}s`;
  if (gov.params?.expedited_voting_period) {
    gov.params.expedited_voting_period = `${votingSeconds / 2}s`;
    gov.params.expedited_min_deposit = coinList(worth([token], 5n * MIN_DEPOSIT));
  }
  if (unbondingSeconds) staking.params.unbonding_time = `${unbondingSeconds}s`;
}

/** Makes the node's home with the program's own commands, so that accounts are of the chain's own kind. */
export async function initHome(run: Run, plan: Plan): Promise<{ operator: Account; accounts: Account[] }> {
  const { program, home, chainId, token } = plan;
  const coins = (whole: bigint): string => `${whole * 10n ** BigInt(token.decimals)}${token.denom}`;
  // The older programs have these commands at their root.
  const group = program.sdk < 50 ? [] : ['genesis'];
  const addAccount = async (name: string, whole: bigint, mnemonic?: string): Promise<Account> => {
    const account = await addKey(run, name, mnemonic);
    await run([...(program.addAccount?.(chainId) ?? [...group, 'add-genesis-account']), account.address, coins(whole)]);
    return account;
  };

  await run(['init', 'Polaris', '--chain-id', chainId]);
  if (program.needsClientChainId) editSettings(home, 'client.toml', { 'chain-id': chainId });
  writeConfig(home, 'genesis.json', readConfig(home, 'genesis.json').replaceAll('"stake"', `"${token.denom}"`));
  const operator = await addAccount('operator', VALIDATOR_FUNDS);
  const accounts: Account[] = [];
  for (const mnemonic of plan.mnemonics) {
    accounts.push(await addAccount(`account${accounts.length}`, ACCOUNT_FUNDS, mnemonic));
  }
  // Without `--ip`, it looks for an address among the machine's interfaces.
  const flags = ['--chain-id', chainId, '--ip', LOOPBACK, '--commission-rate', '0.2', ...KEYRING];
  await run([...group, 'gentx', 'operator', coins(VALIDATOR_STAKE), ...flags, ...(program.gentxFlags ?? [])]);
  await run([...group, 'collect-gentxs']);

  const genesis: Genesis = JSON.parse(readConfig(home, 'genesis.json'));
  setPeriods(genesis, plan);
  program.editGenesis?.(genesis, token);
  plan.editGenesis?.(genesis);
  writeConfig(home, 'genesis.json', JSON.stringify(genesis));
  return { operator, accounts };
}
