import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clientOf } from '../../devnet/client.ts';
import { startLiar } from '../../devnet/liar/index.ts';
import { readAllRewards } from '../../src/background/staking/rewards.ts';
import { readStakes } from '../../src/background/staking/stakes.ts';
import { readValidatorList } from '../../src/background/staking/validators.ts';
import { nodeFetch } from '../../src/cli/node-fetch.ts';
import type { ChainClient } from '../../src/core/client.ts';
import { createHistoryStore } from '../../src/core/history/sync/store.ts';
import { syncHistory } from '../../src/core/history/sync/sync.ts';
import { AGREEMENT_WAIT } from '../../src/core/light/limits.ts';
import { keyedMutex } from '../../src/core/promises.ts';
import { TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import { readBalances } from '../../src/core/state/index.ts';
import { MILLISECOND, systemClock } from '../../src/core/time.ts';
import { Broadcaster, isNews, isPending, planTx, toPendingTx } from '../../src/core/tx/delivery/index.ts';
import { send } from '../../src/core/tx/testing/cast.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { get, serve } from '../support/gateway.ts';
import { fundedHolders, type Holder, signedBy } from '../support/transactions.ts';

// Each try is a new wallet that knows nothing of its nodes, behind proxies of its own: a rate limit is for one client.

const TRIES = Number(process.env.SEXTANT_TRIES ?? 1);
const EVERY_TRY = TRIES > 1;
/** For each number of nodes. More would starve the proxies of processor time, which is not among the conditions. */
const AT_ONCE = 5;
const VALIDATORS = 180;
const BLOCKS_KEPT = 100n;
const COINS = { usxt: 50_000_000n, ufee: 7n, agold: 9n };
const STAKED = 1000n;
const RECENT_PAYMENTS = 4;

const TICK = 100n * MILLISECOND;
const { sleep: realSleep } = systemClock;
// The proxies run in this process, so while a busy machine holds it up they cannot answer. Time limits do not count
// that: a tick counts as one however late it ends. On an idle machine they are the real limits.
systemClock.sleep = async (duration, signal) => {
  let left = duration;
  if (duration >= AGREEMENT_WAIT) for (; left > TICK; left -= TICK) await realSleep(TICK, signal);
  await realSleep(left, signal);
};

let chain: PrivateChain;
let saver: Holder;
let staker: Holder;
let payee: Holder;
let senders: Holder[];
let fundedAt: bigint;

beforeAll(async () => {
  chain = await privateDevnet({
    validators: 1,
    idleValidators: VALIDATORS - 1,
    // Those without a node are not jailed, so every header has all 180.
    editGenesis: (genesis) => Object.assign(genesis.app_state.slashing.params, { signed_blocks_window: '100000' }),
  });
  [saver, staker, payee, ...senders] = await fundedHolders(chain, 3 + 2 * TRIES, COINS);
  fundedAt = await chain.height();
  const amount = { denom: 'usxt', amount: `${STAKED}` };
  await chain.submit(
    staker,
    chain.validators.slice(0, 3).map(({ operatorAddress: validatorAddress }) => ({
      typeUrl: '/cosmos.staking.v1beta1.MsgDelegate',
      value: { delegatorAddress: staker.address, validatorAddress, amount },
    })),
  );
  await pastSlowestBackEnd();
});
afterAll(() => chain?.stop());

/** A figure may be three blocks old, so only after these must it show what has just been done. */
const pastSlowestBackEnd = () => chain.waitForBlocks(4);

async function sendToItsEnd(client: ChainClient) {
  const from = senders.pop() as Holder;
  const to = chain.newAccount();
  const intent = { messages: [send(from, to, [{ denom: 'usxt', amount: 5n }])], memo: '' };
  const { prepared, problem } = await planTx(client, from, intent, {}, []);
  expect(problem).toBeUndefined();
  const bytes = TxRaw.encode(await signedBy(prepared, from));
  const pendingTx = await toPendingTx(client, bytes, from.address, systemClock.now());
  const stages: string[] = [];
  const record = async (news) => {
    for (const progress of news.values()) if (isNews(progress, pendingTx.progress)) pendingTx.progress = progress;
    stages.push(pendingTx.progress.stage);
  };
  const broadcaster = new Broadcaster({ pendingTxs: async () => [pendingTx], record }, systemClock);
  await broadcaster.handOver(client, [pendingTx]);
  // At the outbox's own pace. Unlike there, a round that fails ends the try.
  while (isPending(pendingTx)) await sleep(500).then(() => broadcaster.round(client));
  expect(pendingTx.progress).toMatchObject({ stage: 'succeeded', basis: { kind: 'proven' } });
  expect(stages).not.toContain('refused');
  const { body } = await get(chain.rest, `/cosmos/bank/v1beta1/balances/${to.address}`);
  expect(body.balances).toEqual([{ denom: 'usxt', amount: '5' }]);
}

/** In blocks of their own. With every try, the payment that funded the account is pruned by then. */
async function payRecently() {
  if (EVERY_TRY) await chain.waitForHeight(fundedAt + BLOCKS_KEPT);
  for (let count = 0; count < RECENT_PAYMENTS; count++) await chain.fund(payee.address, { usxt: 3n });
  await pastSlowestBackEnd();
}

const TASKS: Record<string, (client: ChainClient, gateway: string) => Promise<void>> = {
  async balances(client) {
    // The refresh guesses its height.
    for (const _ of ['first visit', 'refresh']) {
      const { value, basis } = await client.read((state) => readBalances(state, saver.address), { recent: true });
      expect(Object.fromEntries(value.coins.map(({ denom, amount }) => [denom, amount]))).toEqual(COINS);
      expect(basis.kind).toBe('proven');
    }
  },
  async staking(client) {
    const [stakes, rewards] = await Promise.all([
      client.read((state) => readStakes(state, staker.address), { recent: true }),
      client.read((state) => readAllRewards(state, staker.address), { recent: true }),
    ]);
    expect(stakes.value.delegations.map(({ amount }) => amount)).toEqual([STAKED, STAKED, STAKED]);
    expect([rewards.value.earned.length, stakes.basis.kind, rewards.basis.kind]).toEqual([3, 'proven', 'proven']);
  },
  async 'a list of 180 validators'(client) {
    const { value, basis } = await client.read(readValidatorList);
    expect([value.items.length, value.complete, basis.kind]).toEqual([VALIDATORS, true, 'proven']);
  },
  'a send': sendToItsEnd,
  async 'a gateway read'(_client, gateway) {
    const { status, body } = await get(gateway, `/cosmos/bank/v1beta1/balances/${saver.address}`);
    expect({ status, body }).toMatchObject({ status: 200, body: { balances: { length: 3 } } });
    expect(body.balances).toContainEqual({ denom: 'usxt', amount: `${COINS.usxt}` });
  },
  async Activity(client) {
    const history = createHistoryStore();
    await syncHistory(client, payee.address, history);
    const entries = history.entries();
    const recent = entries.filter(({ parts }) => parts.length === 1 && parts[0].coin.amount === 3n);
    expect(recent).toMatchObject(Array(RECENT_PAYMENTS).fill({ code: 0, basis: { kind: 'proven' } }));
    expect(entries).toHaveLength(RECENT_PAYMENTS + 1);
    expect(history.progress.checked.addsUp).toBe(true);
    if (EVERY_TRY) expect(entries.at(-1).basis.kind).toBe('reported');
  },
};

/** Every second try finds its root by agreement, and the others are pinned to a recent block. */
async function tryOnce(task: string, nodeCount: number, index: number) {
  const proxies = await Promise.all(Array.from({ length: nodeCount }, () => startLiar(chain, 'public-node')));
  const nodes = proxies.map(({ url }) => url);
  const height = Number((await chain.height()) - 5n);
  const { block_metas } = await chain.rpc('blockchain', { minHeight: `${height}`, maxHeight: `${height}` });
  const facts = { ...chain, nodes, trust: { height, hash: block_metas[0].block_id.hash } };
  const served = task === 'a gateway read' ? await serve(facts, { nodes }) : undefined;
  const client = served?.gateway.client ?? clientOf(facts, { pinned: index % 2 === 0, fetch: nodeFetch });
  const began = performance.now();
  try {
    await TASKS[task](client, served?.url);
    expect(client.pool.report().filter(({ state }) => state === 'banned')).toEqual([]);
    return { seconds: (performance.now() - began) / 1000, requests: proxies.flatMap((each) => each.requests).length };
  } finally {
    client.light.close();
    await Promise.all([served?.stop(), ...proxies.map(({ stop }) => stop())]);
  }
}

const median = (values: number[]) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0);

describe('behind public nodes', { concurrent: !EVERY_TRY, timeout: EVERY_TRY ? 900_000 : 300_000 }, () => {
  test.for(Object.keys(TASKS))('%s', async (task) => {
    if (task === 'Activity') await payRecently();
    const tries = async (nodeCount: number) => {
      const inLine = keyedMutex();
      const outcomes = await Promise.allSettled(
        Array.from({ length: TRIES }, (_, at) => inLine(`${at % AT_ONCE}`, () => tryOnce(task, nodeCount, at))),
      );
      const passed = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
      const [seconds, requests] = ['seconds', 'requests'].map((figure) => median(passed.map((each) => each[figure])));
      const line = `${task}, behind ${nodeCount}: ${passed.length} of ${TRIES}; median ${seconds} s, ${requests} requests`;
      if (EVERY_TRY) process.stdout.write(`${line}\n`);
      return outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? `${line}: ${outcome.reason.stack}` : []));
    };
    expect((await Promise.all([tries(3), tries(1)])).flat()).toEqual([]);
  });
});
