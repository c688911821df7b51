import { isFault, Lie } from '../../core/fault.ts';
import type { Coin } from '../../core/proto/index.ts';
import { readOpenProposals, readVote } from '../../core/state/gov.ts';
import type { ChainState } from '../../core/state/index.ts';
import { DAY } from '../../core/time.ts';
import { readView } from '../chains/index.ts';
import { type Listed, listed } from '../governance/proposals.ts';
import { text } from '../route.ts';
import { readAllRewards } from '../staking/rewards.ts';
import { readStakes } from '../staking/stakes.ts';
import { viewRoute } from '../views.ts';

const ENDED_KEPT_FOR = 7n * DAY;

interface Unstaking {
  id: string;
  amount: bigint;
  completionTime: bigint;
}

/** What one address has at stake on one chain, and what follows from that, at one height. */
export interface StakeSummary {
  /** The staking token, as the bank held it at that height. Almost any change of a stake changes it too. */
  balance: Coin;
  staked: bigint;
  unstakings: Unstaking[];
  /** A chain forgets an unstaking as it ends, so these are the ones that an earlier reading saw. */
  ended: { amount: bigint; noticedAt: bigint }[];
  /** Undefined where they could not be proven. */
  rewards: { total: Coin[]; validators: number } | undefined;
  jailed: { address: string; name: string }[];
  /** The open proposals that the stake has not voted on. */
  votes: Listed[];
  complete: boolean;
}

export interface StakesReading {
  /** Undefined where the chain keeps stakes in a way that cannot be proven. */
  summary: StakeSummary | undefined;
  /** By this computer's clock, in milliseconds. */
  readAt: number;
}

async function readUnvoted(state: ChainState, voter: string): Promise<Listed[]> {
  const { items } = await readOpenProposals(state, 'voting');
  const votes = await Promise.all(items.map(({ id }) => readVote(state, id, voter)));
  return items.filter((_, at) => !votes[at]).map(listed);
}

/** For a part that the rest can do without. A lie still fails the whole reading. */
function leftOut(error: unknown): undefined {
  if (error instanceof Lie) throw error;
  return undefined;
}

export function endedSince(
  last: Pick<StakeSummary, 'unstakings' | 'ended'> | undefined,
  current: Unstaking[],
  time: bigint,
): StakeSummary['ended'] {
  // One that is gone before its time was cancelled.
  const gone = last?.unstakings.filter(
    (each) => each.completionTime <= time && !current.some(({ id }) => id === each.id),
  );
  return [
    ...(last?.ended ?? []).filter(({ noticedAt }) => time - noticedAt < ENDED_KEPT_FOR),
    ...(gone ?? []).map(({ amount }) => ({ amount, noticedAt: time })),
  ];
}

async function readSummary(state: ChainState, address: string, last?: StakeSummary): Promise<StakeSummary> {
  const stakes = readStakes(state, address);
  const [{ balance, delegations, complete, ...rest }, rewards, votes = [], { time }] = await Promise.all([
    stakes,
    readAllRewards(state, address).catch(leftOut),
    stakes.then((held) => (held.delegations.length > 0 ? readUnvoted(state, address).catch(leftOut) : [])),
    state.block(),
  ]);
  const unstakings = rest.unstakings.map(({ address: validator, creationHeight, amount, completionTime }) => ({
    id: `${validator} ${creationHeight}`,
    amount,
    completionTime,
  }));
  const owing = rewards?.earned.filter(({ coins }) => coins.length > 0).length ?? 0;
  return {
    balance: { denom: balance.denom, amount: balance.amount },
    staked: delegations.reduce((sum, { amount }) => sum + amount, 0n),
    unstakings,
    ended: endedSince(last, unstakings, time),
    rewards: rewards || delegations.length === 0 ? { total: rewards?.total ?? [], validators: owing } : undefined,
    jailed: delegations.flatMap(({ validator: { standing, address, name }, amount }) =>
      standing === 'jailed' && amount > 0n ? [{ address, name }] : [],
    ),
    votes,
    complete,
  };
}

function ifUnprovable(error: unknown): undefined {
  if (isFault(error, 'not-provable', 'no-store')) return undefined;
  throw error;
}

export const stakesView = viewRoute({
  name: 'stake-summary',
  version: 1,
  params: { address: text(200) },
  read({ chainId, address }, last: StakesReading | undefined) {
    const readAt = Date.now();
    return readView(
      chainId,
      async (state) => ({ summary: await readSummary(state, address, last?.summary).catch(ifUnprovable), readAt }),
      { key: address, name: `stake-summary ${address}`, recent: true },
    );
  },
});
