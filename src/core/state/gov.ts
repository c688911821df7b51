import { Fault } from '../fault.ts';
import { provenQuirk } from '../profiles/index.ts';
import * as p from '../proto/index.ts';
import { ZERO_TIME } from '../time.ts';
import { moduleAddress } from './account.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { Deposit, ExecLegacyContent, GovParams, LegacyProposal, LegacyVote, Proposal, Vote } from './gov-types.ts';
import { readParams } from './params.ts';
import {
  addressKey,
  bigEndian,
  decodeFound,
  decodeStored,
  decodeText,
  type Items,
  keyOf,
  looseText,
  readBigEndian,
  required,
} from './stored.ts';

// Whichever form a chain stores, proposals and votes are read as v1's.

/** Of those in voting, and again of those that await a deposit, which anyone can add to. */
export const MAX_OPEN_PROPOSALS = 100;
const V1_SINCE = 3;
const NEXT_ID = keyOf(0x03);

export const GOV: ModuleLayout = {
  name: 'gov',
  store: 'gov',
  versions: [2, 5],
  forkVersion: async (state) => (await provenQuirk(state, 'gov'))?.version,
  confirm: async (snapshot) => (await snapshot.get('gov', NEXT_ID))?.length === 8,
};

/** Which messages the chain takes. One that has v1 takes v1beta1's too. */
export async function readGovVersion(state: ChainState): Promise<'v1' | 'v1beta1'> {
  return (await state.module(GOV).version()) < V1_SINCE ? 'v1beta1' : 'v1';
}

export const readGovParams = (state: ChainState): Promise<GovParams> =>
  readParams(state, {
    module: GOV,
    type: GovParams,
    key: 0x30,
    since: 4,
    legacy: {
      min_deposit: ['depositparams', 'min_deposit'],
      max_deposit_period: ['depositparams', 'max_deposit_period'],
      voting_period: ['votingparams', 'voting_period'],
      quorum: ['tallyparams', 'quorum'],
      threshold: ['tallyparams', 'threshold'],
      veto_threshold: ['tallyparams', 'veto_threshold'],
    },
  });

/** Chains have had one, blank or not, since SDK 0.50. */
export async function readConstitution(state: ChainState): Promise<string> {
  const store = state.module(GOV);
  const moved = async (): Promise<Uint8Array | undefined> => {
    const key = (await provenQuirk(state, 'gov'))?.constitutionKey;
    return key === undefined ? undefined : store.get(keyOf(key));
  };
  return decodeText(required((await store.get(keyOf(0x31))) ?? (await moved()), GOV.name));
}

const LastMinDeposit = p.message('cosmos.gov.v1.LastMinDeposit', { value: p.repeated(1, p.Coin) });

/** The deposit that opens a vote. Where it moves with the number of proposals, this is the last that was recorded. */
export async function readMinDeposit(state: ChainState): Promise<p.Coin[]> {
  const { minDeposit } = await readGovParams(state);
  const key = minDeposit.length > 0 ? undefined : (await provenQuirk(state, 'gov'))?.minDepositKey;
  if (key === undefined) return minDeposit;
  return decodeFound(LastMinDeposit, await state.module(GOV).get(keyOf(key)))?.value ?? [];
}

export async function decodeProposal(state: ChainState, stored: Uint8Array): Promise<Proposal> {
  if ((await readGovVersion(state)) === 'v1') return decodeStored(Proposal, stored);
  const {
    proposalId,
    content,
    finalTallyResult: tally,
    votingStartTime,
    votingEndTime,
    ...same
  } = decodeStored(LegacyProposal, stored);
  return {
    ...Proposal.zero(),
    ...same,
    id: proposalId,
    messages: [p.pack(ExecLegacyContent, { content, authority: moduleAddress(state.prefix, 'gov') })],
    finalTallyResult: {
      yesCount: tally.yes,
      abstainCount: tally.abstain,
      noCount: tally.no,
      noWithVetoCount: tally.noWithVeto,
    },
    ...(votingStartTime !== ZERO_TIME && { votingStartTime, votingEndTime }),
  };
}

/** Every kind of v1beta1 content opens with these two. */
const ContentHead = p.message('cosmos.gov.v1beta1.Content', {
  title: p.field(1, looseText),
  summary: p.field(2, looseText),
});

/** Before SDK 0.47 a proposal had no title of its own, only its content's. Both are empty if it has neither. */
export function textOf({ title, summary, messages: [first] }: Proposal): { title: string; summary: string } {
  try {
    const content = !title && first && p.unpack(ExecLegacyContent, first, { unknown: 'skip' })?.content;
    return content ? decodeStored(ContentHead, content.value) : { title, summary };
  } catch (error) {
    if (error instanceof Fault) return { title, summary };
    throw error;
  }
}

/** Undefined also for one that was cancelled or never funded: the chain deletes those. */
export async function readProposal(state: ChainState, id: bigint): Promise<Proposal | undefined> {
  const stored = await state.module(GOV).get(keyOf(0x00, bigEndian(id)));
  return stored && decodeProposal(state, stored);
}

/** Those in voting or those that await a deposit, the soonest to end first. */
export async function readOpenProposals(
  state: ChainState,
  stage: 'voting' | 'deposit',
  limit = MAX_OPEN_PROPOSALS,
): Promise<Items<Proposal>> {
  const { entries, complete } = await state.module(GOV).list(keyOf(stage === 'voting' ? 0x01 : 0x02), { limit });
  const proposals = await Promise.all(entries.map(({ key }) => readProposal(state, readBigEndian(key.subarray(-8)))));
  return { items: proposals.map((proposal) => required(proposal, GOV.name)), complete };
}

/** The proposals among the `count` ids below `before`, newest first and open ones included. `next` continues. */
export async function readProposalPage(
  state: ChainState,
  { before, count }: { before?: bigint; count: number },
): Promise<{ items: Proposal[]; next: bigint | undefined }> {
  const top = before ?? readBigEndian(required(await state.module(GOV).get(NEXT_ID), GOV.name));
  const ids = Array.from({ length: count }, (_, index) => top - 1n - BigInt(index)).filter((id) => id > 0n);
  const proposals = await Promise.all(ids.map((id) => readProposal(state, id)));
  const lowest = ids.at(-1) ?? 1n;
  return { items: proposals.filter((proposal) => proposal !== undefined), next: lowest > 1n ? lowest : undefined };
}

export async function decodeVote(state: ChainState, stored: Uint8Array): Promise<Vote> {
  if ((await readGovVersion(state)) === 'v1') return decodeStored(Vote, stored);
  const { proposalId, voter, option, options } = decodeStored(LegacyVote, stored);
  const weighted = options.length > 0 ? options : [{ option, weight: p.DEC_ONE }];
  return {
    proposalId,
    voter,
    options: weighted.map((choice) => ({ ...choice, weight: p.formatDec(choice.weight) })),
    metadata: '',
  };
}

/** The chain deletes votes and deposits when voting ends, so after that "none" says nothing. */
export async function readVote(state: ChainState, id: bigint, voter: string): Promise<Vote | undefined> {
  const stored = await state.module(GOV).get(keyOf(0x20, bigEndian(id), addressKey(voter)));
  return stored && decodeVote(state, stored);
}

export async function readDeposit(state: ChainState, id: bigint, depositor: string): Promise<Deposit | undefined> {
  return decodeFound(Deposit, await state.module(GOV).get(keyOf(0x10, bigEndian(id), addressKey(depositor))));
}
