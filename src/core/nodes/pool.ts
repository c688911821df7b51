import type { ChainNode } from '../chains/chain.ts';
import type { Strategy } from '../chains/strategy.ts';
import { Fault, Lie, Unavailable, valuesOf } from '../fault.ts';
import { SECOND, toMillis } from '../time.ts';
import { Broadcasts } from './broadcasts.ts';
import { failover } from './failover.ts';
import { Health } from './health.ts';
import type { Network } from './http.ts';
import { createRpcNode } from './node.ts';
import { createOrder, type Order, slowness, sortBy } from './strategies.ts';
import type { Ban, NodeReport, Pool, RpcNode, RunOptions } from './types.ts';

/** When every node has failed, those that the chain's next blocks may mend get the task again after these. */
const FURTHER_ROUNDS = [0n, SECOND / 2n, SECOND];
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

const willPass = (fault: Fault, { fromTip = false }: RunOptions): boolean =>
  valuesOf(fault, 'node-behind')?.slightly ?? (fromTip && fault.code === 'pruned');

function mostTelling(faults: Fault[]): Fault | undefined {
  return sortBy(faults, (fault) => (fault instanceof Lie ? 0 : fault.vague ? 2 : 1))[0];
}

class NodePool implements Pool {
  #members: Member[] = [];
  #strategy!: Strategy;
  #order!: Order;
  readonly #bans: Map<string, Ban>;
  readonly #broadcasts: Broadcasts;

  constructor(private readonly options: PoolOptions) {
    this.#bans = new Map(options.bans?.map((ban) => [ban.url, ban]));
    this.#broadcasts = new Broadcasts(options.clock);
    this.configure(options.nodes, options.strategy ?? 'fastest');
  }

  configure(nodes: ChainNode[], strategy: Strategy): void {
    const { fetch, clock, random = Math.random } = this.options;
    this.#members = nodes.map(({ url, operator, weight }) => {
      const known = this.#members.find((member) => member.url === url);
      const health = known?.health ?? new Health(clock);
      const node =
        known?.operator === operator
          ? known.node
          : createRpcNode({ url, operator, fetch, clock }, health, this.#broadcasts);
      return { url, operator, weight, node, health };
    });
    this.#strategy = strategy;
    this.#order = createOrder(strategy, random);
  }

  async run<T>(task: (node: RpcNode) => Promise<T>, options: RunOptions = {}): Promise<T> {
    const order = this.#inOrder(options);
    const latest = new Map<string | undefined, Fault>();
    for (let [round, members] = [0, order]; members.length > 0; round++) {
      const outcome = await this.#tryInTurn(members, task, options);
      if ('value' in outcome) return outcome.value;
      for (const fault of outcome.faults) if (!(latest.get(fault.node) instanceof Lie)) latest.set(fault.node, fault);
      const pause = FURTHER_ROUNDS[round];
      if (pause === undefined) break;
      members = members.filter(({ url }) =>
        outcome.faults.some((each) => each.node === url && willPass(each, options)),
      );
      if (members.length > 0) await this.options.clock.sleep(pause, options.signal);
    }
    const fault = mostTelling([...latest.values()]) ?? this.#noNodes();
    throw fault instanceof Lie ? this.#unlessUnanimous(fault, order) : fault;
  }

  nodes(): RpcNode[] {
    return this.#ranked(() => false);
  }

  others(node: RpcNode): RpcNode[] {
    return this.#ranked(({ operator }) => operator === node.operator).filter(({ url }) => url !== node.url);
  }

  nodesFor(key: string): RpcNode[] {
    const nodes = this.#inOrder({ key }).map(({ node }) => node);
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

  #inOrder({ key = '', avoid = [], searches = false }: RunOptions): Member[] {
    const allowed = this.#usable().filter(({ url }) => !avoid.some((node) => node.url === url));
    const idle = (member: Member): bigint => idleFor(member) || (searches ? member.health.searches.restLeft : 0n);
    const ready = allowed.filter((member) => idle(member) === 0n);
    // A resting node is still a better hope than none. The dead take turns at being that hope.
    const resting = allowed.filter((member) => !ready.includes(member));
    const dead = resting.filter(({ health }) => health.isDead);
    return [
      ...this.#order(ready, key),
      ...sortBy(
        resting.filter((member) => !dead.includes(member)),
        (member) => Number(idle(member)),
      ),
      ...sortBy(dead, ({ health }) => Number(health.failedAt)).slice(0, 1),
    ];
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
    // Where every node limits its rate, a long task would be as long on the next, and only use up its allowance too.
    const longTask = (): bigint =>
      eager && !order.every(({ health }) => health.pace.isLimited) ? LONG_TASK.fastest : LONG_TASK.otherwise;
    const shouldHedge = ({ health }: Member, age: bigint, running: number): boolean =>
      (eager && health.isOverdue) || age >= longTask() * BigInt(running);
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
      else if (error.node === url) health.taskFailed(error);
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
