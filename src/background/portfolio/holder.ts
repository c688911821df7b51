import { max } from '../../core/bigint.ts';
import type { Chain } from '../../core/chains/index.ts';
import { amountOf } from '../../core/coins.ts';
import type { Problem } from '../../core/fault.ts';
import { profileOf } from '../../core/profiles/index.ts';
import type { Basis } from '../../core/proofs/index.ts';
import { balancesRoutes } from '../balances/routes.ts';
import type { Account } from '../keyring/index.ts';
import { entriesOf } from '../outbox/index.ts';
import type { View } from '../views.ts';
import { type StakeSummary, type StakesReading, stakesView } from './stakes.ts';
import { seemsWorthClaiming } from './worth.ts';

/** Stakes cost many proofs, and while the balance stands only their rewards move. */
const STAKES_KEPT_MS = 5 * 60_000;

/** How much of one denom an address has on one chain. A part that is zero is left out. */
export interface Position {
  denom: string;
  available?: bigint;
  staked?: bigint;
  unstaking?: bigint;
  rewards?: bigint;
  /** The part of `available` that cannot be sent yet. */
  locked?: bigint | 'unknown';
}

/** What the positions leave out. `balances` and `stakes` have not been read, and the others cannot be. */
export type Gap = 'balances' | 'stakes' | 'unprovable-stakes' | 'rewards' | 'tokens' | 'long-list' | 'many-validators';

/** One address on one chain. */
export interface Holder {
  address: string;
  account: Pick<Account, 'id' | 'name'>;
  positions: Position[];
  /** Of the readings that the positions come from, the balances' first. */
  bases: Basis[];
  gaps: Gap[];
  needs?: Pick<StakeSummary, 'jailed' | 'votes' | 'ended'> & { denom: string; claim: boolean };
  /** A transaction of this wallet's is known to have run since. */
  outdated: boolean;
}

type BalancesView = Awaited<ReturnType<(typeof balancesRoutes)['balances.view']['handle']>>;
type Balances = NonNullable<BalancesView['last']>['value'];

function positionsOf(coins: Balances['coins'], stakes: StakeSummary | undefined): Position[] {
  const positions = new Map<string, Position>();
  const note = (denom: string, part: Exclude<keyof Position, 'denom'>, amount: bigint | 'unknown'): void => {
    if (amount) positions.set(denom, { ...positions.get(denom), denom, [part]: amount });
  };
  for (const { denom, amount, spendable } of coins) {
    note(denom, 'available', amount);
    note(denom, 'locked', spendable === undefined ? 'unknown' : amount - spendable);
  }
  if (stakes) {
    const unstaking = stakes.unstakings.reduce((sum, { amount }) => sum + amount, 0n);
    note(stakes.balance.denom, 'staked', stakes.staked);
    note(stakes.balance.denom, 'unstaking', unstaking);
    for (const { denom, amount } of stakes.rewards?.total ?? []) note(denom, 'rewards', amount);
  }
  return [...positions.values()];
}

/** Figures from either side of a change of stake would count the same tokens twice, or not at all. */
function areInStep({ last: balances }: BalancesView, { last: stakes }: View<StakesReading>): boolean {
  const held = stakes?.value.summary?.balance;
  return !balances || !held || amountOf(balances.value.coins, held.denom) === held.amount;
}

/** The height of the address's last transaction from this wallet that is known to have run. */
async function lastSentAt(chainId: string, address: string): Promise<bigint> {
  const entries = await entriesOf({ chainId, address }).catch(() => []);
  const heights = entries.flatMap(({ progress }) => (progress.stage === 'succeeded' ? [progress.basis.height] : []));
  return heights.reduce(max, 0n);
}

/** The saved figures, or with `fresh` new ones. Stakes are then read if the saved ones are from before `openedAt`. */
export async function holderOf(
  chain: Chain,
  { id, name, address }: Account,
  fresh?: { openedAt: number },
): Promise<{ holder: Holder; problem?: Problem; clockOffset?: bigint }> {
  const subject = { chainId: chain.id, address };
  const hasStaking = !profileOf(chain.id).lacks?.includes('staking');
  const readBalances = (): Promise<BalancesView> =>
    balancesRoutes['balances.view'].handle({ ...subject, fresh: !!fresh });
  const readStakes = async (anew: boolean): Promise<View<StakesReading>> =>
    hasStaking ? stakesView.handle({ ...subject, fresh: anew }) : {};

  const [saved, sentAt] = await Promise.all([readStakes(false), lastSentAt(chain.id, address)]);
  const isOutdated = ({ last }: View<unknown>): boolean => !!last && last.basis.height < sentAt;
  const readAt = saved.last?.value.readAt ?? 0;
  const age = Date.now() - readAt;
  const due = !!fresh && (readAt < fresh.openedAt || age < 0 || age > STAKES_KEPT_MS || isOutdated(saved));
  // A halt during the reading forgets the saved stakes, so they are loaded again after it.
  let [balances, stakes] = await Promise.all([readBalances(), due && saved.last ? readStakes(true) : undefined]);
  // A chain that has never answered is spared a second round of tries.
  if (due && balances.last) stakes ??= await readStakes(true);
  stakes ??= fresh ? await readStakes(false) : saved;
  if (fresh && !balances.problem && !stakes.problem && !areInStep(balances, stakes)) {
    if ((balances.last?.basis.height ?? 0n) < (stakes.last?.basis.height ?? 0n)) balances = await readBalances();
    else stakes = await readStakes(true);
  }

  const held = balances.last?.value;
  const summary = stakes.last?.value.summary;
  const positions = positionsOf(held?.coins ?? [], summary);
  const hasStakes = positions.some(({ staked, unstaking, rewards }) => staked || unstaking || rewards);
  const gaps: Record<Gap, unknown> = {
    balances: !held,
    stakes: hasStaking && !stakes.last,
    'unprovable-stakes': stakes.last && !summary && chain.stakeDenom,
    rewards: summary && !summary.rewards,
    tokens: held?.unproven?.length,
    'long-list': held?.complete === false,
    'many-validators': summary?.complete === false,
  };
  const { rewards } = summary ?? {};
  const holder: Holder = {
    address,
    account: { id, name },
    positions,
    bases: [balances.last?.basis, hasStakes ? stakes.last?.basis : undefined].filter((basis) => basis !== undefined),
    gaps: (Object.keys(gaps) as Gap[]).filter((gap) => gaps[gap]),
    needs: summary && {
      denom: summary.balance.denom,
      claim: !!rewards && seemsWorthClaiming(rewards.total, rewards.validators, chain),
      jailed: summary.jailed,
      votes: summary.votes,
      ended: summary.ended,
    },
    outdated: isOutdated(balances) || isOutdated(stakes) || !areInStep(balances, stakes),
  };
  return { holder, problem: balances.problem ?? stakes.problem, clockOffset: balances.clockOffset };
}
