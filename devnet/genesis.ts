import { moduleAddress } from '../src/core/state/account.ts';
import type { Account, Token, Validator } from './facts.ts';

/** Whole tokens. */
const ACCOUNT_FUNDS = 10_000n;
const FAUCET_FUNDS = 1_000_000_000n;

// biome-ignore lint/suspicious/noExplicitAny: a genesis file is the SDK's own JSON, and the node validates it.
type Json = Record<string, any>;

/** A genesis file as the SDK writes it: `app_state.<module>.params`, `consensus.params` and so on. */
export type Genesis = Json;

export interface GenesisPlan {
  prefix: string;
  tokens: [Token, ...Token[]];
  /** Each with its own stake, in base units. */
  validators: { validator: Validator; stake: bigint }[];
  accounts: Account[];
  faucet: Account;
  unbondingSeconds: number;
  votingSeconds: number;
}

type Coins = Record<string, bigint>;

/** The SDK wants coins sorted by denom. */
export const coinList = (coins: Coins): { denom: string; amount: string }[] =>
  Object.keys(coins)
    .sort()
    .map((denom) => ({ denom, amount: String(coins[denom]) }));

export const worth = (tokens: Token[], whole: bigint): Coins =>
  Object.fromEntries(tokens.map(({ denom, decimals }) => [denom, whole * 10n ** BigInt(decimals)]));

/** Adds an account and its balance to a genesis file. */
export function addAccount(genesis: Genesis, address: string, coins: Coins): void {
  const { auth, bank } = genesis.app_state;
  const account_number = String(auth.accounts.length);
  auth.accounts.push({ '@type': '/cosmos.auth.v1beta1.BaseAccount', address, account_number, sequence: '0' });
  bank.balances.push({ address, coins: coinList(coins) });
}

function addValidators(genesis: Genesis, { prefix, tokens: [main], validators }: GenesisPlan): void {
  const { staking, bank } = genesis.app_state;
  for (const [index, { validator, stake }] of validators.entries()) {
    const { operatorAddress, account, consensus, moniker } = validator;
    addAccount(genesis, account.address, worth([main], ACCOUNT_FUNDS));
    // Staking bonds these as the chain starts, just as it would after their own signed messages.
    staking.validators.push({
      operator_address: operatorAddress,
      consensus_pubkey: { '@type': '/cosmos.crypto.ed25519.PubKey', key: consensus.publicKey },
      status: 'BOND_STATUS_UNBONDED',
      tokens: String(stake),
      delegator_shares: String(stake),
      description: { moniker },
      unbonding_time: '1970-01-01T00:00:00Z',
      commission: {
        commission_rates: { rate: `0.0${5 + (index % 5)}`, max_rate: '0.2', max_change_rate: '0.01' },
        update_time: genesis.genesis_time,
      },
      min_self_delegation: '1',
    });
    staking.delegations.push({
      delegator_address: account.address,
      validator_address: operatorAddress,
      shares: String(stake),
    });
  }
  const staked = validators.reduce((sum, { stake }) => sum + stake, 0n);
  const pool = moduleAddress(prefix, 'not_bonded_tokens_pool');
  bank.balances.push({ address: pool, coins: coinList({ [main.denom]: staked }) });
}

function metadataOf({ denom, symbol, decimals }: Token): Json {
  const display = symbol.toLowerCase();
  const denom_units = [
    { denom, exponent: 0 },
    { denom: display, exponent: decimals },
  ];
  return { base: denom, display, name: symbol, symbol, denom_units };
}

/** Turns the app's default genesis into the plan's. */
export function fillGenesis(genesis: Genesis, plan: GenesisPlan): void {
  const { tokens, votingSeconds } = plan;
  const [main] = tokens;
  const { bank, staking, mint, gov } = genesis.app_state;

  addAccount(genesis, plan.faucet.address, worth(tokens, FAUCET_FUNDS));
  for (const [index, { address }] of plan.accounts.entries()) {
    addAccount(genesis, address, worth(index === 0 ? tokens : [main], ACCOUNT_FUNDS));
  }
  addValidators(genesis, plan);

  bank.denom_metadata = tokens.map(metadataOf);
  mint.params.mint_denom = main.denom;
  Object.assign(staking.params, {
    bond_denom: main.denom,
    unbonding_time: `${plan.unbondingSeconds}s`,
    max_validators: Math.max(staking.params.max_validators, plan.validators.length),
  });
  Object.assign(gov.params, {
    min_deposit: coinList(worth([main], 10n)),
    expedited_min_deposit: coinList(worth([main], 50n)),
    max_deposit_period: `${votingSeconds * 5}s`,
    voting_period: `${votingSeconds}s`,
    expedited_voting_period: `${votingSeconds / 8}s`,
  });
}
