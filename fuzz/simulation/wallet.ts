import { toHex } from '../../src/core/bytes.ts';
import type { Chain } from '../../src/core/chains/index.ts';
import { STRATEGIES, type Strategy } from '../../src/core/chains/strategy.ts';
import type { Checkpoint } from '../../src/core/checkpoint/checkpoint.ts';
import { type ChainClient, createClient } from '../../src/core/client.ts';
import { Fault } from '../../src/core/fault.ts';
import { createLightClient, type LightClient, type Root, type TrustStatus } from '../../src/core/light/index.ts';
import { type Ban, createPool } from '../../src/core/nodes/index.ts';
import { readCoin } from '../../src/core/state/bank.ts';
import { type Clock, MILLISECOND } from '../../src/core/time.ts';
import { CHAIN_ID } from './histories.ts';
import type { SimulatedNode } from './node.ts';
import { ACCOUNT, DENOM, PREFIX, trueBalance } from './state.ts';
import type { World } from './world.ts';

export interface Figure {
  isTrue: boolean;
  /** That of the header behind it. */
  height: number;
  root: Root;
}

/** Told of all that a property may forbid, at the moment when it happens. */
export interface Observer {
  banned(node: SimulatedNode, ban: Ban): void;
  shown(figure: Figure): void;
  stopped(): void;
  crashed(error: unknown): void;
}

/** The real client, held as the extension holds it: its trust store, bans and figures outlast a restart. */
export class Wallet {
  /** Dropped by `onHalt`, and when the user replaces the root. */
  figures: Figure[] = [];
  #record: string | undefined;
  #bans: Ban[] = [];
  #reads = 0;
  #clock!: Clock;
  #client!: ChainClient;
  readonly #strategy: Strategy;

  constructor(
    private readonly world: World,
    private readonly observer: Observer,
    readonly listed: SimulatedNode[],
    private readonly checkpoint: Checkpoint | undefined,
  ) {
    this.#strategy = world.random.oneIn(2) ? 'fastest' : world.random.pick(STRATEGIES);
    world.log(`The wallet lists ${listed.map(({ name }) => name)} (${this.#strategy}), pin ${checkpoint?.height}`);
    this.start();
  }

  start(): void {
    const { world } = this;
    const clock = world.timeline.clock();
    const pool = createPool({
      nodes: this.#entries(),
      chainId: CHAIN_ID,
      strategy: this.#strategy,
      fetch: world.fetchOn(clock),
      clock,
      random: () => world.random.fraction(),
      bans: this.#bans,
      onBans: (bans) => this.#keepBans(bans),
    });
    const storage = {
      load: async () => this.#record,
      // A write takes time, so a kill can lose it.
      save: async (record: string) => {
        await clock.sleep(3n * MILLISECOND);
        this.#record = record;
      },
    };
    const onHalt = (): void => {
      world.log('The wallet stops, and drops its figures');
      this.figures = [];
      this.observer.stopped();
    };
    const light = createLightClient({
      chainId: CHAIN_ID,
      pool,
      clock,
      storage,
      checkpoint: this.checkpoint,
      onHalt,
      sparing: true,
    });
    this.#clock = clock;
    this.#client = createClient({ chain: { id: CHAIN_ID, prefix: PREFIX } as Chain, pool, light, clock });
  }

  kill(): void {
    this.world.timeline.stop(this.#clock);
  }

  add(node: SimulatedNode): void {
    this.world.log(`The user adds ${node.name}`);
    this.listed.push(node);
    this.#client.pool.configure(this.#entries(), this.#strategy);
  }

  status(): Promise<TrustStatus> {
    return this.#client.light.status();
  }

  /** Gives `true`, `false` or the code of the refusal. */
  read(height?: number): Promise<string> {
    return this.#attempt(`read at ${height ?? 'the tip'}`, async () => {
      // Two in three are a screen's, and the third is as for planning a transaction.
      const recent = ++this.#reads % 3 > 0;
      const options = { key: ACCOUNT, recent, height: height === undefined ? undefined : BigInt(height) };
      const { value, basis } = await this.#client.read((state) => readCoin(state, ACCOUNT, DENOM), options);
      if (basis.kind !== 'proven') throw new Error('A reading came without a proof.');
      const { root, headerHeight, headerHash, node, witnesses } = basis;
      const isReal = headerHash === toHex(this.world.real.block(Number(headerHeight)).hash);
      const isTrue = value.amount === trueBalance(height ?? Number(basis.height));
      const vouching = `from ${node}, witnessed by [${witnesses}], under the ${root.kind} root at ${root.height}`;
      this.world.log(`Shown: ${value.amount} by the ${isReal ? 'real' : 'forged'} header ${headerHeight} ${vouching}`);
      const figure = { isTrue, height: Number(headerHeight), root };
      this.figures.push(figure);
      this.observer.shown(figure);
      return `${isTrue}`;
    });
  }

  /** Gives `done` or the code of the refusal. */
  reroot(what: string, change: (light: LightClient) => Promise<void>): Promise<string> {
    return this.#attempt(what, async () => {
      await change(this.#client.light);
      this.figures = [];
      return 'done';
    });
  }

  async #attempt(what: string, work: () => Promise<string>): Promise<string> {
    this.world.log(`Begun: ${what}`);
    const outcome = await work().catch((error) => {
      if (error instanceof Fault) return error.code;
      this.observer.crashed(error);
      return 'crashed';
    });
    this.world.log(`Ended: ${what}: ${outcome}`);
    return outcome;
  }

  #entries(): Chain['nodes'] {
    return this.listed.map(({ url, operator }) => ({ url, operator, weight: 1 }));
  }

  #keepBans(bans: Ban[]): void {
    const fresh = bans.filter(({ url }) => !this.#bans.some((known) => known.url === url));
    this.#bans = bans;
    for (const ban of fresh) {
      const node = this.listed.find(({ url }) => url === ban.url) as SimulatedNode;
      this.world.log(`${node.name} is banned: ${ban.code}`);
      this.observer.banned(node, ban);
    }
  }
}
