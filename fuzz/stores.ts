import { sha256 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { concat, fromUtf8 } from '../src/core/bytes.ts';
import { decodeAddress, encodeAddress } from '../src/core/chains/index.ts';
import type { Entry } from '../src/core/proofs/index.ts';
import { Grant } from '../src/core/proto/cosmos/authz.ts';
import { Ed25519PubKey } from '../src/core/proto/cosmos/keys.ts';
import * as p from '../src/core/proto/index.ts';
import { moduleAddress } from '../src/core/state/account.ts';
import { AuthParams, ModuleAccount, VESTING_TYPES } from '../src/core/state/account-types.ts';
import { BankParams, Metadata } from '../src/core/state/bank.ts';
import { DistributionParams, SlashEvent, StartingInfo } from '../src/core/state/distribution.ts';
import * as gov from '../src/core/state/gov-types.ts';
import { FeeGrant } from '../src/core/state/grants.ts';
import { SigningInfo, SlashingParams } from '../src/core/state/slashing.ts';
import * as staking from '../src/core/state/staking-types.ts';
import { addressKey, bigEndian, keyOf } from '../src/core/state/stored.ts';
import { anyPacked } from '../src/core/tx/testing/arbitraries.ts';

// One of each record that the wallet reads, laid out as the SDK and ibc-go store them.

const addressOf = (byte: number, prefix = 'cosmos'): string => encodeAddress(prefix, new Uint8Array(20).fill(byte));
export const [ALICE, BOB, OPERATOR] = [addressOf(5), addressOf(6), addressOf(7, 'cosmosvaloper')];
const [alice, bob, operator] = [addressKey(ALICE), addressKey(BOB), addressKey(OPERATOR)];
export const TRACE_HASH = sha256(fromUtf8('transfer/channel-0/uatom'));
/** In seconds. */
export const NOW = 1_800_000_000n;

type Part = number | string | Uint8Array;
const at = (key: Part[], value: string | Uint8Array): Entry => ({ key: keyOf(...key), value: keyOf(value) });

/** A message by its fields' numbers, for those whose declarations are private. */
const record = (fields: Record<number, bigint | string | Uint8Array>): Uint8Array =>
  concat(
    ...Object.entries(fields).map(([number, value]) => {
      if (typeof value === 'bigint') return keyOf(Number(number) << 3, p.writeVarint(value));
      return keyOf((Number(number) << 3) | 2, p.writeVarint(keyOf(value).length), value);
    }),
  );

/** Any value of the type, but for the fields that must agree with other records. */
function some<T>(type: p.Message<T, never>, fixed: Partial<T> = {}): Uint8Array {
  const [packed] = fc.sample(anyPacked(type as p.Message), { seed: 1, numRuns: 1 });
  return type.encode({ ...type.decode((packed as p.Any).value), ...fixed } as never);
}

const account = (address: string, any: p.Any): Entry => at([0x01, decodeAddress(address).bytes], p.Any.encode(any));
const coins = (amount: bigint): p.Coin[] => [{ denom: 'uatom', amount }];
const decCoins = (whole: bigint): Uint8Array => record({ 1: record({ 1: 'uatom', 2: `${whole * p.DEC_ONE}` }) });
const collector = moduleAddress('cosmos', 'fee_collector');
const vestingOf = (address: string) => ({
  baseVestingAccount: {
    baseAccount: { address },
    originalVesting: coins(90n),
    delegatedVesting: coins(9n),
    endTime: NOW + 50n,
  },
  startTime: NOW - 50n,
});
const parties = { delegatorAddress: ALICE, validatorAddress: OPERATOR };
export const DELEGATION = { ...parties, shares: 100n * p.DEC_ONE };
const validator = some(staking.Validator, {
  consensusPubkey: p.pack(Ed25519PubKey, { key: new Uint8Array(32) }),
  tokens: 900n,
  delegatorShares: 1000n * p.DEC_ONE,
});
const period = (number: bigint): Uint8Array => bigEndian(number).reverse();
const tendermint = (name: string, value: Uint8Array): Uint8Array =>
  p.Any.encode({ typeUrl: `/ibc.lightclients.tendermint.v1.${name}`, value });
const CHANNEL = 'ports/transfer/channels/channel-0';
const one = bigEndian(1n);

const versions = (numbers: Record<string, number>): Entry[] =>
  Object.entries({ ibc: 6, feemarket: 1, ...numbers }).map(([name, n]) => at([0x02, name], bigEndian(BigInt(n))));

/** SDK 0.53. */
export const CURRENT: Record<string, Entry[]> = {
  upgrade: versions({
    auth: 5,
    bank: 4,
    staking: 5,
    distribution: 3,
    slashing: 4,
    gov: 5,
    authz: 2,
    feegrant: 2,
    transfer: 6,
  }),
  acc: [
    at([0x00], some(AuthParams)),
    at(['accountNumber', one], decodeAddress(ALICE).bytes),
    account(collector, p.pack(ModuleAccount, { name: 'fee_collector', baseAccount: { address: collector } })),
    account(ALICE, p.pack(VESTING_TYPES.continuous, vestingOf(ALICE))),
    account(
      BOB,
      p.pack(VESTING_TYPES.periodic, { ...vestingOf(BOB), vestingPeriods: [{ length: 9n, amount: coins(9n) }] }),
    ),
  ],
  bank: [
    at([0x00, 'uatom'], '1000'),
    at([0x01, 'uatom'], some(Metadata)),
    at([0x02, alice, 'uatom'], '100'),
    at([0x02, bob, 'uatom'], p.Coin.encode({ denom: 'uatom', amount: 100n })),
    at([0x04, 'uatom'], record({ 1: 1n })),
    at([0x05], some(BankParams)),
  ],
  staking: [
    at([0x21, operator], validator),
    at([0x31, alice, operator], staking.Delegation.encode(DELEGATION)),
    at([0x32, alice, operator], staking.UnbondingDelegation.encode({ ...parties, entries: [{ balance: 5n }] })),
    at([0x34, alice, operator, operator], staking.Redelegation.encode({ entries: [{ sharesDst: 5n }] })),
    at([0x50, one], record({ 1: record({ 2: 'test-1', 3: 1n, 4: record({ 1: NOW }) }), 2: validator })),
    at([0x51], some(staking.StakingParams)),
  ],
  distribution: [
    at([0x00], decCoins(3n)),
    at([0x02, operator], decCoins(3n)),
    at([0x03, alice], decodeAddress(BOB).bytes),
    at([0x04, operator, alice], StartingInfo.encode({ previousPeriod: 1n, stake: DELEGATION.shares, height: 2n })),
    ...[1n, 2n].map((number) => at([0x05, operator, period(number)], decCoins(number))),
    at([0x06, operator], concat(decCoins(9n), record({ 2: 3n }))),
    at([0x07, operator], decCoins(3n)),
    at(
      [0x08, operator, bigEndian(3n), bigEndian(2n)],
      SlashEvent.encode({ validatorPeriod: 2n, fraction: p.DEC_ONE / 10n }),
    ),
    at([0x09], some(DistributionParams)),
  ],
  slashing: [at([0x00], some(SlashingParams)), at([0x01, operator], some(SigningInfo, { address: OPERATOR }))],
  gov: [
    at(
      [0x00, one],
      gov.Proposal.encode({
        id: 1n,
        messages: [p.pack(gov.ExecLegacyContent, { content: { typeUrl: '/text', value: record({ 1: 'A title' }) } })],
        finalTallyResult: { yesCount: 5n },
        submitTime: NOW,
        totalDeposit: coins(5n),
      }),
    ),
    at([0x01, 'a time', one], one),
    at([0x03], bigEndian(2n)),
    at([0x10, one, alice], some(gov.Deposit)),
    at([0x20, one, alice], some(gov.Vote)),
    at([0x30], some(gov.GovParams)),
    at([0x31], 'A constitution'),
  ],
  authz: [bob, operator].map((grantee) => at([0x01, alice, grantee, '/cosmos.bank.v1beta1.MsgSend'], some(Grant))),
  feegrant: [at([0x00, alice, bob], some(FeeGrant, { granter: BOB, grantee: ALICE }))],
  feemarket: [at([0x01], record({ 10: 'uatom', 11: 1n })), at([0x02], record({ 1: '5000000000000000' }))],
  transfer: [
    at([0x01], 'transfer'),
    at([0x03, TRACE_HASH], record({ 1: 'uatom', 3: record({ 1: 'transfer', 2: 'channel-0' }) })),
  ],
  ibc: [
    at(['nextChannelSequence'], one),
    at(
      [`channelEnds/${CHANNEL}`],
      record({ 1: 3n, 2: 1n, 3: record({ 1: 'transfer', 2: 'channel-1' }), 4: 'connection-0' }),
    ),
    at(['connections/connection-0'], record({ 1: 'client', 4: record({ 1: 'far', 3: record({ 1: 'ibc' }) }) })),
    at(
      ['clients/client/clientState'],
      tendermint('ClientState', record({ 1: 'far-1', 3: record({ 1: 99n }), 7: record({ 1: 1n, 2: 9n }) })),
    ),
    at(
      ['clients/client/consensusStates/1-9'],
      tendermint('ConsensusState', record({ 1: record({ 1: NOW }), 2: record({ 1: TRACE_HASH }) })),
    ),
    at([`acks/${CHANNEL}/sequences/1`], sha256(fromUtf8('{"result":"AQ=="}'))),
    at([`recvStartSequence/${CHANNEL}`], one),
  ],
};

const RATIO = '0.500000000000000000';
const LEGACY_PARAMS = {
  auth: {
    MaxMemoCharacters: '256',
    TxSigLimit: '7',
    TxSizeCostPerByte: '10',
    SigVerifyCostED25519: '590',
    SigVerifyCostSecp256k1: '1000',
  },
  bank: { SendEnabled: [{ denom: 'uatom', enabled: true }], DefaultSendEnabled: true },
  staking: {
    UnbondingTime: '1814400000000000',
    MaxValidators: 100,
    MaxEntries: 7,
    HistoricalEntries: 100,
    BondDenom: 'uatom',
  },
  distribution: {
    communitytax: RATIO,
    baseproposerreward: RATIO,
    bonusproposerreward: RATIO,
    withdrawaddrenabled: true,
  },
  slashing: {
    SignedBlocksWindow: '100',
    MinSignedPerWindow: RATIO,
    DowntimeJailDuration: '600000000000',
    SlashFractionDoubleSign: RATIO,
    SlashFractionDowntime: RATIO,
  },
  gov: {
    depositparams: { min_deposit: [{ denom: 'uatom', amount: '5' }], max_deposit_period: '172800000000000' },
    votingparams: { voting_period: '172800000000000' },
    tallyparams: { quorum: RATIO, threshold: RATIO, veto_threshold: RATIO },
  },
};

/** The stores that SDK 0.45 lays out in another way. */
export const OLDER: Record<string, Entry[]> = {
  upgrade: versions({
    auth: 2,
    bank: 2,
    staking: 2,
    distribution: 2,
    slashing: 2,
    gov: 2,
    authz: 1,
    feegrant: 1,
    transfer: 1,
  }),
  params: Object.entries(LEGACY_PARAMS).flatMap(([module, params]) =>
    Object.entries(params).map(([name, value]) => at([`${module}/${name}`], JSON.stringify(value))),
  ),
  gov: [
    at([0x00, one], some(gov.LegacyProposal)),
    at([0x01, 'a time', one], one),
    at([0x03], bigEndian(2n)),
    at([0x20, one, alice], some(gov.LegacyVote)),
  ],
  transfer: [at([0x01], 'transfer'), at([0x02, TRACE_HASH], record({ 1: 'transfer/channel-0', 2: 'uatom' }))],
};
