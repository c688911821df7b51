import { MsgDepositValidatorRewardsPool } from 'cosmjs-types/cosmos/distribution/v1beta1/tx';
import { MsgUnjail } from 'cosmjs-types/cosmos/slashing/v1beta1/tx';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import type { Account } from '../../devnet/facts.ts';
import { waitFor } from '../../devnet/rpc.ts';
import type { Message } from '../../devnet/transactions.ts';
import { readAllRewards } from '../../src/background/staking/rewards.ts';
import { readStakes } from '../../src/background/staking/stakes.ts';
import { readYield } from '../../src/background/staking/yield.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { Ed25519PubKey } from '../../src/core/proto/cosmos/keys.ts';
import * as p from '../../src/core/proto/index.ts';
import * as distribution from '../../src/core/state/distribution.ts';
import { type ChainState, readBalance } from '../../src/core/state/index.ts';
import { payable, readRewards } from '../../src/core/state/rewards.ts';
import * as slashing from '../../src/core/state/slashing.ts';
import * as staking from '../../src/core/state/staking.ts';
import * as types from '../../src/core/state/staking-types.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { banFor } from '../support/lied-to.ts';
import { askRest } from '../support/rest.ts';
import { roundTrips } from '../support/round-trips.ts';

// One seeded history: three delegators stake with two validators, and one of those goes down and is slashed twice.

let chain: PrivateChain;
let client: ChainClient;
let steady: string;
let failing: string;
let firstHeight: bigint;

const amounts = fc.sample(fc.bigInt(1_000_000n, 900_000_000n), { numRuns: 40, seed: 7, unbiased: true });
const some = (denom = 'usxt') => ({ denom, amount: `${amounts.pop()}` });
const message = (type: string, value: object): Message => ({ typeUrl: `/cosmos.${type}`, value });
const delegate = ({ address }: Account, validatorAddress: string) =>
  message('staking.v1beta1.MsgDelegate', { delegatorAddress: address, validatorAddress, amount: some() });

/** A second denom of rewards. */
const tipValidators = () =>
  chain.submit(
    chain.faucet,
    [steady, failing].map((validatorAddress) => ({
      typeUrl: MsgDepositValidatorRewardsPool.typeUrl,
      value: MsgDepositValidatorRewardsPool.encode({
        depositor: chain.faucet.address,
        validatorAddress,
        amount: [some('ufee')],
      }).finish(),
    })),
  );

const isJailed = async () => (await askRest(chain, `staking/v1beta1/validators/${failing}`)).validator.jailed;

beforeAll(async () => {
  chain = await privateDevnet({
    validators: [1_000_000_000_007n, 30_000_000_011n],
    idleValidators: 9,
    settings: () => ({ comet: { 'consensus.timeout_propose': '1s' } }),
    editGenesis({ app_state }) {
      Object.assign(app_state.slashing.params, {
        signed_blocks_window: '4',
        downtime_jail_duration: '1s',
        slash_fraction_downtime: '0.013700000000000001',
      });
    },
  });
  client = clientOf(chain, { urls: chain.nodes.slice(0, 1) });
  [steady, failing] = chain.validators.map(({ operatorAddress }) => operatorAddress);
  const [ann, ben, cat] = chain.accounts;

  const opening = await Promise.all(
    [ann, ben].map((who) => chain.submit(who, [delegate(who, steady), delegate(who, failing)])),
  );
  firstHeight = opening[0].height;
  await Promise.all([tipValidators(), chain.stopNode(1)]);
  await waitFor('the validator to be jailed', isJailed);

  const from = { delegatorAddress: ben.address, amount: { denom: 'usxt', amount: '333333' } };
  await Promise.all([
    tipValidators(),
    chain.submit(cat, [delegate(cat, failing)]),
    chain.submit(ben, [
      message('staking.v1beta1.MsgUndelegate', { ...from, validatorAddress: steady }),
      message('staking.v1beta1.MsgBeginRedelegate', {
        ...from,
        validatorSrcAddress: steady,
        validatorDstAddress: failing,
      }),
      message('distribution.v1beta1.MsgSetWithdrawAddress', {
        delegatorAddress: ben.address,
        withdrawAddress: cat.address,
      }),
    ]),
  ]);
  const unjail = { typeUrl: MsgUnjail.typeUrl, value: MsgUnjail.encode({ validatorAddr: failing }).finish() };
  await chain.submit(chain.validators[1].account, [unjail]);
  await waitFor('the validator to be jailed', isJailed);
  await tipValidators();
});
afterAll(() => {
  client?.light.close();
  return chain?.stop();
});

const json = <T>(kind: p.Kind<T, never>, value: T) => p.toJson(kind, value, 'sdk', p.registry([Ed25519PubKey]));
const decJson = (coins: p.DecCoin[]) => coins.map((coin) => json(p.DecCoin, coin));

/** Reads, and gives the means to ask the node about the same height. */
async function read<T>(reader: (state: ChainState) => Promise<T>, height?: bigint) {
  const { value, basis } = await client.read(reader, { height });
  return { value, ask: (path: string) => askRest(chain, path, basis.height) };
}

async function rewardsOf(state: ChainState, address: string) {
  const { items } = await staking.readDelegations(state, address);
  return Promise.all(
    items.map(async (each) => ({ validator: each.validatorAddress, reward: await readRewards(state, each) })),
  );
}

test('rewards equal the node’s to all 18 decimals, at every height', async () => {
  const { value: slashes } = await read((state) => distribution.readSlashes(state, failing));
  expect(slashes).toHaveLength(2);

  const [last, denoms] = [await chain.height(), new Set<string>()];
  for (let height = firstHeight; height < last; height++) {
    const { value, ask } = await read(
      (state) => Promise.all(chain.accounts.map(({ address }) => rewardsOf(state, address))),
      height,
    );
    for (const [index, { address }] of chain.accounts.entries()) {
      const { rewards } = await ask(`distribution/v1beta1/delegators/${address}/rewards`);
      expect(
        value[index].map(({ validator, reward }) => ({ validator_address: validator, reward: decJson(reward) })),
      ).toEqual(rewards);
    }
    for (const { denom } of value.flat().flatMap(({ reward }) => reward)) denoms.add(denom);
  }
  expect([...denoms].sort()).toEqual(['ufee', 'usxt']);
});

test('the estimated yield is what a block really pays a stake, at the pace of the chain’s blocks', async () => {
  const { address } = chain.accounts[0];
  // Blocks with no fees, and with the jailed validator long gone.
  await chain.waitForBlocks(3);
  const { value, basis } = await readYield(client, steady);
  const earnedAt = async (height: bigint) => {
    const { rewards } = await askRest(chain, `distribution/v1beta1/delegators/${address}/rewards/${steady}`, height);
    return Number(rewards.find(({ denom }) => denom === 'usxt').amount);
  };
  const timeAt = async (height: bigint) =>
    Date.parse((await askRest(chain, `base/tendermint/v1beta1/blocks/${height + 1n}`)).block.header.time);
  const { delegation_response: held } = await askRest(
    chain,
    `staking/v1beta1/validators/${steady}/delegations/${address}`,
  );
  const from = basis.height > 52n ? basis.height - 50n : 2n;
  const blocksAYear =
    (Number(basis.height - from) * 365.25 * 86_400_000) / ((await timeAt(basis.height)) - (await timeAt(from)));
  const inBlock = (await earnedAt(basis.height)) - (await earnedAt(basis.height - 1n));
  expect(Number(value) / 1e18 / ((inBlock / Number(held.balance.amount)) * blocksAYear)).toBeCloseTo(1, 3);
  expect((await readYield(client, failing)).value).toBeUndefined();
});

test('a claim pays the rewards rounded down for each validator', async () => {
  const [ann] = chain.accounts;
  const claims = [steady, failing].map((validatorAddress) =>
    message('distribution.v1beta1.MsgWithdrawDelegatorReward', { delegatorAddress: ann.address, validatorAddress }),
  );
  const { height } = await chain.submit(ann, claims);
  // No block adds rewards in this denom, so those of the block before are exactly what is paid.
  const owed = (await read((state) => rewardsOf(state, ann.address), height - 1n)).value.flatMap(({ reward }) =>
    payable(reward),
  );
  const paid = (await read((state) => readBalance(state, ann.address, 'ufee'), height)).value.amount;
  const before = (await read((state) => readBalance(state, ann.address, 'ufee'), height - 1n)).value.amount;
  const inFees = owed.filter(({ denom }) => denom === 'ufee').map(({ amount }) => amount);
  expect([inFees.length, paid - before]).toEqual([2, inFees[0] + inFees[1]]);
});

test('ten delegations and their rewards take at most five round trips, though nine validators were slashed', async () => {
  const { faucet, validators } = chain;
  const ten = validators.filter(({ operatorAddress }) => operatorAddress !== failing);
  await chain.submit(
    faucet,
    ten.map(({ operatorAddress }) => delegate(faucet, operatorAddress)),
  );
  const trips = await roundTrips(chain, async (fresh) => {
    const [stakes, rewards] = await Promise.all([
      fresh.read((state) => readStakes(state, faucet.address)),
      fresh.read((state) => readAllRewards(state, faucet.address)),
    ]);
    expect([stakes.value.delegations.length, rewards.value.earned.length]).toEqual([10, 10]);
  });
  expect(trips).toBeLessThanOrEqual(5);
});

test('validators and their signing records equal the node’s, field for field', async () => {
  const { value, ask } = await read((state) =>
    Promise.all([staking.readValidators(state), slashing.readSigningInfos(state)]),
  );
  const [validators, records] = value;
  expect(validators.items.map((each) => json(types.Validator, each))).toEqual(
    (await ask('staking/v1beta1/validators')).validators,
  );
  expect(records.items.map((each) => json(slashing.SigningInfo, each))).toEqual(
    (await ask('slashing/v1beta1/signing_infos')).info,
  );
  const addresses = validators.items.map((each) => slashing.consensusAddressOf('cosmos', each));
  const single = await read((state) =>
    Promise.all(addresses.map((address) => slashing.readSigningInfo(state, address))),
  );
  expect(single.value.map(({ address }) => address).sort()).toEqual(records.items.map(({ address }) => address).sort());
});

test('an account’s delegations, unbondings and redelegations equal the node’s', async () => {
  const [, { address }, cat] = chain.accounts;
  const { value, ask } = await read(async (state) => ({
    delegations: await staking.readDelegations(state, address),
    unbondings: await staking.readUnbondings(state, address),
    redelegations: await staking.readRedelegations(state, address),
    validators: (await staking.readValidators(state)).items,
    withdrawTo: await Promise.all([address, cat.address].map((who) => distribution.readWithdrawAddress(state, who))),
    none: await Promise.all([
      staking.readUnbondings(state, cat.address),
      staking.readRedelegations(state, cat.address),
    ]),
  }));
  const worth = ({ validatorAddress, shares }: types.Delegation) =>
    staking.tokensOf(
      value.validators.find(({ operatorAddress }) => operatorAddress === validatorAddress),
      shares,
    );
  expect(
    value.delegations.items.map((each) => ({
      delegation: json(types.Delegation, each),
      balance: { denom: 'usxt', amount: `${worth(each)}` },
    })),
  ).toEqual((await ask(`staking/v1beta1/delegations/${address}`)).delegation_responses);
  expect(value.unbondings.items.map((each) => json(types.UnbondingDelegation, each))).toEqual(
    (await ask(`staking/v1beta1/delegators/${address}/unbonding_delegations`)).unbonding_responses,
  );
  const [moved] = (await ask(`staking/v1beta1/delegators/${address}/redelegations`)).redelegation_responses;
  expect(value.redelegations.items.map((each) => json(types.Redelegation, each))).toMatchObject([
    {
      ...moved.redelegation,
      entries: [{ shares_dst: moved.entries[0].redelegation_entry.shares_dst, initial_balance: '333333' }],
    },
  ]);
  expect([value.withdrawTo, value.none]).toEqual([
    [cat.address, cat.address],
    Array(2).fill({ items: [], complete: true }),
  ]);
});

test('parameters, pools and a validator’s earnings equal the node’s', async () => {
  const { value, ask } = await read(async (state) => ({
    staking: json(types.StakingParams, await staking.readStakingParams(state)),
    slashing: json(slashing.SlashingParams, await slashing.readSlashingParams(state)),
    distribution: json(distribution.DistributionParams, await distribution.readDistributionParams(state)),
    pool: await staking.readStakingPool(state),
    community: decJson(await distribution.readCommunityPool(state)),
    commission: decJson(await distribution.readCommission(state, steady)),
    outstanding: decJson(await distribution.readOutstandingRewards(state, steady)),
  }));
  const { pool } = await ask('staking/v1beta1/pool');
  expect(value).toEqual({
    staking: (await ask('staking/v1beta1/params')).params,
    slashing: (await ask('slashing/v1beta1/params')).params,
    distribution: (await ask('distribution/v1beta1/params')).params,
    pool: { bondedTokens: BigInt(pool.bonded_tokens), notBondedTokens: BigInt(pool.not_bonded_tokens) },
    community: (await ask('distribution/v1beta1/community_pool')).pool,
    commission: (await ask(`distribution/v1beta1/validators/${steady}/commission`)).commission.commission,
    outstanding: (await ask(`distribution/v1beta1/validators/${steady}/outstanding_rewards`)).rewards.rewards,
  });
});

test.each([
  ['hidden-delegation', readStakes, 'proof-false-gap'],
  ['hidden-unbonding', readStakes, 'proof-false-gap'],
  ['inflated-reward', readAllRewards, 'proof-wrong-root'],
] as const)('a node is caught at the lie %s', async (lie, reader, code) => {
  expect(await banFor(chain, lie, (state) => reader(state, chain.accounts[1].address))).toBe(code);
});
