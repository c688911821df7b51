import { compareBytes, equalBytes, startsWith, toHex } from '../src/core/bytes.ts';
import { Fault } from '../src/core/fault.ts';
import type { Entry, Snapshot } from '../src/core/proofs/index.ts';
import { Pairs } from '../src/core/proofs/messages.ts';
import * as auth from '../src/core/state/account.ts';
import * as bank from '../src/core/state/bank.ts';
import { type ChainState, chainState, ifProvable, LayoutMemory } from '../src/core/state/chain-state.ts';
import * as distribution from '../src/core/state/distribution.ts';
import { readGasPrice } from '../src/core/state/fee-market.ts';
import * as gov from '../src/core/state/gov.ts';
import { readAllowancesReceived, readGrantsGiven } from '../src/core/state/grants.ts';
import { readChannelCount, readChannelEnd, readConsensusStates } from '../src/core/state/ibc.ts';
import { readArrival } from '../src/core/state/ibc-packets.ts';
import { readTrace } from '../src/core/state/ibc-traces.ts';
import { readEarnings } from '../src/core/state/rewards.ts';
import * as slashing from '../src/core/state/slashing.ts';
import * as staking from '../src/core/state/staking.ts';
import { readHistoricalInfo } from '../src/core/state/staking-history.ts';
import { SECOND } from '../src/core/time.ts';
import type { Sample } from './sample.ts';
import { ALICE, BOB, CURRENT, DELEGATION, NOW, OLDER, OPERATOR, TRACE_HASH } from './stores.ts';

type Readers = (state: ChainState) => Promise<unknown>[];

const params: Readers = (state) =>
  [
    auth.readAuthParams,
    bank.readBankParams,
    staking.readStakingParams,
    distribution.readDistributionParams,
    slashing.readSlashingParams,
    gov.readGovParams,
  ].map((read) => read(state));

/** What depends on each store. */
const READERS: Record<string, Readers> = {
  upgrade: params,
  params,
  acc: (state) => [
    auth.readAuthParams(state),
    auth.readAddressOfNumber(state, 1n),
    ...[ALICE, BOB].flatMap((address) => [auth.readAccount(state, address), bank.readBalances(state, address)]),
  ],
  bank: (state) => [
    ...[ALICE, BOB].map((address) => bank.readBalances(state, address)),
    ...[bank.readSupply, bank.readMetadata, bank.isSendEnabled].map((read) => read(state, 'uatom')),
  ],
  staking: (state) => [
    staking.readValidators(state).then(({ items }) => items.map((each) => slashing.consensusAddressOf('cosmos', each))),
    ...[staking.readDelegations, staking.readUnbondings, staking.readRedelegations].map((read) => read(state, ALICE)),
    staking.readStakingPool(state),
    readHistoricalInfo(state, 1n),
    readEarnings(state, DELEGATION),
  ],
  distribution: (state) => [
    distribution.readDistributionParams(state),
    distribution.readWithdrawAddress(state, ALICE),
    distribution.readCommission(state, OPERATOR),
    distribution.readOutstandingRewards(state, OPERATOR),
    distribution.readCommunityPool(state),
    readEarnings(state, DELEGATION),
  ],
  slashing: (state) => [slashing.readSlashingParams(state), slashing.readSigningInfos(state)],
  gov: (state) => [
    gov.readGovParams(state),
    gov.readConstitution(state).catch(ifProvable),
    gov.readOpenProposals(state, 'voting').then(({ items }) => items.map(gov.textOf)),
    gov.readProposalPage(state, { count: 3 }),
    gov.readVote(state, 1n, ALICE),
    gov.readDeposit(state, 1n, ALICE),
  ],
  authz: (state) => [readGrantsGiven(state, ALICE)],
  feegrant: (state) => [readAllowancesReceived(state, ALICE)],
  feemarket: (state) => [readGasPrice(state)],
  transfer: (state) => [readTrace(state, `ibc/${toHex(TRACE_HASH)}`)],
  ibc: (state) => [
    readChannelCount(state),
    readChannelEnd(state, 'channel-0'),
    readConsensusStates(state, 'client', 9),
    ...[1n, 2n].map((sequence) => readArrival(state, 'channel-0', sequence)),
  ],
};

/** The stores as they would be once proven. A chain's validators can put anything there, and so can a trusted node. */
function snapshotOf(stores: Record<string, Entry[]>): Snapshot {
  const under = (store: string, prefix: Uint8Array): Entry[] =>
    (stores[store] ?? []).filter(({ key }) => startsWith(key, prefix)).sort((a, b) => compareBytes(a.key, b.key));
  return {
    proven: true,
    id: async () => 'one block',
    block: async () => ({ height: 10n, time: NOW * SECOND }),
    exactTime: async () => NOW * SECOND,
    get: async (store, wanted) => stores[store]?.find(({ key }) => equalBytes(key, wanted))?.value,
    first: async (store, prefix) => under(store, prefix)[0],
    async list(store, prefix, { limit }) {
      const entries = under(store, prefix);
      return { entries: entries.slice(0, limit), complete: entries.length <= limit };
    },
  };
}

/** A whole store is one input, so that its keys change as well as its values. */
async function sampleOf(name: string, stores: Record<string, Entry[]>, store: string): Promise<Sample> {
  async function read(bytes: Uint8Array): Promise<void> {
    const snapshot = snapshotOf({ ...stores, [store]: Pairs.decode(bytes).pairs });
    const results = await Promise.allSettled(
      (READERS[store] as Readers)(chainState(snapshot, 'cosmos', new LayoutMemory())),
    );
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
    // One reader's refusal must not hide another's crash.
    if (errors.length > 0) throw errors.find((error) => !(error instanceof Fault)) ?? errors[0];
  }
  const bytes = Pairs.encode({ pairs: stores[store] });
  // A store that is refused unchanged would keep its mutants from the code that they are meant for.
  await read(bytes);
  return { name, bytes, read };
}

export const stateSamples = (): Promise<Sample[]> =>
  Promise.all([
    ...Object.keys(CURRENT).map((store) => sampleOf(store, CURRENT, store)),
    ...Object.keys(OLDER).map((store) => sampleOf(`older ${store}`, { ...CURRENT, ...OLDER }, store)),
  ]);
