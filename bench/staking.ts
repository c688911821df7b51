import { delegation, VALIDATORS } from './chain.ts';
import { medians, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const RUNS = 5;
/** A stopped worker has forgotten which keys the screen needs. */
const MAX_ROUND_TRIPS = { warm: 2, cold: 5 };

export async function stakingRows(stage: Stage): Promise<Row[]> {
  const { browser, devnet, network, timeUnprovenRead } = await stage.wallet();
  const staker = await devnet.fundedAccount({ [devnet.denom]: 10n ** 10n });
  await devnet.submit(
    staker,
    devnet.validators.map(({ operatorAddress }) => delegation(devnet, staker, operatorAddress)),
  );
  await devnet.waitForBlocks(2);
  const subject = { chainId: devnet.chainId, address: staker.address };
  const { page } = await browser.open(EMPTY_PAGE.file);

  /** The screen asks for both views at once. */
  async function readScreen(): Promise<{ time: number; roundTrips: number; cosmjs: number }> {
    await devnet.waitForBlocks(1);
    const { value, roundTrips } = await network.record(() =>
      Promise.all([refresh(page, 'staking.stakes', subject), refresh(page, 'staking.rewards', subject)]),
    );
    const [stakes, rewards] = value;
    if (stakes.value.delegations.length !== VALIDATORS) throw new Error('A delegation is missing.');
    if (rewards.value.total.length === 0) throw new Error('There are no rewards.');
    return { time: Math.max(stakes.time, rewards.time), roundTrips, cosmjs: await timeUnprovenRead() };
  }

  const cold = await medians(RUNS, () => browser.stopWorker().then(readScreen));
  const warm = await medians(RUNS, readScreen);
  await page.close();

  const rowOf = (work: string, { time, roundTrips, cosmjs }: typeof warm, most: number): Row => ({
    work,
    baseline: `CosmJS's unproven \`getAllBalances\`: ${ms(cosmjs)}`,
    result: `${roundTrips} round trips; ${ms(time)}, ${times(time / cosmjs)} its time`,
    target: `at most ${most} round trips`,
    holds: roundTrips <= most,
  });
  return [
    rowOf(
      `The staking screen, with ${VALIDATORS} delegations and their rewards, once visited`,
      warm,
      MAX_ROUND_TRIPS.warm,
    ),
    rowOf('The same, with the worker stopped', cold, MAX_ROUND_TRIPS.cold),
  ];
}
