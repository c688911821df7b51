import { factsOf } from '../devnet/launch.ts';
import { MAX_BALANCES } from '../src/core/state/bank.ts';
import type { DenomCount } from './chain.ts';
import { openCorePage } from './core-page.ts';
import { allocatedBy } from './memory.ts';
import { medians, megabytes, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const RUNS = 3;
const [SHORT, LONG] = [200, 2000] as const;

type Read = (count: DenomCount) => Promise<number>;
type Weigh = (work: () => Promise<unknown>) => Promise<number>;

/** Memory has runs of its own, since sampling it takes time. */
async function compare(work: string, read: Read, weigh: Weigh): Promise<Row> {
  const time = await medians(RUNS, async () => ({ short: await read(SHORT), long: await read(LONG) }));
  const memory = await medians(RUNS, async () => ({
    short: await weigh(() => read(SHORT)),
    long: await weigh(() => read(LONG)),
  }));
  const [slower, larger] = [time.long / time.short, memory.long / memory.short];
  return {
    work,
    baseline: `${SHORT} denoms: ${ms(time.short)}, ${megabytes(memory.short)} allocated`,
    result: `${times(slower)} the time, ${times(larger)} the memory`,
    target: `at most ${LONG / SHORT}× each`,
    holds: Math.max(slower, larger) <= LONG / SHORT,
  };
}

export async function denomsRows(stage: Stage): Promise<Row[]> {
  const { browser, devnet, network, holders } = await stage.wallet();
  const { page } = await browser.open(EMPTY_PAGE.file);
  const inWallet = await compare(
    `2,000 denoms in the wallet, which lists the first ${MAX_BALANCES}`,
    async (count) => {
      const { time, value } = await refresh(page, 'balances.view', {
        chainId: devnet.chainId,
        address: holders[count].address,
      });
      if (value.coins.length < Math.min(count, MAX_BALANCES)) throw new Error('A balance is missing.');
      return time;
    },
    (work) => browser.inspectWorker((session) => allocatedBy(session, work)),
  );
  await page.close();

  const core = await openCorePage(stage);
  const facts = { ...factsOf(devnet), nodes: network.urls };
  const inCore = await compare(
    'All 2,000, by the same code with that limit lifted',
    (count) => core.run('timeWholeList', facts, holders[count].address, count),
    (work) => allocatedBy(core.session, work),
  );
  await core.close();
  return [inWallet, inCore];
}
