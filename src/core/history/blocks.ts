import * as v from 'valibot';
import { BlockEventsSchema, HeaderSchema, type RpcNode, type TxEvent } from '../nodes/index.ts';
import { moduleAddress } from '../state/account.ts';
import { coinsIn, eventsOf, Moves } from './events.ts';
import { plainPart } from './messages.ts';
import { type Evidence, INTO_BALANCE, type Part } from './model.ts';
import { bounded } from './parts.ts';

// What a chain does to an account before and after a block's transactions, by a node's word.

/** A search answers with whole blocks. */
export const BLOCKS_PER_PAGE = 10;

type Block = Evidence['blocks'][number];
export type FoundBlock = Pick<Block, 'height' | 'time'>;

const Found = v.object({ blocks: v.nullish(v.array(v.object({ block: v.object({ header: HeaderSchema }) })), []) });

/** The first page of hits, oldest first. */
export async function searchBlocks(node: RpcNode, query: string): Promise<FoundBlock[]> {
  const reply = await node.call('block_search', { query, per_page: `${BLOCKS_PER_PAGE}`, order_by: 'asc' }, 'costly');
  const found = v.parse(Found, reply).blocks.slice(0, BLOCKS_PER_PAGE);
  return found.map(({ block: { header } }) => ({ height: header.height, time: header.time }));
}

export function readBlockEvents(
  events: TxEvent[],
  address: string,
  prefix: string,
): Pick<Block, 'parts' | 'ended' | 'burnt'> {
  const moves = new Moves(events, address);
  const account = (module: string): string => moduleAddress(prefix, module);
  const ended = eventsOf(events, 'complete_unbonding')
    .filter(({ delegator }) => delegator === address)
    .flatMap(({ amount, validator = '' }) =>
      coinsIn(amount).map((coin): Part => {
        moves.take(coin, (party) => party === account('not_bonded_tokens_pool'));
        return { kind: 'unstaking-ended', coin, from: 'unstaking', to: 'balance', proven: false, validator };
      }),
    );
  const paid = (module: string, way: Pick<Part, 'kind' | 'from' | 'to'>): Part[] =>
    moves.takeAllFrom(account(module)).map((coin) => ({ ...way, coin, proven: false }));
  const deposits = paid('gov', { kind: 'deposit-returned', from: 'deposit', to: 'balance' });
  const rewards = paid('distribution', { kind: 'reward', ...INTO_BALANCE });
  // Some chains queue a stake, and make it at the end of an epoch.
  const pools = [account('bonded_tokens_pool'), account('not_bonded_tokens_pool')];
  const rest = moves.rest().map((move): Part => {
    const part = plainPart(move, false);
    const isStake = move.amount < 0n && pools.includes(move.party ?? '');
    return isStake ? { kind: 'staked', coin: part.coin, from: 'balance', to: 'stake', proven: false } : part;
  });
  return {
    parts: bounded([...ended, ...deposits, ...rewards, ...rest]),
    ended: ['active_proposal', 'inactive_proposal']
      .flatMap((type) => eventsOf(events, type))
      // An expedited proposal that fails goes on as an ordinary one.
      .filter(
        ({ proposal_id: id = '', proposal_result: result }) =>
          /^\d{1,20}$/.test(id) && result !== 'expedited_proposal_rejected',
      )
      .slice(0, 100)
      .map(({ proposal_id: id = '' }) => BigInt(id)),
    burnt: eventsOf(events, 'burn').some(({ burner }) => burner === account('gov')),
  };
}

export async function readBlock(node: RpcNode, found: FoundBlock, address: string, prefix: string): Promise<Block> {
  const reply = v.parse(v.looseObject({}), await node.call('block_results', { height: `${found.height}` }, 'hint'));
  const events = v.parse(BlockEventsSchema, { ...reply, txs_results: [] });
  return { ...found, node: node.url, ...readBlockEvents(events, address, prefix) };
}
