import { sha256 } from '@noble/hashes/sha2.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newAccount } from '../../devnet/accounts.ts';
import { clientOf } from '../../devnet/client.ts';
import { addAccount, coinList, type Genesis } from '../../devnet/genesis.ts';
import { broadcast } from '../../devnet/transactions.ts';
import { fromHex, toHex } from '../../src/core/bytes.ts';
import { encodeAddress } from '../../src/core/chains/index.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { Secp256k1PubKey } from '../../src/core/proto/cosmos/keys.ts';
import { Tx } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { readStoredAccount } from '../../src/core/state/account.ts';
import { ACCOUNT_TYPES, AuthParams } from '../../src/core/state/account-types.ts';
import { Metadata } from '../../src/core/state/bank.ts';
import { readAllowancesReceived, readGrantsGiven } from '../../src/core/state/grants.ts';
import * as state from '../../src/core/state/index.ts';
import { DAY } from '../../src/core/time.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { askRest } from '../support/rest.ts';
import { roundTrips } from '../support/round-trips.ts';

const manyCoins = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`dust/${index}`, BigInt(index + 1)]));
const addressOf = (byte: number) => encodeAddress('cosmos', new Uint8Array(20).fill(byte));

const [TWENTY, DUSTY, NOBODY] = [addressOf(0x20), addressOf(0x50), addressOf(0x77)];
/** Its balances border on the bank's index, whose values are empty. */
const LAST = encodeAddress('cosmos', new Uint8Array(32).fill(0xff));
const VESTING = {
  Continuous: newAccount('cosmos'),
  Delayed: newAccount('cosmos'),
  Periodic: newAccount('cosmos'),
  PermanentLocked: newAccount('cosmos'),
};

function addVestingAccounts(genesis: Genesis) {
  const start = Math.floor(Date.now() / 1000) - 250;
  const share = (part: bigint) => coinList({ usxt: 1_000_003n * part, agold: 10n ** 21n * part + part });
  const terms = {
    Continuous: { start_time: `${start}` },
    Periodic: {
      start_time: `${start}`,
      vesting_periods: [
        { length: '200', amount: share(1n) },
        { length: '6799', amount: share(2n) },
      ],
    },
  };
  for (const [kind, { address }] of Object.entries(VESTING)) {
    addAccount(genesis, address, { usxt: 4_000_000n, agold: 3n * 10n ** 21n + 3n });
    const { '@type': _, ...base_account } = genesis.app_state.auth.accounts.pop();
    const permanent = kind === 'PermanentLocked';
    genesis.app_state.auth.accounts.push({
      '@type': `/cosmos.vesting.v1beta1.${kind}${permanent ? '' : 'Vesting'}Account`,
      base_vesting_account: {
        base_account,
        original_vesting: share(3n),
        end_time: permanent ? '0' : `${start + 6999}`,
      },
      ...terms[kind],
    });
  }
}

let chain: PrivateChain;
let client: ChainClient;

beforeAll(async () => {
  chain = await privateDevnet({
    validators: 1,
    editGenesis(genesis) {
      addAccount(genesis, TWENTY, manyCoins(20));
      addAccount(genesis, DUSTY, { ...manyCoins(5000), agold: 3n, usxt: 7n });
      addAccount(genesis, LAST, { usxt: 1n, ufee: 2n });
      addVestingAccounts(genesis);
      genesis.app_state.bank.send_enabled = [
        { denom: 'dust/1', enabled: false },
        { denom: 'dust/2', enabled: true },
      ];
    },
  });
  client = clientOf(chain);
});
afterAll(() => {
  client?.light.close();
  return chain?.stop();
});

const asJson = (coins: p.Coin[]) => coins.map(({ denom, amount }) => ({ denom, amount: `${amount}` }));

describe.each([
  ['proven', false],
  ['reported', true],
])('%s balances equal the node’s', (kind, trustNode) => {
  test.each([
    ['twenty denoms', TWENTY],
    ['the last address in the store', LAST],
    ['an address that the chain has never seen', NOBODY],
  ])('%s', async (_, address) => {
    const reader = trustNode ? clientOf(chain, { trustNode }) : client;
    const { value, basis } = await reader.read((at) => state.readBalances(at, address));
    const { balances } = await askRest(chain, `bank/v1beta1/balances/${address}`, basis.height);
    expect([asJson(value.coins), value.complete, basis.kind]).toEqual([balances, true, kind]);
  });
});

test('5,000 dust denoms cut the list short, and the known tokens on both sides of the cut are still proven', async () => {
  const known = ['agold', 'ufee', 'usxt'];
  const { value } = await client.read((at) => state.readBalances(at, DUSTY, { known }));
  expect([value.complete, value.coins.length]).toEqual([false, state.MAX_BALANCES + 1]);
  expect(asJson(value.coins.filter(({ denom }) => known.includes(denom)))).toEqual(coinList({ agold: 3n, usxt: 7n }));
});

test('a fresh header and twenty denoms take two round trips', async () => {
  const trips = await roundTrips(chain, async (fresh) => {
    const { value } = await fresh.read((at) => state.readBalances(at, TWENTY));
    expect(value.coins).toHaveLength(20);
  });
  expect(trips).toBe(2);
});

test('all four vesting kinds may spend what the node says, with part of each staked', async () => {
  const validatorAddress = chain.validators[0].operatorAddress;
  const delegations = await Promise.all(
    Object.values(VESTING).map((account) => {
      const value = {
        delegatorAddress: account.address,
        validatorAddress,
        amount: { denom: 'usxt', amount: '1500000' },
      };
      return chain.submit(account, [{ typeUrl: '/cosmos.staking.v1beta1.MsgDelegate', value }]);
    }),
  );
  const types = p.registry([...ACCOUNT_TYPES, Secp256k1PubKey]);
  for (const [index, { address }] of Object.values(VESTING).entries()) {
    for (const height of [delegations[index].height - 1n, delegations[index].height]) {
      const { value } = await client.read(
        async (at) => ({
          ...(await state.readBalances(at, address, { time: await at.exactTime() })),
          stored: await readStoredAccount(at, address),
        }),
        { height },
      );
      const { balances } = await askRest(chain, `bank/v1beta1/spendable_balances/${address}`, height);
      expect(value.coins.map(({ denom, spendable }) => ({ denom, amount: `${spendable}` }))).toEqual(balances);
      expect(value.coins.every(({ amount, spendable, delegable }) => spendable < amount && delegable === amount)).toBe(
        true,
      );
      const { account } = await askRest(chain, `auth/v1beta1/accounts/${address}`, height);
      expect(p.toJson(p.Any, value.stored, 'sdk', types)).toEqual(account);
    }
  }
});

test('an account has its number, and its key and sequence once it has signed', async () => {
  const [account] = chain.accounts;
  const { height } = await chain.tx(account, ['bank', 'send', account.address, TWENTY, '1usxt']);
  const at = async (when: bigint, address = account.address) =>
    (await client.read((then) => state.readAccount(then, address), { height: when })).value;
  const { info } = await askRest(chain, `auth/v1beta1/account_info/${account.address}`);
  const identity = { address: account.address, kind: 'base', accountNumber: BigInt(info.account_number) };
  const publicKey = p.fromJson(p.Any, info.pub_key, 'sdk', p.registry([Secp256k1PubKey]));
  expect(await at(height - 1n)).toEqual({ ...identity, sequence: 0n });
  expect(await at(height)).toEqual({ ...identity, sequence: 1n, publicKey });
  expect(await at(height, NOBODY)).toBeUndefined();
  expect(await at(height, state.moduleAddress('cosmos', 'gov'))).toMatchObject({ kind: 'module' });
});

test('parameters, supply, metadata and send switches equal the node’s', async () => {
  const { value, basis } = await client.read((at) =>
    Promise.all([
      state.readAuthParams(at),
      state.readSupply(at, 'usxt'),
      state.readMetadata(at, 'agold'),
      Promise.all(['dust/1', 'dust/2', 'usxt'].map((denom) => state.isSendEnabled(at, denom))),
      Promise.all([state.readMetadata(at, 'dust/1'), state.readSupply(at, 'none'), state.readGasPrice(at)]),
    ]),
  );
  const [params, supply, metadata, switches, missing] = value;
  const ask = (path: string) => askRest(chain, path, basis.height);
  expect(p.toJson(AuthParams, params, 'sdk')).toEqual((await ask('auth/v1beta1/params')).params);
  expect(`${supply}`).toBe((await ask('bank/v1beta1/supply/by_denom?denom=usxt')).amount.amount);
  expect(p.toJson(Metadata, metadata, 'sdk')).toEqual((await ask('bank/v1beta1/denoms_metadata/agold')).metadata);
  expect([switches, missing]).toEqual([
    [false, true, true],
    [undefined, 0n, undefined],
  ]);
  expect((await client.light.status()).unbondingTime).toBe(21n * DAY);
});

test('stores that hold nothing yet prove that there are no grants', async () => {
  const { value } = await client.read((at) =>
    Promise.all([readGrantsGiven(at, TWENTY), readAllowancesReceived(at, TWENTY)]),
  );
  expect(value).toEqual(Array(2).fill({ items: [], complete: true }));
});

test('transactions that share a block each get their own proven outcome, and their nonces are proven used', async () => {
  const { faucet } = chain;
  const hashes = await Promise.all(
    ['1', `${10n ** 30n}`, '2', '3', '4'].map((amount) => {
      const value = { fromAddress: faucet.address, toAddress: TWENTY, amount: [{ denom: 'usxt', amount }] };
      return broadcast(chain, faucet, [{ typeUrl: '/cosmos.bank.v1beta1.MsgSend', value }]);
    }),
  );
  const results = await Promise.all(hashes.map(chain.waitForTx));
  expect(results.map(({ code }) => code)).toEqual([0, 5, 0, 0, 0]);

  for (const { hash, height, code, gasUsed } of results) {
    const { value, basis } = await client.receipt(fromHex(hash));
    expect([value, basis.kind]).toMatchObject([{ height, outcome: { code, gasUsed } }, 'proven']);
    const block = await client.receiptsAt(height);
    expect(block.value[value.index]).toEqual(value);

    const { timeoutTimestamp } = Tx.decode(value.tx).body;
    const used = async (when: bigint) =>
      (await client.read((at) => state.isNonceUsed(at, faucet.address, timeoutTimestamp), { height: when })).value;
    expect([toHex(value.hash), await used(height - 1n), await used(height)]).toEqual([hash, false, true]);
  }
  expect(await client.receipt(sha256(fromHex(hashes[0])))).toBeUndefined();
});
