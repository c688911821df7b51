import { setTimeout as sleep } from 'node:timers/promises';
import { StargateClient } from '@cosmjs/stargate';
import { flagsFor, runGateway } from '../e2e/support/gateway.ts';
import type { Page } from '../scripts/browsers/page.ts';
import { type BenchChain, USUAL_DENOMS } from './chain.ts';
import { medians, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const RUNS = 7;
/** A few blocks, and out of step with them. */
const PAUSE_MS = 2300;
const TARGET = { roundTrips: 1, ofCosmjs: 1.5 };

/** `read` gives the time that it took. */
async function rowOf(where: string, chain: BenchChain, read: () => Promise<number>): Promise<Row> {
  // A set that an earlier row changed signs from the second block after.
  await chain.devnet.waitForBlocks(2);
  await read();
  let inOneTrip = 0;
  const { time, roundTrips, cosmjs } = await medians(RUNS, async () => {
    await sleep(PAUSE_MS);
    const { value, methods, roundTrips } = await chain.network.record(read);
    if (!methods.includes('commit') || !methods.includes('status')) throw new Error('No header or witness was asked.');
    if (roundTrips === 1) inOneTrip++;
    return { time: value, roundTrips, cosmjs: await chain.timeUnprovenRead() };
  });
  return {
    work: `A fresh header, a witness and all ${USUAL_DENOMS} balances under an unchanged validator set, ${where}`,
    baseline: `CosmJS's unproven \`getAllBalances\`: ${ms(cosmjs)}`,
    result: `Round trips: ${roundTrips} (one in ${inOneTrip} of ${RUNS} runs); ${ms(time)}, ${times(time / cosmjs)} its time`,
    target: `${TARGET.roundTrips} round trip; at most ${TARGET.ofCosmjs}×`,
    holds: roundTrips <= TARGET.roundTrips && time / cosmjs <= TARGET.ofCosmjs,
  };
}

function walletRow(where: string, chain: BenchChain, page: Page): Promise<Row> {
  const subject = { chainId: chain.devnet.chainId, address: chain.holders[USUAL_DENOMS].address };
  return rowOf(where, chain, async () => {
    const { time, value } = await refresh(page, 'balances.view', subject);
    if (value.coins.length !== USUAL_DENOMS || !value.complete) throw new Error('A balance is missing.');
    return time;
  });
}

async function gatewayRow(chain: BenchChain): Promise<Row> {
  const { devnet, network, holders } = chain;
  const others = network.urls.slice(1).flatMap((url) => ['--node', url]);
  const gateway = runGateway([...flagsFor({ ...devnet, nodes: network.urls }), ...others]);
  try {
    const client = await StargateClient.connect(await gateway.url);
    return await rowOf('by CosmJS through the gateway', chain, async () => {
      const start = performance.now();
      const coins = await client.getAllBalances(holders[USUAL_DENOMS].address);
      if (coins.length !== USUAL_DENOMS) throw new Error('A balance is missing.');
      return performance.now() - start;
    });
  } finally {
    await gateway.end('SIGTERM');
  }
}

export async function refreshRows(stage: Stage): Promise<Row[]> {
  const wallet = await stage.wallet();
  const { page } = await wallet.browser.open(EMPTY_PAGE.file);
  const inChromium = await walletRow('in Chromium', wallet, page);
  await page.close();
  // Its audits would be counted with the rows that follow.
  await wallet.browser.stopWorker();
  return [inChromium, await gatewayRow(wallet)];
}

export async function firefoxRows(stage: Stage): Promise<Row[]> {
  const chain = await stage.chain();
  const { page, close } = await stage.drivenWallet('firefox', chain.network.urls);
  return [await walletRow('in Firefox', chain, page).finally(close)];
}
