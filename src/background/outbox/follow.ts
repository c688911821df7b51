import browser from 'webextension-polyfill';
import { clamp, min } from '../../core/bigint.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import { ignore } from '../../core/promises.ts';
import { MINUTE, SECOND, systemClock } from '../../core/time.ts';
import { Broadcaster, isPending } from '../../core/tx/delivery/index.ts';
import { stayAwake } from '../awake.ts';
import { clientFor, enabledChains } from '../chains/index.ts';
import { announce } from '../changes.ts';
import { type Entry, entriesOf, entryAt, idOf, recordNews, type Sender, senders } from './outbox.ts';

export const ALARM = 'outbox';
/** For this long the background stays awake for a transaction. After that, an alarm wakes it once a minute. */
const WATCH_CLOSELY_FOR = 10n * MINUTE;
const SHORTEST_PAUSE = SECOND / 2n;
const LONGEST_PAUSE = 5n * SECOND;
const LONGEST_FIRST_PAUSE = 9n * SECOND;

interface Follower {
  broadcaster: Broadcaster;
  running: boolean;
  /** Counts the calls of `follow`, so that one which comes as the loop ends is not lost. */
  wanted: number;
  problem?: Problem;
  blockTime?: bigint;
}

const followers = new Map<string, Follower>();

function followerOf(sender: Sender): Follower {
  const follower = followers.get(idOf(sender)) ?? {
    broadcaster: new Broadcaster(
      { pendingTxs: () => entriesOf(sender), record: (news) => recordNews(sender, news) },
      systemClock,
    ),
    running: false,
    wanted: 0,
  };
  followers.set(idOf(sender), follower);
  return follower;
}

/** Why the last attempt to learn more of this account's transactions failed. */
export const troubleOf = (sender: Sender): Problem | undefined => followers.get(idOf(sender))?.problem;

/** A transaction goes into the next block, and the one after proves it. Asking sooner would learn nothing. */
async function untilProvable(sender: Sender, follower: Follower): Promise<void> {
  const pending = (await entriesOf(sender)).filter(isPending);
  if (!pending[0] || pending.some(({ progress }) => progress.stage !== 'sent')) return;
  const wait = min(2n * (follower.blockTime ?? 0n) + SHORTEST_PAUSE / 2n, LONGEST_FIRST_PAUSE);
  await systemClock.sleep(clamp(pending[0].queuedAt + wait - systemClock.now(), 0n, wait));
}

/** One round, and the pause before the next. Undefined when there is no call for another soon. */
async function step(sender: Sender, follower: Follower): Promise<bigint | undefined> {
  const problem = await clientFor(sender.chainId)
    .then((client) => follower.broadcaster.round(client))
    .then(() => undefined, problemOf);
  if (problem?.code !== follower.problem?.code) {
    follower.problem = problem;
    announce('outbox');
  }
  const youngest = (await entriesOf(sender)).findLast(isPending);
  const age = youngest && systemClock.now() - youngest.queuedAt;
  if (age === undefined || age > WATCH_CLOSELY_FOR) return undefined;
  return clamp(SHORTEST_PAUSE + age / 20n, min(follower.blockTime ?? 0n, LONGEST_PAUSE), LONGEST_PAUSE);
}

async function run(sender: Sender, follower: Follower): Promise<void> {
  follower.running = true;
  try {
    await untilProvable(sender, follower);
    for (;;) {
      const { wanted } = follower;
      const pause = await step(sender, follower);
      if (pause !== undefined) await systemClock.sleep(pause);
      else if (wanted === follower.wanted) return;
    }
  } catch (error) {
    follower.problem = problemOf(error);
  } finally {
    follower.running = false;
  }
}

async function setAlarm(): Promise<void> {
  if (!(await browser.alarms.get(ALARM))) await browser.alarms.create(ALARM, { periodInMinutes: 1 });
}

/** Follows an account's pending transactions to their ends. It needs no key, so it goes on while the wallet is locked. */
export async function follow(sender: Sender): Promise<void> {
  const follower = followerOf(sender);
  follower.wanted++;
  if (!follower.running) stayAwake(run(sender, follower));
  await setAlarm();
}

/** Takes up what a stopped worker or a closed browser left pending. With nothing left, it lets the background sleep. */
export async function resume(): Promise<void> {
  const all = await senders();
  const chains = all.length ? await enabledChains() : [];
  let isIdle = true;
  for (const sender of all.filter(({ chainId }) => chains.some(({ id }) => id === chainId))) {
    // One damaged record must not hold up the other accounts.
    if (!(await entriesOf(sender).catch(() => [])).some(isPending)) continue;
    isIdle = false;
    await follow(sender);
  }
  if (isIdle && ![...followers.values()].some(({ running }) => running)) await browser.alarms.clear(ALARM);
}

export type Waiting = 'async' | 'sync' | 'proven';

/** Sends a stored transaction, and gives it as it stands after the hand-over, a node's check, or its proven end. */
export async function dispatch(sender: Sender, entry: Entry, waiting: Waiting): Promise<Entry> {
  const mode = waiting === 'async' ? 'async' : 'sync';
  // The worker may stop while a node is being asked, and nothing else would wake it.
  await setAlarm();
  // If no node can be reached now, the follower goes on trying, and says why.
  await clientFor(sender.chainId)
    .then((client) => {
      const follower = followerOf(sender);
      follower.blockTime = client.light.timing().blockTime;
      return follower.broadcaster.handOver(client, [entry], mode);
    })
    .catch(ignore);
  await follow(sender);
  for (;;) {
    const { entry: current } = await entryAt(sender, entry.hash);
    const awaited = waiting === 'proven' && isPending(current) && current.progress.stage !== 'refused';
    if (!awaited || !followerOf(sender).running) return current;
    await systemClock.sleep(SHORTEST_PAUSE);
  }
}
