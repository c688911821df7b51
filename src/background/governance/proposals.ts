import type { ChainState } from '../../core/state/chain-state.ts';
import { readOpenProposals, readProposalPage, readVote, textOf } from '../../core/state/gov.ts';
import { PROPOSAL_STATUS, type Proposal, type Vote } from '../../core/state/gov-types.ts';

const PAST_PAGE = 10;
/** A list shows one line of a title, and anyone can submit a long one. */
const MAX_LISTED_TITLE = 200;

/** Only some forks of the module have this status. */
const VETOED = 6;

export type Stage = keyof typeof PROPOSAL_STATUS | 'vetoed' | 'unknown';

export interface Listed {
  id: bigint;
  title: string;
  stage: Stage;
  /** When its present stage ends, or its vote ended. */
  endsAt: bigint | undefined;
  /** Known only while voting is open. */
  ownVote?: Vote['options'];
}

export function listed(proposal: Proposal): Listed {
  const stages = Object.keys(PROPOSAL_STATUS) as (keyof typeof PROPOSAL_STATUS)[];
  const stage =
    stages.find((name) => PROPOSAL_STATUS[name] === proposal.status) ??
    (proposal.status === VETOED ? 'vetoed' : 'unknown');
  return {
    id: proposal.id,
    title: textOf(proposal).title.slice(0, MAX_LISTED_TITLE),
    stage,
    endsAt: stage === 'deposit' ? proposal.depositEndTime : proposal.votingEndTime,
  };
}

export async function readOpen(
  state: ChainState,
  voter: string | undefined,
): Promise<{ voting: Listed[]; deposit: Listed[]; complete: boolean }> {
  const [voting, deposit] = await Promise.all([
    readOpenProposals(state, 'voting'),
    readOpenProposals(state, 'deposit'),
  ]);
  const withVote = async (proposal: Proposal): Promise<Listed> => ({
    ...listed(proposal),
    ownVote: voter ? (await readVote(state, proposal.id, voter))?.options : undefined,
  });
  return {
    voting: await Promise.all(voting.items.map(withVote)),
    deposit: deposit.items.map(listed),
    complete: voting.complete && deposit.complete,
  };
}

export async function readPast(
  state: ChainState,
  before?: bigint,
): Promise<{ items: Listed[]; next: bigint | undefined }> {
  const { items, next } = await readProposalPage(state, { before, count: PAST_PAGE });
  return { items: items.map(listed).filter(({ stage }) => stage !== 'voting' && stage !== 'deposit'), next };
}
