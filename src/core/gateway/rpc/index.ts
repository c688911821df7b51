import { Fault } from '../../fault.ts';
import type { CallKind } from '../../nodes/index.ts';
import { unprovable } from '../errors.ts';
import { passOn } from '../upstream.ts';
import { abciQuery } from './abci-query.ts';
import { BLOCK_METHODS } from './blocks.ts';
import { BROADCAST_METHODS } from './broadcast.ts';
import type { Method } from './method.ts';
import { tx } from './tx.ts';
import { txSearch } from './tx-search.ts';

const passed = (name: string, { names, bulky }: Pick<Method, 'names' | 'bulky'>, kind?: CallKind): Method => ({
  names,
  bulky,
  async run({ client, unproven }, params) {
    if (!unproven) throw unprovable(`The answer to ${name}`);
    return passOn(client, name, params, kind);
  },
});

export const VERIFIED_METHODS = new Map<string, Method>(
  Object.entries({ ...BLOCK_METHODS, tx, tx_search: txSearch, ...BROADCAST_METHODS, abci_query: abciQuery }),
);

/** Those that only read. A node's `unsafe_` and `dial_` methods are never passed on. */
const UNPROVEN_METHODS = new Map(
  Object.entries({
    block_by_hash: ['hash'],
    block_search: ['query', 'page', 'per_page', 'order_by'],
    blockchain: ['minHeight', 'maxHeight'],
    check_tx: ['tx'],
    consensus_params: ['height'],
    consensus_state: [],
    genesis: [],
    genesis_chunked: ['chunk'],
    header_by_hash: ['hash'],
    net_info: [],
    num_unconfirmed_txs: [],
    unconfirmed_txs: ['limit'],
  }).map(([name, names]) => [name, passed(name, { names, bulky: true }, 'costly')]),
);

export function methodNamed(name: string, trustNode: boolean): Method {
  const known = VERIFIED_METHODS.get(name) ?? UNPROVEN_METHODS.get(name);
  if (!known) throw new Fault('no-method', `There is no method ${JSON.stringify(name.slice(0, 60))}.`);
  return trustNode && VERIFIED_METHODS.has(name) && !known.servesTrusted ? passed(name, known) : known;
}
