import { compareBytes, fromUtf8 } from '../bytes.ts';
import * as p from '../proto/index.ts';
import { locksNothing, readStoredAccount } from './account.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { readParams } from './params.ts';
import { addressKey, decodeFound, decodeStored, decodeText, keyOf, splitPrefixed } from './stored.ts';
import { spendableOf, vestingOf } from './vesting.ts';

/** Anyone can send an address new denoms, and each two cost a proof. */
export const MAX_BALANCES = 500;

const DenomUnit = p.message('cosmos.bank.v1beta1.DenomUnit', {
  denom: p.field(1, p.string),
  exponent: p.field(2, p.uint32),
  aliases: p.repeated(3, p.string),
});

export const Metadata = p.message('cosmos.bank.v1beta1.Metadata', {
  description: p.field(1, p.string),
  denomUnits: p.repeated(2, DenomUnit),
  base: p.field(3, p.string),
  display: p.field(4, p.string),
  name: p.field(5, p.string),
  symbol: p.field(6, p.string),
  uri: p.field(7, p.string),
  uriHash: p.field(8, p.string),
});
export type Metadata = p.Infer<typeof Metadata>;

export const SendEnabled = p.message('cosmos.bank.v1beta1.SendEnabled', {
  denom: p.field(1, p.string),
  enabled: p.field(2, p.bool),
});

export const BankParams = p.message('cosmos.bank.v1beta1.Params', {
  sendEnabled: p.repeated(1, SendEnabled),
  defaultSendEnabled: p.field(2, p.bool),
});
export type BankParams = p.Infer<typeof BankParams>;

export const BoolValue = p.message('google.protobuf.BoolValue', { value: p.field(1, p.bool) });
const COIN_TAG = 0x0a;

/** Plain digits, or a whole coin as SDK 0.45 wrote it, which later versions still read. */
export function decodeAmount(value: Uint8Array | undefined): bigint {
  if (!value) return 0n;
  return value[0] === COIN_TAG
    ? decodeStored(p.Coin, value).amount
    : p.int.read(value, { unknown: 'refuse', depth: 0 });
}

export const BANK: ModuleLayout = {
  name: 'bank',
  store: 'bank',
  versions: [2, 4],
  /** Someone holds something, under an address and a denom. */
  async confirm(snapshot) {
    const first = await snapshot.first('bank', keyOf(0x02));
    if (!first) return false;
    const [address, denom] = splitPrefixed(first.key.subarray(1));
    return address.length > 0 && /^[!-~]+$/.test(decodeText(denom)) && decodeAmount(first.value) >= 0n;
  },
};

export const balancesPrefix = (address: string): Uint8Array => keyOf(0x02, addressKey(address));

export interface Balance extends p.Coin {
  /** What may be sent or paid as a fee. Undefined for a kind of account whose locks are not known. */
  spendable: bigint | undefined;
  /** What may be staked, which includes what is still vesting. Undefined when `spendable` is. */
  delegable: bigint | undefined;
}

export interface Balances {
  /** By denom, and none of them zero. */
  coins: Balance[];
  /** False when the account holds more denoms than the limit. Every `known` denom is listed all the same. */
  complete: boolean;
}

/** `time` is when vesting is worked out for: by default, that of the header behind the state. */
async function readLocks(state: ChainState, address: string, time?: bigint): Promise<(coin: p.Coin) => Balance> {
  const [stored, block] = await Promise.all([readStoredAccount(state, address), state.block()]);
  if (!stored || locksNothing(stored)) return (coin) => ({ ...coin, spendable: coin.amount, delegable: coin.amount });
  const vesting = vestingOf(stored);
  if (!vesting) return (coin) => ({ ...coin, spendable: undefined, delegable: undefined });
  return (coin) => ({ ...coin, spendable: spendableOf(coin, vesting, time ?? block.time), delegable: coin.amount });
}

/** How much of one denom an address holds, locked or not. */
export async function readCoin(state: ChainState, address: string, denom: string): Promise<p.Coin> {
  return { denom, amount: decodeAmount(await state.module(BANK).get(keyOf(balancesPrefix(address), denom))) };
}

export async function readBalance(
  state: ChainState,
  address: string,
  denom: string,
  { time }: { time?: bigint } = {},
): Promise<Balance> {
  const [coin, withLocks] = await Promise.all([readCoin(state, address, denom), readLocks(state, address, time)]);
  return withLocks(coin);
}

export interface BalancesOptions {
  /** Denoms that dust must not push off the list. */
  known?: readonly string[];
  limit?: number;
  /** The denoms that the account held when it was last read. They only save time. */
  hints?: readonly string[];
  time?: bigint;
}

async function readCoins(
  state: ChainState,
  address: string,
  { known = [], limit = MAX_BALANCES, hints }: BalancesOptions,
): Promise<{ coins: p.Coin[]; complete: boolean }> {
  const prefix = balancesPrefix(address);
  const { entries, complete } = await state
    .module(BANK)
    .list(prefix, { limit, hints: hints?.map((denom) => keyOf(prefix, denom)) });
  const coins = entries.map(({ key, value }) => ({
    denom: decodeText(key.subarray(prefix.length)),
    amount: decodeAmount(value),
  }));
  if (!complete) {
    const last = fromUtf8(coins.at(-1)?.denom ?? '');
    const beyond = [...new Set(known)].filter((denom) => compareBytes(fromUtf8(denom), last) > 0).sort();
    coins.push(...(await Promise.all(beyond.map((denom) => readCoin(state, address, denom)))));
  }
  return { coins: coins.filter(({ amount }) => amount > 0n), complete };
}

export async function readBalances(
  state: ChainState,
  address: string,
  options: BalancesOptions = {},
): Promise<Balances> {
  const [{ coins, complete }, withLocks] = await Promise.all([
    readCoins(state, address, options),
    readLocks(state, address, options.time),
  ]);
  return { coins: coins.map(withLocks), complete };
}

export async function readSupply(state: ChainState, denom: string): Promise<bigint> {
  return decodeAmount(await state.module(BANK).get(keyOf(0x00, denom)));
}

/** What a denom's maker wrote about it. That it is on the chain does not make it true. */
export async function readMetadata(state: ChainState, denom: string): Promise<Metadata | undefined> {
  const bank = state.module(BANK);
  const [version, stored] = await Promise.all([bank.version(), bank.get(keyOf(0x01, denom))]);
  // Before version 3 the denom was in the key twice.
  return decodeFound(Metadata, version < 3 ? await bank.get(keyOf(0x01, denom, denom)) : stored);
}

export const readBankParams = (state: ChainState): Promise<BankParams> =>
  readParams(state, {
    module: BANK,
    type: BankParams,
    key: 0x05,
    since: 4,
    legacy: { send_enabled: 'SendEnabled', default_send_enabled: 'DefaultSendEnabled' },
  });

/** The flag that a denom has of its own, if it has one. */
export async function readSendFlag(state: ChainState, denom: string): Promise<boolean | undefined> {
  return decodeFound(BoolValue, await state.module(BANK).get(keyOf(0x04, denom)))?.value;
}

export async function isSendEnabled(state: ChainState, denom: string): Promise<boolean> {
  const [own, params] = await Promise.all([readSendFlag(state, denom), readBankParams(state)]);
  const listed = params.sendEnabled.find((entry) => entry.denom === denom);
  return own ?? listed?.enabled ?? params.defaultSendEnabled;
}
