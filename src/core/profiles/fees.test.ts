import { describe, expect, test, vi } from 'vitest';
import type { Chain } from '../chains/index.ts';
import { BLANK_REPLY } from '../proofs/testing/tree.ts';
import { appWorld } from '../proofs/testing/world.ts';
import { TxBody } from '../proto/cosmos/tx.ts';
import * as p from '../proto/index.ts';
import { BaseAccount } from '../state/account-types.ts';
import { keyOf } from '../state/stored.ts';
import { accountEntry, balanceEntry, entry, SDK, type Stores, storesOf } from '../state/testing/stores.ts';
import { type Options, planTx } from '../tx/delivery/index.ts';
import { MsgDelegate, MsgExec, MsgSend } from '../tx/messages/index.ts';
import { factsWanted, reviewTransaction } from '../tx/review/index.ts';
import { readFacts } from '../tx/review/read-facts.ts';
import { sentenceText } from '../tx/sentence.ts';
import { ALICE, BOB } from '../tx/testing/cast.ts';
import { builtIn, coinField, field, flag } from './testing/chains.ts';

// None of these chains' programs is run here: their stores and replies follow their source.

const GAS = 100_000n;
const dec = (text: string) => `${p.parseDec(text)}`;
const sendOf = (denom: string, amount = 1n) =>
  p.pack(MsgSend, { fromAddress: ALICE.address, toAddress: BOB.address, amount: [{ denom, amount }] });

interface Setting {
  modules?: Record<string, number>;
  stores?: Stores;
  holds?: string[];
  answers?: Record<string, Uint8Array>;
  gas?: bigint;
  /** A store whose queries fail. */
  failing?: string;
}

/** A built-in chain's settings, with the prefix of the stores in memory. */
function on(id: string, { modules, stores, holds, answers = {}, gas = GAS, failing }: Setting = {}) {
  const chain: Chain = { ...builtIn(id), prefix: 'cosmos' };
  const held = holds ?? chain.feeTokens.map(({ denom }) => denom);
  const world = appWorld(
    storesOf(
      { ...SDK['0.53'], ...modules },
      {
        acc: [accountEntry(ALICE.address, p.pack(BaseAccount, { address: ALICE.address, accountNumber: 7n }))],
        bank: held.map((denom) => balanceEntry(ALICE.address, denom, 10n ** 24n)),
        ...stores,
      },
    ),
  );
  const fromStores = world.node.abciQuery.bind(world.node);
  vi.spyOn(world.node, 'abciQuery').mockImplementation(async (query) => {
    if (query.path === '/app/simulate') return { ...BLANK_REPLY, value: keyOf(`{"gas_info":{"gas_used":"${gas}"}}`) };
    if (query.path.startsWith(`/store/${failing}/`)) return { ...BLANK_REPLY, code: 1, log: 'cannot make a proof' };
    const value = answers[query.path];
    return value ? { ...BLANK_REPLY, value } : fromStores(query);
  });
  const client = { ...world.client, chain };

  async function plan(options: Options = {}, messages = [sendOf(held[0])], max = false) {
    const planned = await planTx(client, ALICE, { messages, memo: '', max }, { timeoutHeight: 99n, ...options }, []);
    const { prepared } = planned;
    if (!prepared) return planned;
    const context = { chain, address: ALICE.address };
    const wanted = { address: ALICE.address, ...factsWanted(reviewTransaction(prepared.tx, context)) };
    const { value: facts } = await client.read((state) => readFacts(state, wanted, chain));
    const { findings } = reviewTransaction(prepared.tx, { ...context, facts });
    return {
      ...planned,
      gas: prepared.fee.gasLimit,
      fee: prepared.fee.amount.map(({ amount, denom }) => `${amount} ${denom}`).join(),
      findings: findings.map(({ level, code }) => `${level} ${code}`),
      said: findings.flatMap(({ sentences }) => sentences.map((sentence) => sentenceText(sentence, chain))),
      offline: reviewTransaction(prepared.tx, context).findings.map(({ code }) => code),
    };
  }
  return plan;
}

const skipMarket = (denom: string, price: string) => [
  entry(0x01, keyOf(field(10, denom), flag(11))),
  entry(0x02, field(1, dec(price))),
];

test('a chain with no ways of its own pays the listed price, for 1.4 times the simulated gas', async () => {
  expect(await on('cosmoshub-4')()).toMatchObject({ gas: 140_000n, fee: '3500 uatom', findings: [] });
});

test('under Skip’s fee market, the gas that a simulation leaves out is added', async () => {
  const plan = on('cosmoshub-4', { modules: { feemarket: 1 }, stores: { feemarket: skipMarket('uatom', '0.5') } });
  expect(await plan()).toMatchObject({ gas: 175_000n, fee: '131250 uatom', findings: [] });
  expect(await plan({ gasLimit: 1000n })).toMatchObject({ gas: 1000n });
});

describe('Neutron', () => {
  const other = builtIn('neutron-1').feeTokens[1].denom;
  const plan = on('neutron-1', {
    modules: { feemarket: 2 },
    stores: {
      feemarket: skipMarket('untrn', '0.1'),
      dynamicfees: [entry(0x01, coinField(1, other, p.parseDec('20')))],
    },
  });

  test('follows version 2 of the market', async () => {
    expect(await plan()).toMatchObject({ fee: '26250 untrn', findings: [] });
  });

  test('prices another token by its proven worth, with more gas', async () => {
    expect(await plan({ feeDenom: other })).toMatchObject({ gas: 250_000n, fee: `1875 ${other}`, findings: [] });
    expect(await plan({ feeDenom: other, gasPrice: '0.004' })).toMatchObject({ findings: ['note low-fee'] });
  });
});

describe('AtomOne', () => {
  const stores = {
    dynamicfee: [entry(0x01, keyOf(field(11, 'uphoton'), flag(12))), entry(0x02, field(1, dec('2')))],
  };

  test('follows its own market, and offers no token but PHOTON', async () => {
    const plan = on('atomone-1', { stores });
    expect(await plan({ feeDenom: 'uatone' })).toMatchObject({ fee: '525000 uphoton', feeDenoms: ['uphoton'] });
  });

  test('someone with only ATONE can pay for making PHOTON', async () => {
    const value = keyOf(field(1, ALICE.address), coinField(2, 'uatone', 9n));
    const mint = { typeUrl: '/atomone.photon.v1.MsgMintPhoton', value };
    expect(await on('atomone-1', { stores, holds: ['uatone'] })({}, [mint])).toMatchObject({ fee: '7000 uatone' });
  });
});

describe('an Ethereum-style base fee', () => {
  const GWEI = 10n ** 9n;
  const market = (version: number, ...fields: Uint8Array[]) => ({
    modules: { feemarket: version },
    stores: { feemarket: [entry(keyOf('Params'), keyOf(...fields))] },
  });

  // The listed price is 20 gwei in every tier.
  test.each([
    ['a whole number under Ethermint', market(4, field(6, `${100n * GWEI}`)), 150n],
    ['a decimal under Cosmos EVM', market(1, field(6, dec(`${100n * GWEI}`))), 150n],
    ['a decimal under Ethermint’s version', market(4, field(6, dec(`${100n * GWEI}`))), 150n],
    ['its floor', market(4, field(6, '7'), field(7, dec(`${40n * GWEI}`))), 60n],
    ['below the listed price', market(4, field(6, '7')), 20n],
    ['switched off', market(4, flag(1), field(6, `${100n * GWEI}`)), 20n],
    ['of an unknown version', market(9, field(6, `${100n * GWEI}`)), 20n],
    ['unreadable', market(4, field(6, 'x')), 20n],
  ])('that is %s', async (_, setting, price) => {
    expect(await on('dymension_1100-1', setting)()).toMatchObject({ fee: `${140_000n * price * GWEI} adym` });
  });

  test('is not applied to a chain whose own fees are in another unit', async () => {
    const [plain, withModule] = await Promise.all(
      [{}, market(4, field(6, `${GWEI}`))].map((setting) => on('kava_2222-10', setting)()),
    );
    expect(withModule.fee).toBe(plain.fee);
    expect(plain.fee).toMatch(/ukava$/);
  });
});

describe('Osmosis', () => {
  const QUERY = '/osmosis.txfees.v1beta1.Query';
  const usdc = builtIn('osmosis-1').assets.find(({ symbol }) => symbol.startsWith('USDC'))?.denom as string;
  const baseFee = (price: string) => ({ [`${QUERY}/GetEipBaseFee`]: field(1, dec(price)) });
  const spot = { [`${QUERY}/DenomSpotPrice`]: field(2, dec('5')) };
  const stores = { txfees: [entry(keyOf('fee_tokens', usdc), field(1, usdc))] };

  test('follows the base fee above the listed tiers', async () => {
    expect(await on('osmosis-1', { answers: baseFee('0.4') })()).toMatchObject({ fee: '84000 uosmo', findings: [] });
    expect(await on('osmosis-1')()).toMatchObject({ fee: '14000 uosmo' });
  });

  test('a node’s word on the base fee does not lift the cap', async () => {
    expect((await on('osmosis-1', { answers: baseFee('10') })()).problem).toMatchObject({ code: 'fee-above-cap' });
  });

  test('someone with only USDC pays in it, and must tick, since its worth is a node’s word', async () => {
    const plan = on('osmosis-1', { holds: [usdc], stores, answers: { ...baseFee('0.03'), ...spot } });
    expect(await plan()).toMatchObject({ gas: 200_000n, fee: `4000 ${usdc}`, findings: ['confirm fee-token'] });
    expect(await plan({}, [sendOf(usdc)], true)).toMatchObject({ maxAmount: 10n ** 24n - 4000n });
  });

  test('a token that the chain is proven not to take is not offered', async () => {
    const plan = on('osmosis-1', { holds: [usdc], stores: { txfees: [entry(0x00, 'x')] }, answers: spot });
    expect(await plan()).toMatchObject({ feeDenoms: ['uosmo'] });
  });
});

test('a stake on Babylon is planned in its wrapped form', async () => {
  const amount = { denom: 'ubbn', amount: 5n };
  const stake = p.pack(MsgDelegate, { delegatorAddress: ALICE.address, validatorAddress: BOB.operator, amount });
  const { prepared, findings } = await on('bbn-1')({}, [stake]);
  expect(TxBody.decode(prepared.tx.bodyBytes).messages[0].typeUrl).toBe('/babylon.epoching.v1.MsgWrappedDelegate');
  expect(findings).toEqual([]);
});

test('Injective follows its base fee', async () => {
  const answers = { '/injective.txfees.v1beta1.Query/GetEipBaseFee': field(1, field(1, dec('2000000000'))) };
  expect(await on('injective-1', { answers })()).toMatchObject({ fee: `${140_000n * 3_000_000_000n} inj` });
});

describe('Provenance', () => {
  const flatfees = [
    entry(
      0x01,
      keyOf(coinField(1, 'musd', 150n), field(3, coinField(1, 'musd', 30n), coinField(2, 'nhash', 10n ** 9n))),
    ),
    entry(keyOf(0x00, MsgSend.typeUrl), keyOf(field(1, MsgSend.typeUrl), coinField(2, 'musd', 50n))),
  ];
  const plan = on('pio-mainnet-1', { stores: { flatfees } });

  test('pays the flat cost of each message, with no tiers and no warning', async () => {
    expect(await plan()).toMatchObject({ fee: '1666666667 nhash', tiers: undefined, findings: [] });
    const exec = p.pack(MsgExec, { grantee: ALICE.address, msgs: [sendOf('nhash')] });
    expect(await plan({}, [exec])).toMatchObject({ fee: '6666666667 nhash' });
  });

  test('a fee by gas is too low, and one far above the flat fee is capped', async () => {
    expect(await plan({ gasPrice: '1' })).toMatchObject({ findings: ['note low-fee'] });
    expect((await plan({ feeAmount: 10n ** 11n })).problem).toMatchObject({ code: 'fee-above-cap' });
    expect(await plan({ feeAmount: 10n ** 11n, allowHighFee: true })).toMatchObject({ findings: ['confirm high-fee'] });
  });

  test('asks for no more gas than the chain allows', async () => {
    expect(await on('pio-mainnet-1', { stores: { flatfees }, gas: 3_500_000n })()).toMatchObject({ gas: 4_000_000n });
  });
});

describe('Terra Classic', () => {
  const voucher = `ibc/${'A'.repeat(64)}`;
  const plan = on('columbus-5', { holds: ['uluna', voucher], stores: { tax: [entry(0x01, field(2, dec('0.005')))] } });

  test('the review says what arrives, and says that there is a tax even with no node', async () => {
    expect(await plan({}, [sendOf('uluna', 10n ** 12n)])).toMatchObject({
      findings: ['note tax'],
      said: [expect.stringMatching(/tax of 0\.5%.*Of 1\s000\s000 LUNC, only 995\s000 LUNC may arrive/)],
      offline: ['tax'],
    });
  });

  test('tokens from other chains are not taxed', async () => {
    expect(await plan({}, [sendOf(voucher, 10n ** 12n)])).toMatchObject({ findings: [], offline: [] });
  });
});

test('on memiavl, which cannot prove an empty store, a send goes on without fee grants but not without balances', async () => {
  const cronos = (failing: string) => on('crypto-org-chain-mainnet-1', { stores: { feegrant: [] }, failing })();
  expect(await cronos('feegrant')).toMatchObject({ gas: 140_000n, granters: [] });
  await expect(cronos('bank')).rejects.toMatchObject({ code: 'query-failed' });
});
