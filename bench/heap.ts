import { USUAL_DENOMS } from './chain.ts';
import { liveHeap } from './memory.ts';
import { LATENCY_MS } from './network.ts';
import { megabytes, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const [FEW, MANY] = [10, 1000];
const TARGET = { growth: 1.2, bytes: 50e6 };

export async function heapRows(stage: Stage): Promise<Row[]> {
  const { browser, devnet, network, holders } = await stage.wallet();
  const subject = { chainId: devnet.chainId, address: holders[USUAL_DENOMS].address };
  const { page } = await browser.open(EMPTY_PAGE.file);
  const heapAfter = async (refreshes: number): Promise<number> => {
    for (let done = 0; done < refreshes; done++) await refresh(page, 'balances.view', subject);
    return browser.inspectWorker(liveHeap);
  };

  await browser.stopWorker();
  // Waiting adds nothing to the heap, and would add over three minutes to the run.
  network.latencyMs = 0;
  const early = await heapAfter(FEW);
  const late = await heapAfter(MANY - FEW);
  network.latencyMs = LATENCY_MS;
  await page.close();
  return [
    {
      work: `The worker's heap after ${MANY.toLocaleString('en')} refreshes`,
      baseline: `After ${FEW}: ${megabytes(early)}`,
      result: `${megabytes(late)}, ${times(late / early)}`,
      target: `at most ${TARGET.growth}×, and under ${TARGET.bytes / 1e6} MB`,
      holds: late / early <= TARGET.growth && late < TARGET.bytes,
    },
  ];
}
