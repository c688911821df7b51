import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drive } from '../devnet/driver.ts';
import { startDevnet } from '../devnet/launch.ts';
import type { Call, Json } from '../devnet/liar/behaviour.ts';
import { askNode, startProxy } from '../devnet/liar/proxy.ts';
import { allHits, withIndex } from '../devnet/liar/tx-index.ts';
import { broadcastAll, signPayments } from '../devnet/payments.ts';
import { temporaryFolder } from '../devnet/processes.ts';
import { walletChain } from '../devnet/wallet-chain.ts';
import { addLocalChain } from '../scripts/browsers/set-up-wallet.ts';
import { type Chromium, startChromium } from './chromium.ts';
import { liveHeap } from './memory.ts';
import { timeOpening } from './popup.ts';
import { medians, megabytes, ms, type Row, times } from './row.ts';
import { EMPTY_PAGE, type Stage } from './stage.ts';

const RUNS = 3;
const [SHORT, LONG] = [1000, 10_000] as const;
const PER_BATCH = 200;

type Figures = Record<'first' | 'opening' | 'filtering' | 'heap' | 'searches', number>;

interface Subject {
  facts: Parameters<typeof addLocalChain>[2] & Parameters<typeof walletChain>[0];
  phrase: string;
  count: number;
  requests: Call[][];
}

async function measure(browser: Chromium, { facts, phrase, count, requests }: Subject): Promise<Figures> {
  const { page } = await browser.open(EMPTY_PAGE.file);
  await page.call('keyring.create', { password: 'a benchmark’s password', source: { kind: 'phrase', phrase } });
  await addLocalChain(page, walletChain(facts), facts);
  const status = await page.call('keyring.status');
  const account = { accountId: status.state === 'unlocked' ? status.selected.id : '', chainId: facts.chainId };
  const start = performance.now();
  const book = await page.call('activity.read', account);
  const first = performance.now() - start;
  if (book.count !== count || !book.reconciliation?.addsUp) {
    throw new Error(`${book.count} of ${count} entries were read. ${book.problem?.message ?? ''}`);
  }
  await page.close();

  requests.length = 0;
  const later = await medians(RUNS, async () => {
    await browser.stopWorker();
    const opening = await timeOpening(browser, 'wallet.html?popup#/activity', 'Show older', 'keyring.status');
    const { page: other } = await browser.open(EMPTY_PAGE.file);
    await other.call('activity.read', account);
    const asked = performance.now();
    await other.call('activity.list', { kind: 'received', main: { skip: 0, limit: 50 }, dust: { skip: 0, limit: 0 } });
    const filtering = performance.now() - asked;
    const heap = await browser.inspectWorker(liveHeap);
    await other.close();
    return { opening, filtering, heap };
  });
  return { first, ...later, searches: requests.flat().filter(({ method }) => method === 'tx_search').length };
}

export async function historyRows(stage: Stage): Promise<Row[]> {
  const { folder } = await stage.build();
  writeFileSync(join(folder, EMPTY_PAGE.file), `<!doctype html><body>${EMPTY_PAGE.word}`);
  const devnet = drive(await startDevnet({ validators: 1 }));
  const ask = (call: Call): Promise<Json> => askNode(devnet.nodes[0] as string, call);
  // A node loads all of a search's hits for each page, so its own time would grow with the square of their number.
  const index = new Map<string, Json[]>();
  const requests: Call[][] = [];
  const answer = withIndex(ask, async (query) => index.get(query) ?? []);
  const proxy = await startProxy('', { conduct: { answer }, latencyMs: 0, requests });

  async function figuresFor(count: number): Promise<Figures> {
    const { address, mnemonic: phrase } = devnet.newAccount();
    const payer = await devnet.fundedAccount({ [devnet.denom]: BigInt(count) ** 2n * 1_000_000n });
    await broadcastAll(devnet, await signPayments(devnet, payer, address, count), PER_BATCH);
    const query = `transfer.recipient='${address}'`;
    index.set(query, await allHits(ask, query));
    await devnet.waitForBlocks(2);
    const profile = temporaryFolder('bench-history');
    const browser = await startChromium(folder, profile.path);
    const facts = { ...devnet, nodes: [proxy.url] as [string] };
    return measure(browser, { facts, phrase, count, requests }).finally(() => browser.close().finally(profile.remove));
  }

  try {
    const [short, long] = [await figuresFor(SHORT), await figuresFor(LONG)];
    const row = (work: string, figure: keyof Figures, format: (value: number) => string): Row => ({
      work: `Activity with 10,000 entries: ${work}`,
      baseline: `1,000 entries: ${format(short[figure])}`,
      result: `${format(long[figure])}, ${times(long[figure] / short[figure])}`,
      target: `at most ${LONG / SHORT}×`,
      holds: long[figure] / short[figure] <= LONG / SHORT,
    });
    return [
      row('reading, proving and saving them all', 'first', ms),
      row('a later visit until its rows are drawn, with the worker stopped', 'opening', ms),
      row('a filter’s answer', 'filtering', ms),
      row('the worker’s heap', 'heap', megabytes),
      {
        work: 'Activity with 10,000 entries: searches in three later visits, with nothing new',
        baseline: `1,000 entries: ${short.searches}`,
        result: `${long.searches}`,
        target: 'none',
        holds: long.searches === 0,
      },
    ];
  } finally {
    await proxy.stop();
    await devnet.stop();
  }
}
