import { randomInt } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { max } from '../../src/core/bigint.ts';
import { type Behaviour, type Conduct, Refusal, type Stage } from './behaviour.ts';
import { answerWithin } from './heights.ts';

/** What is amiss with an honest node. */
interface Conditions {
  /** How many blocks behind each of its back ends is. Each call meets one of them at random. */
  lags?: bigint[];
  /** Requests a second, with as many in a burst. */
  rate?: number;
  noBatches?: boolean;
  blocksKept?: bigint;
  statesKept?: bigint;
  latencyMs?: number;
  /** Half of these are lost on the way there, and half on the way back, after the node has acted. */
  dropsInHundred?: number;
  /** The words with which it refuses each of these methods. */
  refuses?: Record<string, string>;
}

const TIP_MEMORY_MS = 100;
const NO_INDEX = 'transaction indexing is disabled';

/** Whether one more request is allowed now. */
function tokenBucket(rate: number): () => boolean {
  let [tokens, filledAt] = [rate, performance.now()];
  return () => {
    const now = performance.now();
    [tokens, filledAt] = [Math.min(rate, tokens + ((now - filledAt) * rate) / 1000), now];
    if (tokens < 1) return false;
    tokens--;
    return true;
  };
}

/** The real node's height, shared by calls that come together. */
function tipOf(ask: Stage['ask']): () => Promise<bigint> {
  let last: { at: number; tip: Promise<bigint> } | undefined;
  return () => {
    if (!last || performance.now() - last.at > TIP_MEMORY_MS) {
      const tip = ask({ method: 'abci_info', params: {} }).then(({ response }) => BigInt(response.last_block_height));
      last = { at: performance.now(), tip };
    }
    return last.tip;
  };
}

const tooMany = (response: ServerResponse): void => void response.writeHead(429).end('Too Many Requests');

function refuseBatch(response: ServerResponse): void {
  const error = { code: -32600, message: 'Invalid Request', data: 'batch requests are not supported' };
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ id: null, error }));
}

function conductUnder(conditions: Conditions, { ask }: Stage): Conduct {
  const { lags = [0n], rate, noBatches, blocksKept, statesKept, latencyMs, dropsInHundred = 0, refuses } = conditions;
  const allows = rate ? tokenBucket(rate) : () => true;
  const realTip = tipOf(ask);
  const isLost = (): boolean => randomInt(200) < dropsInHundred;
  return {
    latencyMs,
    losesReply: isLost,
    screen({ isBatch }) {
      if (isLost()) return (response) => response.destroy();
      if (!allows()) return tooMany;
      return noBatches && isBatch ? refuseBatch : undefined;
    },
    async answer(call) {
      const refusal = refuses?.[call.method];
      if (refusal) throw new Refusal(refusal);
      const tip = max((await realTip()) - (lags[randomInt(lags.length)] ?? 0n), 1n);
      const lowest = (kept = tip): bigint => max(tip - kept + 1n, 1n);
      return answerWithin(ask, { tip, lowestBlock: lowest(blocksKept), lowestState: lowest(statesKept) }, call);
    },
  };
}

const under = (about: string, conditions: Conditions): Behaviour => ({
  about,
  start: (stage) => conductUnder(conditions, stage),
});

const PUBLIC_NODE = {
  lags: [0n, 1n, 2n, 3n],
  rate: 5,
  noBatches: true,
  blocksKept: 100n,
  statesKept: 100n,
  latencyMs: 300,
  dropsInHundred: 2,
} satisfies Conditions;
const { lags, rate, noBatches, blocksKept, statesKept, latencyMs, dropsInHundred } = PUBLIC_NODE;

/** Honest nodes, as people really have them. None of these may ever earn a ban. */
export const CONDITIONS = {
  'load-balanced': under('has back ends 0 to 3 blocks behind', { lags }),
  'rate-limited': under(`allows ${rate} requests a second`, { rate }),
  'no-batches': under('takes no batches', { noBatches }),
  'short-history': under(`keeps ${blocksKept} blocks and states`, { blocksKept, statesKept }),
  distant: under(`is ${latencyMs} ms away`, { latencyMs }),
  lossy: under(`drops ${dropsInHundred}% of requests`, { dropsInHundred }),
  'public-node': under(
    'is load-balanced, rate-limited, distant and lossy, with short history and no batches',
    PUBLIC_NODE,
  ),
  frugal: under('keeps 2 states and no index', { statesKept: 2n, refuses: { tx: NO_INDEX, tx_search: NO_INDEX } }),
  'no-search': under('refuses searches', { refuses: { tx_search: 'this method is not allowed' } }),
} satisfies Record<string, Behaviour>;
