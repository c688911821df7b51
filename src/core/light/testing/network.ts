import { vi } from 'vitest';
import type { Checkpoint } from '../../checkpoint/checkpoint.ts';
import { Fault, Lie, Unavailable } from '../../fault.ts';
import type { RpcNode } from '../../nodes/index.ts';
import { type Clock, SECOND } from '../../time.ts';
import { createLightClient } from '../client.ts';
import { headerHash } from '../encoding.ts';
import type { LightOptions } from '../types.ts';
import { CHAIN_ID, type FakeChain, timeAt } from './chain.ts';
import type { Block } from './signing.ts';
import { memoryStorage } from './storage.ts';

const PATIENCE = { timeout: 30_000, interval: 2 };

export const eventually = <T>(check: () => T | Promise<T>): Promise<T> => vi.waitFor(check, PATIENCE);

/** `Lie bad-signature`, `Unavailable pruned`, `Fault chain-halted`, or `passed`. */
export async function outcomeOf(work: Promise<unknown> | (() => unknown)): Promise<string> {
  try {
    await (typeof work === 'function' ? work() : work);
    return 'passed';
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return `${error.name} ${error.code}`;
  }
}

/** Stands still, so a test that finishes has waited for no timer that it did not end itself. */
class StillClock implements Clock {
  readonly sleeping = new Set<{ duration: bigint; wake(): void }>();
  constructor(public time: bigint) {}
  now() {
    return this.time;
  }

  sleep(duration: bigint, signal?: AbortSignal) {
    return new Promise<void>((wake, reject) => {
      signal?.throwIfAborted();
      const sleeper = { duration, wake };
      this.sleeping.add(sleeper);
      signal?.addEventListener('abort', () => {
        this.sleeping.delete(sleeper);
        reject(signal.reason);
      });
    });
  }

  /** Waits for a sleep of exactly this length, and ends it. */
  async endSleep(duration: bigint) {
    const sleeper = await vi.waitUntil(() => [...this.sleeping].find((each) => each.duration === duration), PATIENCE);
    this.sleeping.delete(sleeper);
    this.time += duration;
    sleeper.wake();
  }
}

export class FakeNode {
  readonly url: string;
  operator: string;
  earliest: bigint;
  readonly calls: string[] = [];
  // biome-ignore lint/suspicious/noExplicitAny: tests read the JSON as CometBFT would
  readonly evidence: any[] = [];
  /** Each call waits for this before it is answered. */
  gate: (call: string) => unknown = () => undefined;
  tamper = (block: Block): Block => block;

  constructor(
    name: string,
    public chain: FakeChain,
    public tip: bigint,
  ) {
    [this.url, this.operator, this.earliest] = [`http://${name}.test`, name, chain.first];
  }

  get rpc() {
    return this as unknown as RpcNode;
  }

  /** Leaves the calls that match unanswered, until the returned function is called. */
  hold(pattern = /./) {
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    this.gate = (call) => pattern.test(call) && released;
    return release;
  }

  /** Fails every call at once, until the returned function is called. */
  takeDown() {
    this.gate = () => Promise.reject(new Unavailable('unreachable', 'Down.'));
    return () => {
      this.gate = () => undefined;
    };
  }

  async #take(call: string, height?: bigint, beyondTip = 0n) {
    this.calls.push(call);
    await this.gate(call);
    if (height === undefined) return;
    if (height > this.tip + beyondTip) throw new Unavailable('height-ahead', 'Not yet.');
    if (height < this.earliest) throw new Unavailable('pruned', 'No longer.');
  }

  async status() {
    await this.#take('status');
    const { chainId, height, time } = this.chain.header(this.tip);
    return { chainId, height, time, earliestHeight: this.earliest };
  }

  async commit(height?: bigint) {
    await this.#take(`commit ${height ?? 'latest'}`, height);
    return this.tamper(this.chain.block(height ?? this.tip));
  }

  async validators(height: bigint) {
    await this.#take(`validators ${height}`, height, 1n);
    return this.tamper({ ...this.chain.block(height), validators: this.chain.validatorsAt(height) }).validators;
  }

  async blockchain(min: bigint, max: bigint) {
    await this.#take(`blockchain ${min} ${max}`, min > this.tip ? min : undefined);
    const heights = Array.from({ length: Math.min(20, Number(max - min) + 1) }, (_, below) => max - BigInt(below));
    return heights.filter((height) => height >= this.earliest && height <= this.tip).map(this.chain.header);
  }

  async broadcastEvidence(evidence: unknown) {
    await this.#take('broadcast_evidence');
    this.evidence.push(evidence);
  }
}

/** One node for each chain, at block 20. */
export const nodesOn = (...chains: FakeChain[]) =>
  chains.map((chain, index) => new FakeNode(`node${index}`, chain, 20n));

export const checkpointAt = (chain: FakeChain, height: bigint): Checkpoint => ({
  height,
  hash: headerHash(chain.header(height)),
});

/** A light client over `nodes`, with its clock just past the first one's tip. */
export function world(nodes: FakeNode[], checkpoint?: Checkpoint, storage = memoryStorage(), sparing = false) {
  const clock = new StillClock(timeAt(nodes[0].tip) + SECOND);
  const bans = new Map<string, string>();
  const usable = () => nodes.filter(({ url }) => !bans.has(url)).map(({ rpc }) => rpc);
  const pool: LightOptions['pool'] = {
    nodes: usable,
    others: (node) => usable().filter(({ url }) => url !== node.url),
    report: () => nodes.map(({ url, operator, tip }) => ({ url, operator, height: tip })) as never,
    ban: ({ url }, { code }) => void bans.set(url, code),
    async run(task) {
      let last: unknown;
      for (const node of usable()) {
        try {
          return await task(node);
        } catch (error) {
          if (error instanceof Lie) pool.ban(node, error);
          else if (!(error instanceof Unavailable)) throw error;
          last = error;
        }
      }
      throw last;
    },
  };
  const onHalt = vi.fn();
  const start = () => createLightClient({ chainId: CHAIN_ID, pool, clock, storage, checkpoint, onHalt, sparing });
  const self = {
    clock,
    pool,
    bans,
    storage,
    onHalt,
    light: start(),
    restart() {
      self.light.close();
      self.light = start();
    },
    latest: async (node = nodes[0]) => (await self.light.latest(node.rpc)).verified,
    at: (height: bigint, node = nodes[0]) => self.light.at(node.rpc, height),
    state: async () => (await self.light.status()).state,
    /** Moves the clock and the given nodes, or else all of them, to a height. */
    advance(height: bigint, moving = nodes) {
      for (const node of moving) node.tip = height;
      clock.time = timeAt(height) + SECOND;
      for (const node of nodes) node.calls.length = 0;
    },
  };
  return self;
}
