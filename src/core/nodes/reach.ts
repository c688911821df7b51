import { clamp, min } from '../bigint.ts';
import { Unavailable } from '../fault.ts';
import { InFlight, ignore } from '../promises.ts';
import { type Clock, SECOND, toMillis } from '../time.ts';
import { LAG } from './limits.ts';
import { blockShown, heightNeeded, type Outcome, type Shortfall, shortfallIn } from './shortfall.ts';
import type { Transport } from './transport.ts';
import type { CallKind } from './types.ts';

/** Even the most frugal node keeps this many states. */
const STATES_KEPT = 2n;

type Dated = NonNullable<ReturnType<typeof blockShown>>;

/**
 * The heights that one node has shown. Behind a load balancer each call may meet another back end, so a call for a
 * block that the node has shown is repeated until one has it. A block that it has never shown is not waited for.
 */
export class Reach {
  #top: bigint | undefined;
  #tipAskedAt = 0n;
  /** Two blocks with their times, which give the chain's rate. */
  #span: { first: Dated; last: Dated } | undefined;
  /** Whether its back ends have been seen to differ. */
  #isUneven = false;
  readonly #asking = new InFlight<unknown>();

  constructor(
    private readonly url: string,
    private readonly transport: Pick<Transport, 'call'>,
    private readonly clock: Clock,
  ) {}

  async call(method: string, params: Record<string, unknown>, kind?: CallKind, guess = false): Promise<unknown> {
    const asksForTip = method === 'commit' && params.height === undefined;
    const needed = asksForTip ? this.#top : heightNeeded(method, params);
    if (needed === undefined) return this.#send(method, params, kind);

    for (let repeats = 0; ; repeats++) {
      const outcome: Outcome = await this.#send(method, params, kind).then(
        (result) => ({ result }),
        (error: unknown) => ({ error }),
      );
      const said = shortfallIn(outcome, method, params, needed);
      if (said === undefined) {
        this.#isUneven ||= repeats > 0 && 'result' in outcome;
        return unwrap(outcome);
      }
      if (said === 'either' && !guess && this.#depthOf(needed) < this.#window) await this.#askForTip();
      const depth = this.#depthOf(needed);
      // A node that gives a tip far below its own has been reset, unless the very next back end does better.
      const tip = 'result' in outcome ? blockShown(method, outcome.result)?.height : undefined;
      const allowed = guess ? 0 : this.#repeatsFor(said, depth, needed - (tip ?? needed));
      if (repeats >= allowed) {
        const isPruned = said === 'pruned' || (said === 'either' && (this.#top === undefined || depth >= STATES_KEPT));
        // It does not have what it has shown, so later calls are not held up for the same.
        if (allowed > 0 && !isPruned) this.#top = tip;
        return this.#giveUp(outcome, params, isPruned);
      }
      await this.clock.sleep(min(BigInt(repeats) * LAG.step, LAG.longestStep));
    }
  }

  /** How many blocks a back end may be behind: a few, or a few seconds' worth on a fast chain. */
  get #window(): bigint {
    const { first, last } = this.#span ?? {};
    if (!first || !last || last.millis <= first.millis) return LAG.blocks;
    const inTime = ((last.height - first.height) * BigInt(toMillis(LAG.time))) / BigInt(last.millis - first.millis);
    return clamp(inTime, LAG.blocks, LAG.mostBlocks);
  }

  /** Negative for a block that the node has not shown. */
  #depthOf(height: bigint): bigint {
    return (this.#top ?? -1n) - height;
  }

  #repeatsFor(said: Shortfall, depth: bigint, lag: bigint): number {
    if (said === 'pruned' || depth < 0n) return 0;
    if (depth >= this.#window || lag > this.#window) return said === 'behind' ? LAG.fewRepeats : 0;
    this.#isUneven ||= said === 'behind';
    return this.#isUneven || depth < STATES_KEPT ? LAG.repeats : LAG.fewRepeats;
  }

  /** Names the failure by the heights, where the node's own words would mislead. */
  #giveUp(outcome: Outcome, { path }: Record<string, unknown>, isPruned: boolean): unknown {
    const isStoreQuery = typeof path === 'string' && /^\/store\/.*\/key$/.test(path);
    if ('result' in outcome && (isPruned || !isStoreQuery)) return outcome.result;
    const fault = isPruned
      ? new Unavailable('pruned', 'The node no longer keeps that block.')
      : new Unavailable('height-ahead', 'The node has not reached that block yet.');
    if ('error' in outcome && outcome.error instanceof Unavailable && outcome.error.code === fault.code) {
      throw outcome.error;
    }
    throw Object.assign(fault, { node: this.url });
  }

  async #askForTip(): Promise<void> {
    const age = this.clock.now() - this.#tipAskedAt;
    if (this.#top !== undefined && age >= 0n && age < SECOND) return;
    await this.#asking.share('', () => this.#send('status', {}).catch(ignore));
  }

  async #send(method: string, params: Record<string, unknown>, kind?: CallKind): Promise<unknown> {
    const result = await this.transport.call(method, params, kind);
    const block = blockShown(method, result);
    if (!block) return result;
    if (method === 'status' || (method === 'commit' && params.height === undefined)) {
      this.#tipAskedAt = this.clock.now();
      if (!Number.isNaN(block.millis)) this.#span = { first: this.#span?.first ?? block, last: block };
    }
    if (this.#depthOf(block.height) < 0n) this.#top = block.height;
    return result;
  }
}

function unwrap(outcome: Outcome): unknown {
  if ('error' in outcome) throw outcome.error;
  return outcome.result;
}
