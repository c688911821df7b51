import type { Random } from '../../scripts/random.ts';
import type { Fetch } from '../../src/core/nodes/index.ts';
import { type Clock, fromMillis, HOUR, SECOND } from '../../src/core/time.ts';
import {
  BLOCK_TIME,
  type ForkKind,
  forkOf,
  GAP,
  graftedChain,
  type History,
  inventedChain,
  REAL_CHAINS,
  type RealChain,
  realTimeAt,
} from './histories.ts';
import { type Call, type Conduct, SimulatedNode, TRICKS } from './node.ts';
import { Timeline } from './timeline.ts';

/**
 * `outages`: nobody lies. `liars`: one or two operators do, with under a third of the bonded power. `fork`: a third or
 * more signs a second history. `cartel`: three operators or more serve one invented chain.
 */
export type Threat = 'outages' | 'liars' | 'fork' | 'cartel';
const THREATS: Threat[] = ['outages', 'liars', 'liars', 'liars', 'liars', 'fork', 'fork', 'fork', 'fork', 'cartel'];

/** Where the wallet is first opened, before or after the gap. */
const START = { early: 14, late: 76 };

/** One seed's chain and nodes, and the record of what happened among them. */
export class World {
  readonly threat: Threat;
  readonly real: RealChain;
  readonly timeline: Timeline;
  readonly nodes: SimulatedNode[];
  readonly situations = new Set<string>();
  readonly trace: string[] = [];
  readonly #start: bigint;
  readonly #forgeries: History[];

  constructor(
    readonly random: Random,
    private readonly logsCalls: boolean,
  ) {
    this.threat = random.pick(THREATS);
    this.real = random.pick(REAL_CHAINS);
    const first = random.oneIn(5) ? START.early : START.late;
    this.#start = realTimeAt(first) + fromMillis(random.below(24_000));
    this.timeline = new Timeline(this.#start);
    // Liars mostly work together.
    this.#forgeries = Array.from({ length: random.oneIn(4) ? 2 : 1 }, () => this.#forgery(first === START.early));

    const lying = { outages: [0], liars: [1, 2], fork: [1, 1, 2, 3, 6], cartel: [3, 4] }[this.threat];
    const operators = (count: number, honest: boolean): SimulatedNode[] =>
      Array.from({ length: count }, (_, index) => `${honest ? 'honest' : 'liar'}${index + 1}`).flatMap((operator) =>
        (random.oneIn(6) ? [operator, `${operator}b`] : [operator]).map(
          (name) => new SimulatedNode(name, operator, honest, this.real, this.wellConduct()),
        ),
      );
    this.nodes = [...operators(random.pick([1, 2, 3, 3, 4, 7]), true), ...operators(random.pick(lying), false)];
    this.log(`Threat: ${this.threat}. Chain: ${this.real.name}. Nodes: ${this.nodes.map(({ name }) => name)}`);
    for (const node of this.nodes) if (!node.honest || random.oneIn(4)) this.disturb(node);
  }

  get tip(): number {
    return this.real.tipAt(this.timeline.now);
  }

  /** Whether under a third of the power is faulty and under three operators lie. */
  get isTame(): boolean {
    return this.threat === 'outages' || this.threat === 'liars';
  }

  get foundersAreBonded(): boolean {
    return this.real.unbondingTime > realTimeAt(GAP.to) - realTimeAt(GAP.from);
  }

  readonly note = (situation: string): void => void this.situations.add(situation);

  log(line: string): void {
    const seconds = Number(this.timeline.now - this.#start) / 1e9;
    this.trace.push(`${seconds.toFixed(3).padStart(10)} s  block ${this.tip}  ${line}`);
  }

  wellConduct(): Conduct {
    return { link: 'up', latency: fromMillis(10 + this.random.below(this.random.oneIn(4) ? 600 : 150)) };
  }

  set(node: SimulatedNode, conduct: Conduct): void {
    if (node.conduct.link !== 'up' && conduct.link === 'up') this.note('a node returned');
    node.conduct = conduct;
    const { forgery, ...rest } = conduct;
    const shown = (value: unknown): unknown => (typeof value === 'bigint' ? `${Number(value) / 1e9} s` : value);
    const words = Object.entries(rest).map(([name, value]) => `${name} ${name === 'stalledAt' ? 'now' : shown(value)}`);
    this.log(`${node.name}: ${[...words, ...(forgery ? [`serves ${forgery.name}`] : [])].join(', ')}`);
  }

  /** Gives a node a new way to behave, which may be to behave well. */
  disturb(node: SimulatedNode): void {
    const { random } = this;
    const outage = random.pick<Partial<Conduct>>([
      {},
      { link: 'down' },
      { link: 'hanging' },
      { lag: BigInt(1 + random.below(40)) * SECOND },
      { stalledAt: this.timeline.now },
      { keeps: 3 + random.below(20) },
      { latency: fromMillis(1000 + random.below(5000)) },
    ]);
    this.set(node, { ...this.wellConduct(), ...(node.honest || random.oneIn(8) ? outage : this.#lie()) });
  }

  #lie(): Partial<Conduct> {
    const { random } = this;
    const forgery = random.pick(this.#forgeries);
    const trick = random.pick(TRICKS);
    return random.pick<Partial<Conduct>>([
      ...[{ forgery }, { forgery }, { forgery }, { forgery }],
      random.oneIn(2) ? { forgery, trick: 'no-store' } : { forgery, trick },
      forgery.fork ? { forgery, forgedUpTo: forgery.fork.from + 4 } : { forgery },
      this.threat === 'liars' ? { trick } : { forgery },
      this.threat === 'liars' ? { trick } : { forgery },
    ]);
  }

  /** The network as one process of the wallet reaches it. */
  fetchOn(clock: Clock): Fetch {
    return async (url, { body, signal }) => {
      const node = this.nodes.find((each) => url.startsWith(each.url)) as SimulatedNode;
      const { link, latency } = node.conduct;
      if (link !== 'up') this.note(link === 'down' ? 'a node was gone' : 'a node hung');
      const jitter = fromMillis(this.random.below(20));
      await clock.sleep(link === 'hanging' ? HOUR : latency + jitter, signal ?? undefined);
      if (link === 'down') throw new TypeError('Failed to fetch');
      const sent: Call | Call[] = JSON.parse(body as string);
      const answers = [sent].flat().map((call) => this.#answer(node, call));
      return replyOf(Array.isArray(sent) ? `[${answers}]` : `${answers}`);
    };
  }

  #answer(node: SimulatedNode, call: Call): string {
    const answer = node.answer(call, this.timeline.now, this.note);
    const { forgery } = node.conduct;
    if (forgery && call.method === 'commit') this.note(`a node served ${forgery.name.replace(/(,| from) .*/, '')}`);
    if (this.logsCalls) {
      const { height, minHeight, path } = call.params;
      const asked = [call.method, path, height ?? minHeight].filter(Boolean).join(' ');
      this.log(`    ${node.name} ${answer.includes('"error"') ? 'refuses' : 'answers'} ${asked}`);
    }
    return answer;
  }

  #forgery(early: boolean): History {
    const { random, real, threat, foundersAreBonded } = this;
    const fork = (kind: ForkKind): History =>
      forkOf(
        real,
        kind,
        START.late + random.pick([-8, 0, 4, 4, 8]),
        random.pick([4n * SECOND, BLOCK_TIME, 8n * SECOND]),
      );
    const byFounders = forkOf(real, 'founders', GAP.from - 2, BLOCK_TIME);
    if (threat === 'fork') {
      return foundersAreBonded && random.oneIn(5) ? byFounders : fork(random.pick(['lunatic', 'equivocation']));
    }
    // They sign only once they have unbonded, so nothing of theirs is served before the gap.
    if (threat === 'liars' && !foundersAreBonded && !early && random.oneIn(3)) return byFounders;
    if (threat === 'liars' && random.oneIn(4)) return fork('minority');
    if (threat === 'liars' && random.oneIn(4)) return graftedChain(real, START.late + 6);
    return inventedChain(random.pick([-5, 0, 12, 12]));
  }
}

/** As much of a `Response` as the transport reads. A real one's stream would take most of a run's time. */
function replyOf(text: string): Response {
  const chunks = [Buffer.from(text)];
  const body = { getReader: () => ({ read: async () => ({ value: chunks.pop() }) }) };
  return { status: 200, headers: { get: () => null }, body } as unknown as Response;
}
