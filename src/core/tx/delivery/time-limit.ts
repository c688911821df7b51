import { randomBytes } from '@noble/hashes/utils.js';
import { clamp, max } from '../../bigint.ts';
import type { ChainClient } from '../../client.ts';
import type { BlockMoment } from '../../proofs/index.ts';
import { MILLISECOND, MINUTE, SECOND } from '../../time.ts';
import type { Options } from './options.ts';

/** Long enough for a busy chain, and short enough to wait out. Chains allow an unordered transaction ten minutes. */
export const TIME_LIMIT = 5n * MINUTE;

const QUICKEST_BLOCK = 250n * MILLISECOND;
const SLOWEST_BLOCK = 10n * SECOND;
const SAMPLED_BLOCKS = 20n;

const paces = new WeakMap<object, bigint>();

/** A node's word, which within these bounds can do no more than make the limit short or long. */
async function blockTime({ pool }: Pick<ChainClient, 'pool'>, height: bigint): Promise<bigint> {
  const known = paces.get(pool);
  if (known) return known;
  // A chain's first block carries the time of its genesis file, which may be long past.
  const lowest = max(height - SAMPLED_BLOCKS + 1n, 2n);
  const headers = await pool.run((node) => node.blockchain(lowest, height)).catch(() => []);
  const [newest, oldest] = [headers.at(0), headers.at(-1)];
  if (!newest || !oldest || newest.height <= oldest.height) return SECOND;
  const claimed = (newest.time - oldest.time) / (newest.height - oldest.height);
  const pace = clamp(claimed, QUICKEST_BLOCK, SLOWEST_BLOCK);
  paces.set(pool, pace);
  return pace;
}

type Limits = Pick<Options, 'timeoutHeight' | 'timeoutTimestamp'>;

/** The limits that were asked for, or else one of our own. It is a height, since chains before SDK 0.53 know no other. */
export async function timeLimits(
  client: Pick<ChainClient, 'pool'>,
  block: BlockMoment,
  options: Options,
): Promise<Limits> {
  const { timeoutHeight, timeoutTimestamp, unordered, end } = options;
  if (unordered && !timeoutTimestamp) {
    // The time is also the nonce, so two that are made in one block must differ.
    const nonce = BigInt(new DataView(randomBytes(4).buffer).getUint32(0)) % SECOND;
    return { timeoutHeight, timeoutTimestamp: block.time + TIME_LIMIT + nonce };
  }
  if (timeoutHeight || timeoutTimestamp || end === 'save') return { timeoutHeight, timeoutTimestamp };
  return { timeoutHeight: block.height + TIME_LIMIT / (await blockTime(client, block.height)) };
}
