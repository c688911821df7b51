import type { ChainNode } from '../chains/chain.ts';
import type { Strategy } from '../chains/strategy.ts';
import { Fault, Lie, Unavailable } from '../fault.ts';
import { SECOND, toMillis } from '../time.ts';
import { failover } from './failover.ts';
import { Health } from './health.ts';
import type { Network } from './http.ts';
import { createRpcNode } from './node.ts';
import { createOrder, type Order, slowness, sortBy } from './strategies.ts';
import type { Ban, NodeReport, Pool, RpcNode, RunOptions } from './types.ts';

/** When every node has failed, one that asked for no longer a pause than this is worth waiting for. */
const MAX_THROTTLE_WAIT = 3n * SECOND;
/** A node can drag a task out with answers that are each just in time, so a long task is given to a second node too. */
const LONG_TASK = { fastest: 5n * SECOND, otherwise: 30n * SECOND };
/** When this many operators fail one check and no node passes it, the check is likelier at fault than all of them. */
const OPERATORS_BEYOND_SUSPICION = 3;

export interface PoolOptions extends Network {
  nodes: ChainNode[];
  /** Lets `probe` tell a node of another chain. */
  chainId?: string;
  strategy?: Strategy;
  /** As `onBans` last gave them. */
  bans?: Ban[];
  onBans?(bans: Ban[]): void;
  /** Uniform in [0, 1). It only spreads load, and guards no secret. */
  random?(): number;
}

interface Member extends ChainNode {
  node: RpcNode;
  health: Health;
}

const idleFor = ({ health }: Member): bigint => health.throttleLeft || health.restLeft;

function mostTelling(faults: Fault[]): Fault | undefined {
  return sortBy(faults, (fault) => (fault instanceof Lie ? 0 : fault.vague ? 2 : 1))[0];
}

class NodePool implements Pool {
  #members: Member[] = [];
  #strategy!: Strategy;
  #order!: Order;
  readonly #bans: Map<string, Ban>;

  constructor(private readonly options: PoolOptions) {
    this.#bans = new Map(options.bans?.map((ban) => [ban.url, ban]));
    this.configure(options.nodes, options.strategy ?? 'fastest');
  }

  configure(nodes: ChainNode[], strategy: Strategy): void {
    const { fetch, clock, random = Math.random } = this.options;
    this.#members = nodes.map(({ url, operator, weight }) => {
      const known = this.#members.find((member) => member.url === url);
      const health = known?.health ?? new Health(clock);
      const node = known?.operator === operator ? known.node : createRpcNode({ url, operator, fetch, clock }, health);
      return { url, operator, weight, node, health };
    });
    this.#strategy = strategy;
    this.#order = createOrder(strategy, random);
  }

  async run<T>(task: (node: RpcNode) => Promise<T>, options: RunOptions = {}): Promise<T> {
    const { key = '', avoid = [], signal } = options;
    const order = this.#inOrder(key, avoid);
    const outcome = await this.#tryInTurn(order, task, options);
    if ('value' in outcome) return outcome.value;

    const paused = order.find(({ health }) => health.throttleLeft > 0n && health.throttleLeft <= MAX_THROTTLE_WAIT);
    if (paused) {
      while (paused.health.throttleLeft > 0n && paused.health.throttleLeft <= MAX_THROTTLE_WAIT) {
        await this.options.clock.sleep(paused.health.throttleLeft, signal);
      }
      const retried = await this.#tryInTurn([paused], task, options);
      if ('value' in retried) return retried.value;
      outcome.faults.unshift(...retried.faults);
    }
    const fault = mostTelling(outcome.faults) ?? this.#noNodes();
    throw fault instanceof Lie ? this.#unlessUnanimous(fault, order) : fault;
  }

  nodes(): RpcNode[] {
    return this.#ranked(() => false);
  }

  others(node: RpcNode): RpcNode[] {
    return this.#ranked(({ operator }) => operator === node.operator).filter(({ url }) => url !== node.url);
  }

  nodesFor(key: string): RpcNode[] {
    const nodes = this.#inOrder(key, []).map(({ node }) => node);
    return this.#strategy === 'hash' ? nodes.slice(0, 1) : nodes;
  }

  ban({ url }: Pick<RpcNode, 'url'>, lie: Lie): void {
    lie.node ??= url;
    if (this.#bans.has(url)) return;
    this.#bans.set(url, { url, code: lie.code, message: lie.message, at: this.options.clock.now() });
    this.options.onBans?.([...this.#bans.values()]);
  }

  pardon(url: string): void {
    if (this.#bans.delete(url)) this.options.onBans?.([...this.#bans.values()]);
  }

  async probe(): Promise<void> {
    const { chainId } = this.options;
    const ask = async ({ node, health }: Member): Promise<void> => {
      try {
        const status = await node.status();
        if (chainId !== undefined && status.chainId !== chainId) {
          throw new Unavailable('wrong-chain', `The node serves another chain than ${chainId}.`);
        }
        if (status.catchingUp) throw new Unavailable('catching-up', 'The node is still catching up with the chain.');
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        health.failed(error, { endsOnAnswer: true });
      }
    };
    await Promise.all(this.#usable().map(ask));
  }

  report(): NodeReport[] {
    return this.#members.map(({ url, operator, weight, health: { height, latency, problem } }) => {
      const ban = this.#bans.get(url);
      return {
        url,
        operator,
        weight,
        state: ban ? 'banned' : problem ? 'resting' : latency === undefined ? 'untried' : 'ready',
        height,
        latencyMs: latency === undefined ? undefined : toMillis(latency),
        problem: ban ? { code: ban.code, message: ban.message } : problem,
        bannedAt: ban?.at,
      };
    });
  }

  #usable(): Member[] {
    return this.#members.filter(({ url }) => !this.#bans.has(url));
  }

  #inOrder(key: string, avoid: RpcNode[]): Member[] {
    const allowed = this.#usable().filter(({ url }) => !avoid.some((node) => node.url === url));
    const ready = allowed.filter((member) => idleFor(member) === 0n);
    // A resting node is still a better hope than none.
    const resting = allowed.filter((member) => !ready.includes(member));
    return [...this.#order(ready, key), ...sortBy(resting, (member) => Number(idleFor(member)))];
  }

  /** Healthy nodes first. Within those and within the rest, the fastest first, but those that are `lesser` last. */
  #ranked(lesser: (member: Member) => boolean): RpcNode[] {
    const rank = (member: Member): number => (idleFor(member) > 0n ? 2 : 0) + (lesser(member) ? 1 : 0);
    return sortBy(sortBy(this.#usable(), slowness), rank).map(({ node }) => node);
  }

  #tryInTurn<T>(
    order: Member[],
    task: (node: RpcNode) => Promise<T>,
    { hedge = true, signal }: RunOptions,
  ): Promise<{ value: T } | { faults: Fault[] }> {
    const tried = new Set<string>();
    const eager = this.#strategy === 'fastest';
    const shouldHedge = ({ health }: Member, age: bigint, running: number): boolean =>
      (eager && health.silence >= health.patience) ||
      age >= (eager ? LONG_TASK.fastest : LONG_TASK.otherwise) * BigInt(running);
    return failover({
      // A node may have been banned or removed since the run began.
      next: () => order.find(({ url }) => !tried.has(url) && this.#usable().some((member) => member.url === url)),
      attempt: (member) => {
        tried.add(member.url);
        return this.#attempt(member, task);
      },
      shouldHedge: hedge && order.length > 1 ? shouldHedge : undefined,
      clock: this.options.clock,
      signal,
    });
  }

  async #attempt<T>({ url, node, health }: Member, task: (node: RpcNode) => Promise<T>): Promise<T> {
    try {
      const value = await task(node);
      health.succeeded();
      return value;
    } catch (error) {
      if (!(error instanceof Lie || error instanceof Unavailable)) throw error;
      // A fault that already names a node, such as a witness, is that node's.
      error.node ??= url;
      if (error.handling === 'ban') this.ban({ url: error.node }, error);
      else if (error.node === url && error.handling !== 'pass-over') health.failed(error, { endsOnAnswer: false });
      throw error;
    }
  }

  /**
   * A chain that hashes one thing in a way of its own would get every node banned, and with that lose all that can be
   * proven on it. Bans are counted, and not the run's own faults, since runs side by side share out the nodes.
   */
  #unlessUnanimous(lie: Lie, tried: Member[]): Fault {
    const accused = tried.filter(({ url }) => this.#bans.get(url)?.code === lie.code);
    if (new Set(accused.map(({ operator }) => operator)).size < OPERATORS_BEYOND_SUSPICION) return lie;
    for (const { url } of accused) this.pardon(url);
    const message = `${lie.message} Every node that answered did the same, so this kind of chain may not be supported.`;
    return new Unavailable('unverifiable', message, { cause: lie });
  }

  #noNodes(): Unavailable {
    const bans = this.#members.flatMap(({ url }) => this.#bans.get(url) ?? []);
    const [latest] = sortBy(bans, ({ at }) => -Number(at));
    if (!latest || bans.length < this.#members.length)
      return new Unavailable('no-nodes', 'No other node is left to ask.');
    const fault = new Unavailable(
      'nodes-banned',
      `Every node of this chain was caught giving false answers. ${latest.message}`,
    );
    return Object.assign(fault, { node: latest.url });
  }
}

/** Makes no request until it is used. */
export const createPool = (options: PoolOptions): Pool => new NodePool(options);
