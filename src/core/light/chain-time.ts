import { equalBytes } from '../bytes.ts';
import type { Header, RpcNode } from '../nodes/index.ts';
import { InFlight, ignore } from '../promises.ts';
import { type Clock, MINUTE, SECOND } from '../time.ts';
import { bisect } from './bisection.ts';
import { AGREEING_OPERATORS, AGREEMENT_WAIT, MAX_CLOCK_DRIFT, MAX_CLOCK_ERROR, MAX_HEADER_AGE } from './limits.ts';
import { operatorsOf, verifySelfSigned } from './roots.ts';
import type { Source } from './source.ts';
import type { TrustStore } from './trust-store.ts';
import type { LightOptions } from './types.ts';
import { waitAtMost } from './waiting.ts';

/** Newest headers whose dates are this close tell the same time. */
const SAME_TIME = 30n * SECOND;
/** A newest header may be this old on a right clock, so a clock that is fast by less goes unnoticed. */
const USUAL_AGE = 90n * SECOND;
/** The pauses between looks for the next block, which alone tells a fast clock from a chain that has stopped. */
const NEXT_BLOCK_PAUSES = [SECOND, 2n * SECOND, 4n * SECOND, 8n * SECOND];
const MEASURE_EVERY = MINUTE;
const OPERATORS_POLLED = 6;

type Dated = Pick<Header, 'height' | 'time'>;

/** How far the local clock is from the time on which several operators' verified headers agree. */
export class ChainTime {
  /** Add it to the local clock. */
  offset = 0n;
  #measuredAt: bigint | undefined;
  readonly #measuring = new InFlight<void>();

  constructor(
    private readonly source: Source,
    private readonly pool: LightOptions['pool'],
    private readonly clock: Clock,
    private readonly closed: AbortSignal,
  ) {}

  now(): bigint {
    return this.clock.now() + this.offset;
  }

  /** How far ahead of the local clock a header may be dated. */
  drift(): bigint {
    return MAX_CLOCK_DRIFT + (this.offset > 0n ? this.offset : 0n);
  }

  /** For a node's newest header, unverified, which is only a reason to measure. It waits only if the header would be refused. */
  async consider(node: RpcNode, header: Dated, store: TrustStore | undefined): Promise<void> {
    const [age, ownAge] = [this.now() - header.time, this.clock.now() - header.time];
    const isOdd = age <= -MAX_CLOCK_DRIFT || age > USUAL_AGE;
    if (!isOdd && this.offset === 0n) return;
    if (ownAge < -MAX_CLOCK_ERROR || ownAge > MAX_CLOCK_ERROR + USUAL_AGE) return;
    // The user has set the clock right, as far as can be told without three operators.
    if (isOdd && ownAge > -MAX_CLOCK_DRIFT && ownAge <= USUAL_AGE) this.offset = 0n;
    const measured = this.#measuring.share('', () => this.#measureIfDue(node, header, store).catch(ignore));
    if (ownAge <= -this.drift() || this.now() - header.time > MAX_HEADER_AGE) await measured;
  }

  async #measureIfDue(node: RpcNode, first: Dated, store: TrustStore | undefined): Promise<void> {
    const since = this.#measuredAt === undefined ? MEASURE_EVERY : this.clock.now() - this.#measuredAt;
    const isSet = this.clock.now() - first.time <= -this.drift() && this.offset > 0n;
    if (since >= 0n && since < (isSet ? MAX_CLOCK_DRIFT : MEASURE_EVERY)) return;
    if (operatorsOf(this.pool.nodes()).length < AGREEING_OPERATORS) return;
    try {
      await this.#measure(node, store);
    } finally {
      this.#measuredAt = this.clock.now();
    }
  }

  async #measure(node: RpcNode, store: TrustStore | undefined): Promise<void> {
    let agreed = await this.#agreed(node, store);
    if (agreed && agreed.offset < -USUAL_AGE) {
      const before = agreed;
      agreed = (await this.#passes(before)) ? await this.#agreed(node, store) : undefined;
      // Where blocks are minutes apart, even a new one is dated long ago.
      if (agreed && (agreed.height <= before.height || agreed.time - before.time > SAME_TIME)) return;
    }
    if (!agreed || agreed.offset < -MAX_CLOCK_ERROR - USUAL_AGE) return;
    this.offset = agreed.offset > 0n || agreed.offset < -USUAL_AGE ? agreed.offset : 0n;
  }

  async #passes({ node, height }: Dated & { node: RpcNode }): Promise<boolean> {
    for (const pause of NEXT_BLOCK_PAUSES) {
      await this.clock.sleep(pause, this.closed);
      if ((await node.status()).height > height) return true;
    }
    return false;
  }

  /** The latest of the operators' verified headers, if three are near it. So no node can make the clock seem fast. */
  async #agreed(
    primary: RpcNode,
    store: TrustStore | undefined,
  ): Promise<(Dated & { node: RpcNode; offset: bigint }) | undefined> {
    const all = [primary, ...this.pool.others(primary)];
    const polled = all.filter((node) => all.find(({ operator }) => operator === node.operator) === node);
    const heard: (Dated & { node: RpcNode; offset: bigint })[] = [];
    const asked = polled.slice(0, OPERATORS_POLLED).map(async (node) => {
      const { height, time } = await this.#verifiedNewest(node, store);
      heard.push({ node, height, time, offset: time - this.clock.now() });
    });
    await waitAtMost(this.clock, AGREEMENT_WAIT, Promise.allSettled(asked));
    const [latest, ...rest] = heard.toSorted((a, b) => Number(b.time - a.time));
    const near = rest.filter(({ time }) => latest && latest.time - time <= SAME_TIME);
    return near.length + 1 >= AGREEING_OPERATORS ? latest : undefined;
  }

  /** Before there is a root, three operators' word is what a root would rest on too. */
  async #verifiedNewest(node: RpcNode, store: TrustStore | undefined): Promise<Dated> {
    const candidate = await this.source.candidate(node);
    const { header } = candidate;
    if (header.time > this.clock.now() + MAX_CLOCK_ERROR) throw new RangeError('No clock error explains that date.');
    if (!store) return (await verifySelfSigned(this.source, node, candidate)).header;
    const [held, base] = [store.at(header.height), store.baseFor(header.height)];
    if (held && equalBytes(held.hash, header.hash)) return header;
    if (!base) throw new RangeError('No verified header leads to that one.');
    await bisect(this.source, node, base, candidate, () => ({ ...store.timing(), drift: MAX_CLOCK_ERROR }));
    return header;
  }
}
