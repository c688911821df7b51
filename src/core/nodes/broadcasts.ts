import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { fromBase64, toHex } from '../bytes.ts';
import { Unavailable } from '../fault.ts';
import { type Clock, SECOND } from '../time.ts';
import { RpcError } from './answers.ts';
import type { Transport } from './transport.ts';

/** By then the chain's state shows whether the transaction ran. */
export const DOUBT_LASTS = 15n * SECOND;
export const ALREADY_HELD = /tx already exists in cache/i;

const IN_MEMPOOL = 19;
/** Unreadable, out of gas, memo too long, fee too low, too large: no earlier run of the same bytes brings these about. */
const OF_THE_BYTES = [2, 11, 12, 13, 21];
const Verdict = v.object({ code: v.number(), codespace: v.optional(v.string()) });

/**
 * Sending the same bytes again is safe, since a chain runs them at most once. But if a request whose answer was lost
 * did arrive, the next is refused for that very reason: as known, for its sequence, or for the funds that it spent.
 * Whoever was told so would pay again. One of these serves all of a chain's nodes.
 */
export class Broadcasts {
  readonly #doubtedAt = new Map<string, bigint>();

  constructor(private readonly clock: Clock) {}

  /** `tx` is in base64. Gives the node's raw result. */
  async send(transport: Pick<Transport, 'call'>, method: string, tx: string): Promise<unknown> {
    const hash = toHex(sha256(fromBase64(tx)));
    const taken = { code: 0, data: '', log: '', codespace: '', hash };
    let result: unknown;
    try {
      result = await transport.call(method, { tx }, 'ordinary', () => this.#doubtedAt.set(hash, this.clock.now()));
    } catch (error) {
      if (this.#isInDoubt(hash) && error instanceof RpcError && ALREADY_HELD.test(error.body.data)) return taken;
      throw error;
    }
    if (!this.#isInDoubt(hash) || !v.is(Verdict, result) || result.code === 0) return result;
    const sdkCode = result.codespace === 'sdk' ? result.code : 0;
    if (sdkCode === IN_MEMPOOL) return taken;
    if (OF_THE_BYTES.includes(sdkCode)) return result;
    throw new Unavailable(
      'tx-unconfirmed',
      `Transaction ${hash} may have reached a node whose answer was lost. It may have run, or still run.`,
    );
  }

  #isInDoubt(hash: string): boolean {
    const now = this.clock.now();
    for (const [each, at] of this.#doubtedAt) if (now - at > DOUBT_LASTS || now < at) this.#doubtedAt.delete(each);
    return this.#doubtedAt.has(hash);
  }
}
