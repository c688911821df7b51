import { type Call, type Conduct, type Json, Refusal } from '../devnet/liar/behaviour.ts';
import { askNode } from '../devnet/liar/proxy.ts';
import { max, min } from '../src/core/bigint.ts';
import { fromHex } from '../src/core/bytes.ts';
import { commitJson, headerJson, validatorJson } from '../src/core/light/rpc-json.ts';
import { fakeChain, team } from '../src/core/light/testing/chain.ts';
import { formatTime, SECOND, systemClock } from '../src/core/time.ts';

const BLOCK_TIME = 6n * SECOND;
const HEIGHT_AT_START = 50n;

/**
 * Thirty real chains would not fit on one computer. Each of these has signed headers of its own, one every six seconds,
 * over the state and the proofs that a real node gives for one height. `now` is such a chain's own time.
 */
export async function inventChains(
  node: string,
  height: bigint,
): Promise<(chainId: string, now?: () => bigint) => Conduct> {
  const { signed_header } = await askNode(node, { method: 'commit', params: { height: `${height + 1n}` } });
  const appHash = fromHex(signed_header.header.app_hash);
  const proofs = new Map<string, Promise<Json>>();

  function query(params: Call['params']): Promise<Json> {
    const key = `${params.path} ${params.data}`;
    const reply =
      proofs.get(key) ?? askNode(node, { method: 'abci_query', params: { ...params, height: `${height}` } });
    proofs.set(key, reply);
    return reply;
  }

  return (chainId, now = systemClock.now) => {
    const genesis = now() - HEIGHT_AT_START * BLOCK_TIME;
    const chain = fakeChain({
      validatorsAt: () => team('a'),
      change: (at) => ({ chainId, appHash, time: genesis + (at - 1n) * BLOCK_TIME }),
    });
    async function answer({ method, params }: Call): Promise<unknown> {
      const tip = (now() - genesis) / BLOCK_TIME;
      const asked = BigInt(params.height ?? params.minHeight ?? tip);
      if (asked > tip + (method === 'validators' ? 1n : 0n)) {
        throw new Refusal(`height ${asked} must be less than or equal to the current blockchain height ${tip}`);
      }
      switch (method) {
        case 'status': {
          const latest = { latest_block_height: `${tip}`, latest_block_time: formatTime(chain.header(tip).time) };
          return { node_info: { network: chainId }, sync_info: { ...latest, earliest_block_height: '1' } };
        }
        case 'commit': {
          const { header, commit } = chain.block(asked);
          return { signed_header: { header: headerJson(header), commit: commitJson(commit) } };
        }
        case 'validators':
          return { block_height: `${asked}`, total: '1', validators: team('a').map(validatorJson) };
        case 'blockchain': {
          const top = min(BigInt(params.maxHeight), tip);
          const length = Number(top - max(asked, top - 19n)) + 1;
          const headers = Array.from({ length }, (_, below) => chain.header(top - BigInt(below)));
          return { block_metas: headers.map((header) => ({ header: headerJson(header) })) };
        }
        case 'abci_query':
          return { response: { ...(await query(params)).response, height: `${asked || tip}` } };
        default:
          throw new Refusal(`An invented chain has no ${method}.`);
      }
    }
    return { answer };
  };
}
