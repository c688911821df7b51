import * as v from 'valibot';
import { toUtf8 } from '../bytes.ts';
import { decodeAddress, MAX_DECIMALS } from '../chains/index.ts';
import { attempt, Fault } from '../fault.ts';
import { JsonNumber, parseJson, writeJson } from '../json.ts';
import type { ChainState } from './chain-state.ts';
import { firstContractState, listContractState, mapKey, readContractState } from './contract.ts';
import { decodeText, type Items, keyOf } from './stored.ts';

// The storage of cw20-base, which most CW20 tokens are built on.

const MAX_VALUE_BYTES = 4096;
export const MAX_CW20_ALLOWANCES = 100;

const Uint = v.pipe(
  v.string(),
  v.regex(/^\d{1,39}$/),
  v.transform((whole) => BigInt(whole)),
);

const TokenInfo = v.object({
  name: v.string(),
  symbol: v.string(),
  decimals: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_DECIMALS)),
  total_supply: Uint,
});

const Allowance = v.object({
  allowance: Uint,
  expires: v.union([
    v.strictObject({
      at_height: v.pipe(
        v.union([v.number(), v.instance(JsonNumber)]),
        v.transform((height) => writeJson(height)),
        Uint,
      ),
    }),
    v.strictObject({ at_time: Uint }),
    v.strictObject({ never: v.object({}) }),
  ]),
});

const otherLayout = (): Fault =>
  new Fault(
    'not-provable',
    'This cannot be proven: the contract is no CW20 token, or keeps its records in a way that Sextant does not know.',
  );

function decode<T>(schema: v.GenericSchema<unknown, T>, value: Uint8Array | undefined): T {
  const json = value && value.length <= MAX_VALUE_BYTES ? attempt(() => parseJson(toUtf8(value))) : undefined;
  const parsed = v.safeParse(schema, json);
  if (!parsed.success) throw otherLayout();
  return parsed.output;
}

function addressIn(state: ChainState, key: Uint8Array): string {
  const address = decodeText(key);
  if (attempt(() => decodeAddress(address).prefix) !== state.prefix) throw otherLayout();
  return address;
}

/** What a token's maker wrote about it. That it is on the chain does not make it true. */
export interface Cw20Token {
  name: string;
  symbol: string;
  decimals: number;
  totalSupply: bigint;
}

export async function readCw20Token(state: ChainState, contract: string): Promise<Cw20Token> {
  const stored = await readContractState(state, contract, keyOf('token_info'));
  const { total_supply: totalSupply, ...names } = decode(TokenInfo, stored);
  return { ...names, totalSupply };
}

/**
 * Confirms the layout of balances by one that must exist: a token with a supply has a holder, whose address is the key.
 * Undefined for a token of which none has been made.
 */
export async function readFirstHolder(
  state: ChainState,
  contract: string,
): Promise<{ address: string; amount: bigint } | undefined> {
  const prefix = mapKey('balance', '');
  const [{ totalSupply }, first] = await Promise.all([
    readCw20Token(state, contract),
    firstContractState(state, contract, prefix),
  ]);
  if (!first && totalSupply === 0n) return undefined;
  const amount = decode(Uint, first?.value);
  if (!first || amount > totalSupply) throw otherLayout();
  return { address: addressIn(state, first.key.subarray(prefix.length)), amount };
}

/** The layout is confirmed at each reading, since a contract's admin can replace its code. */
export async function readCw20Balance(state: ChainState, contract: string, owner: string): Promise<bigint> {
  const [{ totalSupply }, stored] = await Promise.all([
    readCw20Token(state, contract),
    readContractState(state, contract, mapKey('balance', owner.toLowerCase())),
  ]);
  if (!stored) {
    await readFirstHolder(state, contract);
    return 0n;
  }
  const amount = decode(Uint, stored);
  if (amount > totalSupply) throw otherLayout();
  return amount;
}

export interface Cw20Allowance {
  spender: string;
  amount: bigint;
  /** The block from which it no longer holds. */
  endHeight?: bigint;
  endTime?: bigint;
}

/** The allowances that `owner` has given and that are not used up. Those that have ended stay in the contract. */
export async function readCw20Allowances(
  state: ChainState,
  contract: string,
  owner: string,
): Promise<Items<Cw20Allowance>> {
  const prefix = mapKey('allowance', owner.toLowerCase(), '');
  const [{ entries, complete }] = await Promise.all([
    listContractState(state, contract, prefix, { limit: MAX_CW20_ALLOWANCES }),
    readFirstHolder(state, contract),
  ]);
  const items = entries.map(({ key, value }): Cw20Allowance => {
    const { allowance: amount, expires } = decode(Allowance, value);
    return {
      ...{ spender: addressIn(state, key.subarray(prefix.length)), amount },
      ...('at_height' in expires && { endHeight: expires.at_height }),
      ...('at_time' in expires && { endTime: expires.at_time }),
    };
  });
  return { items: items.filter(({ amount }) => amount > 0n), complete };
}
