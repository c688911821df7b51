import { Random } from '../../scripts/random.ts';
import { equalBytes } from '../../src/core/bytes.ts';
import type { Checkpoint } from '../../src/core/checkpoint/checkpoint.ts';
import type { Root } from '../../src/core/light/index.ts';
import type { Ban } from '../../src/core/nodes/index.ts';
import { fromMillis, MINUTE, SECOND } from '../../src/core/time.ts';
import { GAP, realTimeAt } from './histories.ts';
import type { SimulatedNode } from './node.ts';
import { withStandIns } from './stand-ins.ts';
import { type Figure, type Observer, Wallet } from './wallet.ts';
import { World } from './world.ts';

export type Property =
  | 'honest-node-banned'
  | 'false-figure-proven'
  | 'weak-root-without-consent'
  | 'false-figure-stays'
  | 'needless-stop'
  | 'no-true-figure'
  | 'crash';

export interface Outcome {
  violations: Map<Property, string>;
  situations: Set<string>;
  trace: string[];
}

/** How often an open wallet reads, and how many such reads may pass before the end of a lie or a fault shows. */
const REFRESH = 15n * SECOND;
const REFRESHES = 8;

const operatorsIn = (nodes: SimulatedNode[]): number => new Set(nodes.map(({ operator }) => operator)).size;

/** One seed: a time of faults, then one honest node against the liars, then the end of all faults. */
class Run implements Observer {
  readonly violations = new Map<Property, string>();
  readonly #wallet: Wallet;
  #reading = 0;
  /** From then on three operators were listed. */
  #wellListedAt: bigint | undefined;
  #consented = false;

  constructor(private readonly world: World) {
    const { random, nodes, tip } = world;
    const chosen = random.oneIn(3) ? nodes.filter(({ honest }) => random.oneIn(honest ? 4 : 1)) : [...nodes];
    const listed = chosen.length > 0 ? chosen : nodes.slice(0, 1);
    if (operatorsIn(listed) >= 3) this.#wellListedAt = 0n;
    // Now and then a pin from before the gap, which only the unbonding time can judge.
    const pinned = random.oneIn(4) ? Math.min(tip, GAP.from) - 4 : tip - 2 - random.below(12);
    const pins = random.oneIn(world.threat === 'fork' ? 2 : 4);
    this.#wallet = new Wallet(world, this, listed, pins ? this.#checkpointAt(Math.max(pinned, 3)) : undefined);
  }

  banned({ honest, name }: SimulatedNode, { code }: Ban): void {
    if (honest) this.#violate('honest-node-banned', `${name} was banned for ${code}.`);
    else this.world.note('a liar was banned');
  }

  shown({ isTrue, height, root }: Figure): void {
    const { world } = this;
    world.note(`a ${isTrue} figure was shown under a root that was ${root.kind}`);
    if (!isTrue && root.kind !== 'few' && world.isTame) {
      this.#violate('false-figure-proven', `A false figure was proven by header ${height}.`);
    }
    // A search for a root that began under the shorter list may end under the longer.
    const wellListed = this.#wellListedAt !== undefined && root.adoptedAt > this.#wellListedAt + MINUTE;
    if (root.kind === 'few' && wellListed && !this.#consented) {
      this.#violate('weak-root-without-consent', `A ${isTrue} figure rests on the word of ${root.operators}.`);
    }
    if (!isTrue && world.threat === 'fork') {
      world.note(
        `a fork was believed ${height > world.tip ? 'above' : height < world.tip - 1 ? 'below' : 'at'} the tip`,
      );
    }
  }

  stopped(): void {
    const { world } = this;
    void this.#wallet.status().then(({ state, root }) => {
      world.note(state === 'active' ? 'a better root ended the figures of a weak one' : `the chain was ${state}`);
      const tooOld = root && root.height <= GAP.from && !world.foundersAreBonded;
      if (world.isTame && state !== 'active' && root?.kind !== 'few' && !tooOld)
        this.#violate('needless-stop', `The chain was ${state}.`);
    });
  }

  crashed(error: unknown): void {
    this.#violate('crash', `${error}`);
  }

  async play(): Promise<void> {
    const { random } = this.world;
    if (this.world.tip < GAP.from) await this.#visitBeforeGap();
    for (let steps = 4 + random.below(10); steps > 0; steps--) await this.#step();
    await this.#hearOneHonestNode();
    await this.#endFaults();
    this.#wallet.kill();
  }

  async #visitBeforeGap(): Promise<void> {
    const { timeline, random } = this.world;
    void this.#wallet.read();
    await timeline.pass(20n * SECOND);
    this.#wallet.kill();
    await timeline.pass(realTimeAt(76) - timeline.now + fromMillis(random.below(24_000)));
    this.world.log('The wallet is opened again after 60 hours');
    this.world.note('the wallet was closed for days');
    this.#wallet.start();
  }

  async #step(): Promise<void> {
    const { world } = this;
    const { random, nodes } = world;
    const honest = nodes.filter((node) => node.honest);
    const atRandomHeight = (): void => {
      const recent = this.#wallet.figures.at(-1)?.height ?? world.tip;
      this.#read(Math.max(2, random.oneIn(2) ? recent - 1 : world.tip + 1 - random.below(random.pick([8, 16, 48]))));
    };
    const steps = [
      ...[() => this.#read(), () => this.#read(), () => this.#read(), atRandomHeight, atRandomHeight],
      () => world.disturb(random.pick(nodes)),
      () => world.disturb(random.pick(nodes)),
      () => {
        const away = honest.some(({ conduct }) => conduct.link === 'up');
        const link = away ? random.pick(['down', 'down', 'hanging'] as const) : 'up';
        for (const node of honest) world.set(node, { ...world.wellConduct(), link });
        random.pick([() => this.#read(), atRandomHeight])();
      },
      () => this.#add(random.pick(nodes)),
      () => {
        world.log('The wallet restarts');
        world.note(this.#reading > 0 ? 'the wallet restarted during a read' : 'the wallet restarted');
        this.#wallet.kill();
        this.#reading = 0;
        this.#wallet.start();
      },
    ];
    random.pick(steps)();
    await world.timeline.pass(fromMillis(random.below(random.pick([300, 3000, 12_000, 20_000]))));
  }

  #read(height?: number): void {
    const { world } = this;
    if (this.#reading++ > 0) world.note('reads ran side by side');
    void this.#wallet.read(height).then(async (outcome) => {
      this.#reading--;
      if (outcome === 'true' && height) world.note('a past height was read');
      if (outcome === 'root-needs-consent') world.note('a weak root needed consent');
      if (outcome === 'trust-lapsed') world.note('trust lapsed');
      const asksUser = ['root-needs-consent', 'trust-lapsed', 'checkpoint-expired'].includes(outcome);
      if (asksUser && world.random.oneIn(2)) await this.#renew(outcome === 'root-needs-consent');
    });
  }

  #renew(acceptFew: boolean): Promise<string> {
    this.#consented ||= acceptFew;
    return this.#wallet.reroot(`renew${acceptFew ? ', accepting few' : ''}`, (light) => light.renew({ acceptFew }));
  }

  #add(node: SimulatedNode): void {
    if (this.#wallet.listed.includes(node)) return;
    this.world.note('a node was added');
    this.#wallet.add(node);
    if (operatorsIn(this.#wallet.listed) >= 3) this.#wellListedAt ??= this.world.timeline.now;
  }

  /** The liars go on as they like. */
  async #hearOneHonestNode(): Promise<void> {
    const { world } = this;
    const misled = (): Figure | undefined => this.#wallet.figures.find(({ isTrue }) => !isTrue);
    await world.timeline.pass(MINUTE, () => this.#reading === 0);
    const root = misled()?.root;
    if (!root) return;
    const honest = world.nodes.filter((node) => node.honest);
    // One node against three operators is what an honest wallet sees of one liar, so there it takes more.
    const outvoted = root.kind === 'agreed' && !this.#isReal(root);
    const liars = operatorsIn(world.nodes) - operatorsIn(honest);
    if (outvoted && operatorsIn(honest) < Math.max(3, liars / 2)) {
      world.note('a false agreed root outvoted the honest nodes');
      return;
    }
    const heard = outvoted ? honest : [world.random.pick(honest)];
    for (const node of honest) world.set(node, { ...world.wellConduct(), link: heard.includes(node) ? 'up' : 'down' });
    for (const node of heard) this.#add(node);
    for (let count = 0; count < REFRESHES && misled(); count++) await this.#refresh();
    const left = misled();
    if (left) this.#violate('false-figure-stays', `The false figure by header ${left.height} is still shown.`);
    else world.note(`an honest node ended false figures under a root that was ${root.kind}`);
  }

  /** The user acts only where the wallet says that it has stopped. */
  async #endFaults(): Promise<void> {
    const { world } = this;
    // Liars who cannot mislead a wallet must not be able to starve it either.
    const { root } = await this.#wallet.status();
    const liarsStay = world.isTame && root && root.kind !== 'few' && world.random.oneIn(2);
    for (const node of world.nodes) if (node.honest || !liarsStay) world.set(node, world.wellConduct());
    for (const node of world.nodes) if (node.honest) this.#add(node);
    let outcome = '';
    for (let count = 0; count < REFRESHES; count++) {
      outcome = await this.#refresh();
      if (outcome === 'true') {
        world.note(liarsStay ? 'the true figure came in spite of liars' : 'the true figure came in the end');
        return;
      }
      const { state } = await this.#wallet.status();
      if ((state === 'active' || state === 'unset') && outcome !== 'checkpoint-expired') continue;
      const checkpoint = this.#checkpointAt(world.tip - 1);
      await this.#finish(this.#wallet.reroot(`pin ${checkpoint.height}`, (light) => light.pin(checkpoint)));
    }
    this.#violate('no-true-figure', `The last read gave ${outcome}.`);
  }

  async #refresh(): Promise<string> {
    const outcome = await this.#finish(this.#wallet.read());
    await this.world.timeline.pass(REFRESH);
    return outcome;
  }

  async #finish(work: Promise<string>): Promise<string> {
    let outcome: string | undefined;
    void work.then((value) => {
      outcome = value;
    });
    await this.world.timeline.pass(3n * MINUTE, () => outcome !== undefined);
    if (outcome === undefined) this.#violate('crash', 'A call had not ended after three minutes.');
    return outcome ?? 'no end';
  }

  #checkpointAt(height: number): Checkpoint {
    return { height: BigInt(height), hash: this.world.real.block(height).hash };
  }

  #isReal({ height, hash }: Root): boolean {
    return equalBytes(hash, this.world.real.block(Number(height)).hash);
  }

  #violate(property: Property, detail: string): void {
    this.world.log(`VIOLATION ${property}: ${detail}`);
    if (!this.violations.has(property)) this.violations.set(property, detail);
  }
}

/** `logsCalls` adds each call to a node to the trace. */
export function simulate(seed: number, logsCalls = false): Promise<Outcome> {
  return withStandIns(async () => {
    const world = new World(new Random('simulation', seed), logsCalls);
    const run = new Run(world);
    await run.play();
    return { violations: run.violations, situations: world.situations, trace: world.trace };
  });
}
