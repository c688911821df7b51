import { describe, expect, test } from 'vitest';
import { decodeAddress, encodeAddress } from '../chains/index.ts';
import * as p from '../proto/index.ts';
import { readAccount } from '../state/account.ts';
import { readWithdrawAddress, StartingInfo } from '../state/distribution.ts';
import { readConstitution, readGovVersion, readMinDeposit } from '../state/gov.ts';
import { readParkedRewards } from '../state/parked-rewards.ts';
import { consensusAddressOf } from '../state/slashing.ts';
import { addressKey, keyOf } from '../state/stored.ts';
import { ALICE, accountEntry, BOB, entry, OPERATOR, readerOf, SDK, storesOf } from '../state/testing/stores.ts';
import { MsgBeginRedelegate, MsgDelegate, MsgWithdrawDelegatorReward } from '../tx/messages/index.ts';
import { inChainForm } from '../tx/messages/own.ts';
import { readMessages } from '../tx/read-message.ts';
import { coinField, field } from './testing/chains.ts';

describe('version 4 of the distribution module', () => {
  const distribution = [
    entry(keyOf(0x04, addressKey(OPERATOR), addressKey(BOB)), StartingInfo.encode({ stake: 1n })),
    entry(keyOf(0x0a, addressKey(ALICE), decodeAddress(OPERATOR).bytes), coinField(1, 'stake', 12n)),
  ];
  const on = (modules: Record<string, number>) =>
    readerOf(storesOf({ ...SDK['0.53'], distribution: 4, ...modules }, { distribution }));

  test('holds parked rewards where the chain has blobs', async () => {
    expect([...(await on({ blob: 3 })((state) => readParkedRewards(state, ALICE)))]).toEqual([
      [OPERATOR, [{ denom: 'stake', amount: 12n * p.DEC_ONE }]],
    ]);
  });

  test('is read on AtomOne, which keeps something else under that key', async () => {
    expect(await on({ photon: 1 })((state) => readWithdrawAddress(state, ALICE))).toBe(ALICE);
    expect((await on({ photon: 1 })((state) => readParkedRewards(state, ALICE))).size).toBe(0);
  });

  test.each([{}, { blob: 3, distribution: 5 }])('is not guessed at with the modules %o', async (modules) => {
    await expect(on(modules)((state) => readWithdrawAddress(state, ALICE))).rejects.toMatchObject({
      code: 'not-provable',
    });
  });
});

test('AtomOne’s deposit and constitution are read from its own keys', async () => {
  const gov = [entry(0x30, field(5, '0.5')), entry(0x07, coinField(1, 'uatone', 512n)), entry(0x40, 'We')];
  const read = readerOf(storesOf({ ...SDK['0.53'], photon: 1 }, { gov }));
  expect(await read(readMinDeposit)).toEqual([{ denom: 'uatone', amount: 512n }]);
  expect(await read(readConstitution)).toBe('We');
  expect(await readerOf(storesOf(SDK['0.53'], { gov }))(readMinDeposit)).toEqual([]);
});

describe('Babylon', () => {
  const chain = { prefix: 'cosmos' };
  const amount = { denom: 'ubbn', amount: 5n };
  const stake = { delegatorAddress: ALICE, validatorAddress: OPERATOR, amount };
  const validatorDstAddress = encodeAddress('cosmosvaloper', new Uint8Array(20));
  const [delegate, move, claim] = [
    p.pack(MsgDelegate, stake),
    p.pack(MsgBeginRedelegate, { ...stake, validatorSrcAddress: OPERATOR, validatorDstAddress }),
    p.pack(MsgWithdrawDelegatorReward, stake),
  ];

  test('takes a change of stake inside its own message, and a claim as it is', () => {
    const wrapped = inChainForm('bbn-1', [delegate, move, claim]);
    expect(wrapped).toEqual([
      { typeUrl: '/babylon.epoching.v1.MsgWrappedDelegate', value: field(1, delegate.value) },
      { typeUrl: '/babylon.epoching.v1.MsgWrappedBeginRedelegate', value: expect.any(Uint8Array) },
      claim,
    ]);
    expect(inChainForm('bbn-1', wrapped)).toEqual(wrapped);
    expect(inChainForm('cosmoshub-4', [delegate])).toEqual([delegate]);
  });

  test('the review reads it as the standard one, and says that it is only queued', () => {
    const [wrapped, plain] = readMessages([...inChainForm('bbn-1', [delegate]), delegate], { chain });
    const { sentence, signers, changes } = plain;
    expect(wrapped).toMatchObject({ readable: true, sentence, signers, changes, details: [{ label: 'Takes effect' }] });
  });
});

test('AtomOne’s mint is read as a burn by its one signer', () => {
  const mint = {
    typeUrl: '/atomone.photon.v1.MsgMintPhoton',
    value: keyOf(field(1, ALICE), coinField(2, 'uatone', 9n)),
  };
  expect(readMessages([mint], { chain: { prefix: 'cosmos' } })).toMatchObject([
    { readable: true, signers: [ALICE], changes: [{ address: ALICE, coins: [{ denom: 'uatone', amount: -9n }] }] },
  ]);
});

test('version 7 of the gov module is read on Shentu, and nowhere else', async () => {
  const versionOn = (modules: object) => readerOf(storesOf({ ...SDK['0.53'], gov: 7, ...modules }))(readGovVersion);
  expect(await versionOn({ bounty: 5 })).toBe('v1');
  await expect(versionOn({})).rejects.toMatchObject({ code: 'not-provable' });
});

test('Cronos POS has its own prefix for consensus addresses', () => {
  const consensusPubkey = { typeUrl: '/cosmos.crypto.ed25519.PubKey', value: field(1, new Uint8Array(32)) };
  expect(consensusAddressOf('cro', { consensusPubkey } as never)).toMatch(/^crocnclcons1/);
});

test('Nibiru’s accounts are known to lock nothing', async () => {
  const account = { typeUrl: '/eth.types.v1.EthAccount', value: keyOf(field(1, field(1, ALICE)), field(2, '0xc5')) };
  const read = readerOf(storesOf(SDK['0.53'], { acc: [accountEntry(ALICE, account)] }));
  expect(await read((state) => readAccount(state, ALICE))).toMatchObject({ kind: 'ethereum' });
});
