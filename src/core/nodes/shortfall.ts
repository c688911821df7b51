import { RpcError } from './answers.ts';

// What raw replies say about heights. It only decides whether to ask again and which failure to name, so nothing here
// needs to be true.

/** `either`: the SDK words a state that is not there yet exactly as one that is pruned, and CometBFT its results. */
export type Shortfall = 'behind' | 'pruned' | 'either';
export type Outcome = { result: unknown } | { error: unknown };

export const STATE_MISSING = /pruned|version does not exist|failed to load state|in the future/;

const dig = (value: unknown, path: string): unknown =>
  path.split('.').reduce((at, key) => (typeof at === 'object' && at ? Reflect.get(at, key) : undefined), value);

const heightIn = (value: unknown): bigint | undefined =>
  typeof value === 'string' && /^[1-9]\d{0,17}$/.test(value) ? BigInt(value) : undefined;

/** Where each method's result names a block that the node has, and that block's time. */
const SHOWN = new Map<string, [height: string, time?: string]>([
  ['status', ['sync_info.latest_block_height', 'sync_info.latest_block_time']],
  ['commit', ['signed_header.header.height', 'signed_header.header.time']],
  ['abci_info', ['response.last_block_height']],
  ['blockchain', ['last_height']],
  ['block', ['block.header.height']],
  ['tx', ['height']],
  ['tx_search', ['txs.0.height']],
]);

/** `millis` is NaN where the result has no time. */
export function blockShown(method: string, result: unknown): { height: bigint; millis: number } | undefined {
  const [heightAt, timeAt] = SHOWN.get(method) ?? [];
  const height = heightAt === undefined ? undefined : heightIn(dig(result, heightAt));
  const time = timeAt && dig(result, timeAt);
  return height === undefined ? undefined : { height, millis: typeof time === 'string' ? Date.parse(time) : NaN };
}

/** The block that a node must have reached to answer a call in full. */
export function heightNeeded(method: string, params: Record<string, unknown>): bigint | undefined {
  const height = heightIn(method === 'blockchain' ? params.maxHeight : params.height);
  // A block's validators are known from the block before.
  return height !== undefined && method === 'validators' ? height - 1n : height;
}

function shortfallInError(error: unknown, params: Record<string, unknown>): Shortfall | undefined {
  if (!(error instanceof RpcError)) return undefined;
  const { data } = error.body;
  if (error.code === 'pruned') return data.includes('could not find') ? 'either' : undefined;
  if (error.code !== 'height-ahead') return undefined;
  // `blockchain` narrows the range to what the node has, and has one complaint for both ends.
  const lowest = heightIn(/min height (\d+)/.exec(data)?.[1]);
  const [min, max] = [heightIn(params.minHeight), heightIn(params.maxHeight)];
  return lowest !== undefined && min !== undefined && lowest > (max ?? min) && lowest > min ? 'pruned' : 'behind';
}

/** Why an outcome is not the whole answer for the block `needed`, if heights are the reason. */
export function shortfallIn(
  outcome: Outcome,
  method: string,
  params: Record<string, unknown>,
  needed: bigint,
): Shortfall | undefined {
  if ('error' in outcome) return shortfallInError(outcome.error, params);
  const { result } = outcome;
  if (result === null) return 'behind';
  if (method === 'abci_query') {
    const log = dig(result, 'response.log');
    if (typeof log !== 'string' || !STATE_MISSING.test(log)) return undefined;
    return log.includes('in the future') ? 'behind' : 'either';
  }
  const givesTip = method === 'blockchain' || (method === 'commit' && params.height === undefined);
  const tip = givesTip ? blockShown(method, result)?.height : undefined;
  return tip !== undefined && tip < needed ? 'behind' : undefined;
}
