import { toHex } from '../bytes.ts';
import { type FailureCode, Fault, hasCode, Lie, Unavailable } from '../fault.ts';
import type { Pool, RpcNode, RunOptions } from '../nodes/index.ts';
import type { Reading } from './reading.ts';
import type { Receipt } from './receipt.ts';

/** While a transaction stays unsettled, one poll in this many goes on past the first node, which may be hiding it. */
const POLLS_PER_ROUND = 4;
export const MAX_POLLED = 1000;

/** The light client gives up on such a height, but here the height is only one node's claim. */
const OUT_OF_REACH: FailureCode[] = ['bad-height', 'height-too-old'];

export interface ReceiptOptions extends Pick<RunOptions, 'key' | 'signal'> {
  /** Ask every node before answering that the transaction is unknown or unsettled. */
  everyNode?: boolean;
}

type Found = Reading<Receipt> | undefined;

/** The same bytes can be in a chain twice, and then one run fails. So a failure gets a second node's answer. */
function isEnough(latest: Found, answers: Found[], askAround: boolean): boolean {
  const outcomes = answers.flatMap((found) => found?.value.outcome ?? []);
  if (outcomes.some(({ code }) => code === 0) || outcomes.length > 1) return true;
  return !latest?.value.outcome && !askAround && latest?.value.awaiting !== 'results';
}

/** "Not found" proves nothing, so this decides when one node's answer is enough. */
export function receiptFinder(
  pool: Pick<Pool, 'run'>,
  ask: (node: RpcNode, hash: Uint8Array) => Promise<Found>,
): (hash: Uint8Array, options?: ReceiptOptions) => Promise<Found> {
  const polls = new Map<string, number>();

  return async (hash, { everyNode = false, ...options } = {}) => {
    const name = toHex(hash);
    const poll = (polls.get(name) ?? 0) + 1;
    if (polls.size >= MAX_POLLED) polls.clear();
    polls.set(name, poll);
    const askAround = everyNode || poll % POLLS_PER_ROUND === 0;

    const answers: Found[] = [];
    let outOfReach: Fault | undefined;
    try {
      await pool.run(async (node) => {
        const found = await ask(node, hash).catch((error: unknown) => {
          if (!(error instanceof Fault && hasCode(error, ...OUT_OF_REACH))) throw error;
          outOfReach = error;
          throw new Unavailable('claim-out-of-reach', error.message);
        });
        answers.push(found);
        if (isEnough(found, answers, askAround)) return;
        throw new Unavailable('no-result', 'The node has no result for that transaction.');
      }, options);
    } catch (error) {
      if (!(error instanceof Unavailable || error instanceof Lie)) throw error;
      if (answers.length === 0) throw error instanceof Lie ? error : (outOfReach ?? error);
    }
    const settled =
      answers.find((found) => found?.value.outcome?.code === 0) ?? answers.find((found) => found?.value.outcome);
    if (settled) polls.delete(name);
    return settled ?? answers.find(Boolean);
  };
}
