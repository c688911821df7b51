import { runCommand } from '../devnet/command.ts';
import { toHex } from '../src/core/bytes.ts';
import { balancesPrefix } from '../src/core/state/bank.ts';
import { keyOf } from '../src/core/state/stored.ts';
import { type BenchChain, delegation, HOLDING, USUAL_DENOMS } from './chain.ts';
import { medians, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';
import { refresh } from './views.ts';

const RUNS = 5;
const TARGET = { roundTrips: 2, ofCosmjs: 2.6, asFastAsGo: 2 };

async function changeValidators({ devnet }: BenchChain): Promise<void> {
  await devnet.submit(devnet.faucet, [delegation(devnet, devnet.faucet, devnet.validators[0]?.operatorAddress ?? '')]);
  // A new set signs from the second block after the change.
  await devnet.waitForBlocks(1);
}

async function timeGo(program: string, { devnet, network, holders }: BenchChain): Promise<number> {
  const { chainId, denom, trust } = devnet;
  const key = keyOf(balancesPrefix(holders[USUAL_DENOMS].address), denom);
  const args = ['balance', chainId, String(trust.height), trust.hash, toHex(key), ...network.urls];
  const { milliseconds, amount } = JSON.parse(await runCommand(program, args));
  if (BigInt(amount) !== HOLDING) throw new Error(`The Go light client proved a balance of ${amount}.`);
  return milliseconds;
}

export async function balancesRows(stage: Stage): Promise<Row[]> {
  const [program, wallet] = await Promise.all([stage.go(), stage.wallet()]);
  const { browser, devnet, network, holders } = wallet;
  const subject = { chainId: devnet.chainId, address: holders[USUAL_DENOMS].address };
  const { page } = await browser.open(EMPTY_PAGE.file);

  async function readAfterChange(): Promise<{ time: number; roundTrips: number }> {
    await changeValidators(wallet);
    const { value: read, methods, roundTrips } = await network.record(() => refresh(page, 'balances.view', subject));
    if (!methods.includes('validators')) throw new Error('The validator set had not changed.');
    if (read.value.coins.length !== USUAL_DENOMS || !read.value.complete) throw new Error('A balance is missing.');
    if (!methods.includes('status')) throw new Error('No witness was asked.');
    return { time: read.time, roundTrips };
  }

  await refresh(page, 'balances.view', subject);
  const warm = await medians(RUNS, async () => ({
    ...(await readAfterChange()),
    cosmjs: await wallet.timeUnprovenRead(),
    go: await timeGo(program, wallet),
  }));
  const cold = await medians(3, async () => {
    await browser.stopWorker();
    return readAfterChange();
  });
  await page.close();

  const [ofCosmjs, asFastAsGo] = [warm.time / warm.cosmjs, warm.go / warm.time];
  const baseline = `CosmJS's unproven \`getAllBalances\`: ${ms(warm.cosmjs)}`;
  return [
    {
      work: `A fresh header, its witnesses and all ${USUAL_DENOMS} balances, with the validator set changed`,
      baseline,
      result: `${warm.roundTrips} round trips; ${ms(warm.time)}, ${times(ofCosmjs)} its time`,
      target: `${TARGET.roundTrips} round trips; at most ${TARGET.ofCosmjs}×`,
      holds: warm.roundTrips <= TARGET.roundTrips && ofCosmjs <= TARGET.ofCosmjs,
    },
    {
      work: 'The same',
      baseline: `CometBFT's Go light client proving one balance: ${ms(warm.go)}`,
      result: `${times(asFastAsGo)} as fast`,
      target: `at least ${TARGET.asFastAsGo}×`,
      holds: asFastAsGo >= TARGET.asFastAsGo,
    },
    {
      work: 'The same, with the worker stopped',
      baseline,
      result: `${cold.roundTrips} round trips; ${ms(cold.time)}, ${times(cold.time / warm.cosmjs)} its time`,
    },
  ];
}
