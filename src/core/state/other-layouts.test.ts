import { describe, expect, test } from 'vitest';
import { outcomeOf } from '../light/testing/network.ts';
import { TextProposal } from '../proto/cosmos/gov.ts';
import * as p from '../proto/index.ts';
import { DAY, MINUTE } from '../time.ts';
import { readAuthParams } from './account.ts';
import { isSendEnabled, Metadata, readBalances, readMetadata } from './bank.ts';
import { readDistributionParams } from './distribution.ts';
import { readGasPrice } from './fee-market.ts';
import { readGovParams, readGovVersion, readProposal, readProposalPage, readVote, textOf } from './gov.ts';
import { LegacyProposal, LegacyVote } from './gov-types.ts';
import { readSlashingParams } from './slashing.ts';
import { readStakingParams, readValidators } from './staking.ts';
import { addressKey, bigEndian, keyOf, lengthPrefixed } from './stored.ts';
import { ALICE, BOB, entry, legacyParams, OPERATOR, readerOf, SDK, storesOf } from './testing/stores.ts';

const params = legacyParams({
  'auth/MaxMemoCharacters': '512',
  'auth/TxSigLimit': '7',
  'auth/TxSizeCostPerByte': '10',
  'auth/SigVerifyCostED25519': '590',
  'auth/SigVerifyCostSecp256k1': '1000',
  'bank/SendEnabled': [{ denom: 'frozen' }],
  'bank/DefaultSendEnabled': true,
  'staking/UnbondingTime': '1209600000000000',
  'staking/MaxValidators': 125,
  'staking/MaxEntries': 7,
  'staking/HistoricalEntries': 10000,
  'staking/BondDenom': 'uold',
  'slashing/SignedBlocksWindow': '10000',
  'slashing/MinSignedPerWindow': '0.050000000000000000',
  'slashing/DowntimeJailDuration': '600000000000',
  'slashing/SlashFractionDoubleSign': '0.050000000000000000',
  'slashing/SlashFractionDowntime': '0.000100000000000000',
  'distribution/communitytax': '0.020000000000000000',
  'distribution/baseproposerreward': '0.010000000000000000',
  'distribution/bonusproposerreward': '0.040000000000000000',
  'distribution/withdrawaddrenabled': true,
  'gov/depositparams': { min_deposit: [{ denom: 'uold', amount: '64' }], max_deposit_period: '86400000000000' },
  'gov/votingparams': { voting_period: '172800000000000', proposal_voting_periods: 'a fork’s own' },
  'gov/tallyparams': {
    quorum: '0.400000000000000000',
    threshold: '0.500000000000000000',
    veto_threshold: '0.334000000000000000',
  },
});

describe('SDK 0.45', () => {
  const content = p.pack(TextProposal, { title: 'Signal', description: 'Why' });
  const read = readerOf(
    storesOf(SDK['0.45'], {
      params,
      bank: [
        entry(keyOf(0x02, addressKey(ALICE), 'uold'), p.Coin.encode({ denom: 'uold', amount: 42n })),
        entry(keyOf(0x01, 'uold', 'uold'), Metadata.encode({ base: 'uold', symbol: 'OLD' })),
      ],
      slashing: [entry(keyOf(0x01, addressKey(OPERATOR)), '')],
      distribution: [entry(keyOf(0x04, addressKey(OPERATOR), addressKey(BOB)), '')],
      gov: [
        entry(0x03, bigEndian(5n)),
        entry(keyOf(0x00, bigEndian(1n)), LegacyProposal.encode({ proposalId: 1n, content, status: 1 })),
        entry(
          keyOf(0x00, bigEndian(3n)),
          LegacyProposal.encode({
            proposalId: 3n,
            content,
            status: 3,
            finalTallyResult: { yes: 9n, noWithVeto: 1n },
            votingStartTime: DAY,
            votingEndTime: 2n * DAY,
          }),
        ),
        entry(
          keyOf(0x20, bigEndian(3n), addressKey(ALICE)),
          LegacyVote.encode({ options: [{ option: 3, weight: p.DEC_ONE / 4n }] }),
        ),
        entry(keyOf(0x20, bigEndian(3n), addressKey(BOB)), LegacyVote.encode({ option: 1 })),
      ],
    }),
  );

  test('keeps whole coins as balances, and the denom twice in the key of its metadata', async () => {
    expect((await read((state) => readBalances(state, ALICE))).coins).toMatchObject([{ denom: 'uold', amount: 42n }]);
    expect(await read((state) => readMetadata(state, 'uold'))).toMatchObject({ symbol: 'OLD' });
  });

  test('keeps parameters as JSON in a store of their own', async () => {
    expect(await read(readAuthParams)).toMatchObject({ maxMemoCharacters: 512n, sigVerifyCostEd25519: 590n });
    expect(await read(readStakingParams)).toMatchObject({ unbondingTime: 14n * DAY, maxEntries: 7, bondDenom: 'uold' });
    expect(await read(readSlashingParams)).toMatchObject({
      downtimeJailDuration: 10n * MINUTE,
      slashFractionDowntime: 10n ** 14n,
    });
    expect(await read(readDistributionParams)).toMatchObject({
      communityTax: p.DEC_ONE / 50n,
      withdrawAddrEnabled: true,
    });
    expect(await read(readGovParams)).toMatchObject({
      minDeposit: [{ amount: 64n }],
      votingPeriod: 2n * DAY,
      quorum: '0.400000000000000000',
    });
    expect(await read((state) => Promise.all(['frozen', 'uold'].map((denom) => isSendEnabled(state, denom))))).toEqual([
      false,
      true,
    ]);
  });

  test('has v1beta1 proposals and votes, which read as v1', async () => {
    expect(await read(readGovVersion)).toBe('v1beta1');
    const [unfunded, passed] = await read((state) => Promise.all([readProposal(state, 1n), readProposal(state, 3n)]));
    expect(passed).toMatchObject({
      id: 3n,
      status: 3,
      finalTallyResult: { yesCount: 9n, noWithVetoCount: 1n },
      votingEndTime: 2n * DAY,
    });
    expect([textOf(passed), unfunded.votingEndTime]).toEqual([{ title: 'Signal', summary: 'Why' }, undefined]);
    const votes = await read((state) => Promise.all([ALICE, BOB].map((voter) => readVote(state, 3n, voter))));
    expect(votes.map(({ options }) => options)).toEqual([
      [{ option: 3, weight: '0.250000000000000000' }],
      [{ option: 1, weight: '1.000000000000000000' }],
    ]);
  });

  test('pages of proposals step over deleted ones', async () => {
    const page = async (before?: bigint) => {
      const { items, next } = await read((state) => readProposalPage(state, { before, count: 3 }));
      return [items.map(({ id }) => id), next];
    };
    expect([await page(), await page(2n)]).toEqual([
      [[3n], 2n],
      [[1n], undefined],
    ]);
  });
});

test('the copies that a migration leaves behind are never read, even when the live ones are missing', async () => {
  const read = readerOf(storesOf(SDK['0.47'], { params }));
  expect(await read(readStakingParams)).toMatchObject({ unbondingTime: 21n * DAY, bondDenom: 'stake' });
  expect(await outcomeOf(read(readAuthParams))).toBe('Fault not-provable');
});

test('a validator whose name is not UTF-8, or with a fork’s own field, does not hide the list', async () => {
  const stored = keyOf(0x3a, lengthPrefixed(keyOf(0x0a, 3, 'a', 0xff, 'b')), 0x72, 1, '7');
  const read = readerOf(storesOf(SDK['0.53'], { staking: [entry(keyOf(0x21, addressKey(OPERATOR)), stored)] }));
  expect((await read(readValidators)).items).toMatchObject([{ description: { moniker: 'a\ufffdb' } }]);
});

describe('the fee market’s price', () => {
  const market = (enabled: number) => [
    entry(0x01, keyOf(0x52, 5, 'uatom', 0x58, enabled)),
    entry(0x02, keyOf(0x0a, lengthPrefixed(keyOf('5000000000000000')))),
  ];
  const price = (feemarket: number | undefined, entries = market(1)) =>
    readerOf(storesOf({ ...SDK['0.53'], ...(feemarket && { feemarket }) }, { feemarket: entries }))(readGasPrice);

  test('is read where the module is on', async () => {
    expect(await price(1)).toEqual({ denom: 'uatom', amount: p.parseDec('0.005') });
  });

  test.each([
    ['it is off', 1, market(0)],
    ['there is no such module', undefined, market(1)],
    ['its version is unknown', 4, market(1)],
    ['an Ethereum-style module has its name', 1, [entry(0x01, bigEndian(7n)), entry(keyOf('Params'), '')]],
  ])('is unknown where %s', async (_, version, entries) => expect(await price(version, entries)).toBeUndefined());
});
