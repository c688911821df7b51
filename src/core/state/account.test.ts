import { describe, expect, test } from 'vitest';
import { failureOf } from '../gateway/errors.ts';
import { AUTH_QUERIES } from '../gateway/queries/auth.ts';
import { timeAt } from '../light/testing/chain.ts';
import { outcomeOf } from '../light/testing/network.ts';
import { TIP } from '../proofs/testing/world.ts';
import * as p from '../proto/index.ts';
import { SECOND } from '../time.ts';
import { isNonceUsed, readAccount } from './account.ts';
import { BaseAccount, VESTING_TYPES } from './account-types.ts';
import { readBalances } from './bank.ts';
import { keyOf, lengthPrefixed } from './stored.ts';
import { ALICE, accountEntry, balanceEntry, readerOf, SDK, storesOf } from './testing/stores.ts';

const MILLION = 1_000_000n;
const readAlice = (account: p.Any) =>
  readerOf(
    storesOf(SDK['0.55'], { acc: [accountEntry(ALICE, account)], bank: [balanceEntry(ALICE, 'stake', MILLION)] }),
  );
const balanceIn = async (read: ReturnType<typeof readAlice>) =>
  (await read((state) => readBalances(state, ALICE))).coins[0];

describe('kinds of account', () => {
  const numbers = { accountNumber: 2n ** 64n - 1n, sequence: 2n ** 53n + 1n };
  const base = BaseAccount.encode({ address: ALICE, ...numbers });
  const wrap = (inner: Uint8Array) => keyOf(0x0a, lengthPrefixed(inner), 0x12, 2, 'ab');

  test.each([
    ['/cosmos.auth.v1beta1.BaseAccount', base, 'base', MILLION],
    ['/ethermint.types.v1.EthAccount', wrap(base), 'ethereum', MILLION],
    ['/injective.types.v1beta1.EthAccount', wrap(base), 'ethereum', MILLION],
    ['/ibc.applications.interchain_accounts.v1.InterchainAccount', wrap(base), 'interchain', MILLION],
    ['/evmos.vesting.v2.ClawbackVestingAccount', wrap(wrap(base)), 'other', undefined],
  ])('%s keeps every digit', async (typeUrl, value, kind, free) => {
    const read = readAlice({ typeUrl, value });
    expect(await read((state) => readAccount(state, ALICE))).toEqual({ address: ALICE, kind, ...numbers });
    expect(await balanceIn(read)).toEqual({ denom: 'stake', amount: MILLION, spendable: free, delegable: free });
  });

  const named = keyOf(0x0a, lengthPrefixed(keyOf(ALICE)));
  test.each([
    ['holds only its address', named],
    ['keeps its numbers in other fields', keyOf(named, 0x28, 7, 0x30, 9)],
    ['has other numbers where a base account has its own', keyOf(named, 0x18, 7, 0x20, 9)],
    ['wraps only its address', wrap(named)],
    ['wraps a record that keeps its numbers in other fields', wrap(keyOf(named, 0x28, 7, 0x30, 9))],
    ['wraps a record that keeps its sequence in another field', wrap(keyOf(named, 0x18, 7, 0x30, 9))],
  ])('one of an unknown type that %s has no numbers, for the wallet or the gateway', async (_, value) => {
    const read = readAlice({ typeUrl: '/some.Account', value });
    expect(await outcomeOf(read((state) => readAccount(state, ALICE)))).toBe('Fault unknown-account');
    const info = AUTH_QUERIES.find(({ path }) => path.endsWith('/AccountInfo'));
    const failure = await read((state) => info.run(state, { address: ALICE })).catch(failureOf);
    // "Not found" would be read as a new account.
    expect(failure).toMatchObject({ code: 'unknown-account', http: 501 });
  });

  test('a chain’s first account has the number 0 where its type is known, or it has signed', async () => {
    const first = { address: ALICE, accountNumber: 0n, sequence: 0n };
    expect(await readAlice(p.pack(BaseAccount, first))((state) => readAccount(state, ALICE))).toMatchObject(first);
    const used = BaseAccount.encode({ ...first, sequence: 3n, pubKey: { typeUrl: '/a.Key' } });
    const read = readAlice({ typeUrl: '/some.Account', value: wrap(used) });
    expect(await read((state) => readAccount(state, ALICE))).toMatchObject({ accountNumber: 0n, sequence: 3n });
  });

  test('one with no base account inside cannot sign, but still shows its balance', async () => {
    const read = readAlice({ typeUrl: '/some.Account', value: wrap(keyOf('a name')) });
    expect(await outcomeOf(read((state) => readAccount(state, ALICE)))).toBe('Fault unknown-account');
    expect(await balanceIn(read)).toMatchObject({ amount: MILLION, spendable: undefined });
  });
});

test('a continuous vesting account, a quarter of the way in and with no sequence field', async () => {
  const startTime = timeAt(TIP) / SECOND - 250n;
  const baseVestingAccount = {
    baseAccount: { address: ALICE, accountNumber: 9n },
    originalVesting: [{ denom: 'stake', amount: MILLION }],
    endTime: startTime + 1000n,
  };
  const read = readAlice(p.pack(VESTING_TYPES.continuous, { baseVestingAccount, startTime }));
  expect(await read((state) => readAccount(state, ALICE))).toMatchObject({ kind: 'vesting', sequence: 0n });
  expect(await balanceIn(read)).toMatchObject({ spendable: 250_000n, delegable: MILLION });
});

test('a chain from before unordered transactions cannot say that a nonce is unused', async () => {
  const ask = (versions: Record<string, number>) =>
    readerOf(storesOf(versions))((state) => isNonceUsed(state, ALICE, 1n));
  expect(await ask(SDK['0.53'])).toBe(false);
  expect(await outcomeOf(ask(SDK['0.47']))).toBe('Fault not-provable');
});
