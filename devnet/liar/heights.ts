import { max, min } from '../../src/core/bigint.ts';
import { type Call, type Json, Refusal, type Stage } from './behaviour.ts';

/** The SDK's answer for a state that is pruned, and for one that is not there yet. */
export const STATE_MISSING = {
  code: 7,
  codespace: 'store',
  log: 'proof is unexpectedly empty; ensure height has not been pruned: invalid request',
};
const NO_PROOF = { root_hash: '', data: null, proof: { total: '0', index: '0', leaf_hash: null, aunts: null } };

/** The part of the real chain that one back end has. */
export interface Window {
  tip: bigint;
  lowestBlock: bigint;
  lowestState: bigint;
}

async function status(ask: Stage['ask'], { tip, lowestBlock }: Window): Promise<Json> {
  const [real, { block_metas }] = await Promise.all([
    ask({ method: 'status', params: {} }),
    ask({ method: 'blockchain', params: { minHeight: `${tip}`, maxHeight: `${tip}` } }),
  ]);
  const [{ block_id, header }] = block_metas;
  const sync_info = {
    ...real.sync_info,
    latest_block_height: header.height,
    latest_block_time: header.time,
    latest_block_hash: block_id.hash,
    latest_app_hash: header.app_hash,
    earliest_block_height: `${lowestBlock}`,
  };
  return { ...real, sync_info };
}

async function blockchain(ask: Stage['ask'], { tip, lowestBlock }: Window, params: Call['params']): Promise<Json> {
  const top = min(BigInt(params.maxHeight ?? 0) || tip, tip);
  const bottom = max(BigInt(params.minHeight ?? 0), lowestBlock);
  if (bottom > top) throw new Refusal(`min height ${bottom} can't be greater than max height ${top}`);
  const real = await ask({ method: 'blockchain', params: { minHeight: `${bottom}`, maxHeight: `${top}` } });
  return { ...real, last_height: `${tip}` };
}

/** Answers a call as a node that has only `window` would, in CometBFT's and the SDK's own words. */
export async function answerWithin(ask: Stage['ask'], window: Window, call: Call): Promise<Json> {
  const { tip, lowestBlock, lowestState } = window;
  const { method, params } = call;
  const height = BigInt(params.height ?? 0);
  // The index outlasts the blocks.
  const asKept = (hit: Json): Json => (BigInt(hit.height) < lowestBlock ? { ...hit, proof: NO_PROOF } : hit);

  switch (method) {
    case 'status':
      return status(ask, window);
    case 'blockchain':
      return blockchain(ask, window, params);
    case 'abci_info':
      return { response: { ...(await ask(call)).response, last_block_height: `${tip}` } };
    case 'abci_query':
      return height !== 0n && (height > tip || height < lowestState) ? { response: STATE_MISSING } : ask(call);
    case 'tx': {
      const hit = await ask(call);
      if (BigInt(hit.height) > tip) throw new Refusal(`tx (${hit.hash}) not found`);
      return asKept(hit);
    }
    case 'tx_search': {
      const { txs, total_count } = await ask(call);
      const known = txs.filter((hit: Json) => BigInt(hit.height) <= tip);
      return { txs: known.map(asKept), total_count: `${total_count - (txs.length - known.length)}` };
    }
    case 'block':
    case 'block_results':
    case 'commit':
    case 'header':
    case 'validators': {
      const highest = method === 'validators' ? tip + 1n : tip;
      if (height > highest) {
        throw new Refusal(`height ${height} must be less than or equal to the current blockchain height ${highest}`);
      }
      if (height !== 0n && height < lowestBlock) {
        throw new Refusal(`height ${height} is not available, lowest height is ${lowestBlock}`);
      }
      return ask({ method, params: { ...params, height: `${height || highest}` } });
    }
    default:
      return ask(call);
  }
}
