import * as v from 'valibot';
import { Fault } from '../../fault.ts';
import type { CallKind } from '../../nodes/index.ts';
import { isTooOld, parseReply, unprovable } from '../errors.ts';
import type { Job } from '../jobs.ts';
import { passOn, type Upstream } from '../upstream.ts';
import { abciQuery } from './abci-query.ts';
import { BLOCK_METHODS } from './blocks.ts';
import { BROADCAST_METHODS } from './broadcast.ts';
import type { Params } from './envelope.ts';
import { type Method, Raw, Whole } from './method.ts';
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

/** A caller's request. Unlike a method's own `run`, it may give a block that is too old to verify on a node's word. */
export function jobFor(name: string, params: Params, trustNode: boolean): Job<unknown> {
  const { names, bulky, run } = methodNamed(name, trustNode);
  const given = Object.fromEntries(names.map((key, at) => [key, Array.isArray(params) ? params[at] : params[key]]));
  const asked = v.safeParse(Whole, given.height);
  const height = asked.success ? asked.output : undefined;

  async function work(upstream: Upstream): Promise<unknown> {
    try {
      return await run(upstream, given);
    } catch (error) {
      // Only at a height that the caller chose: a node could escape any check by calling its transaction old.
      if (!(upstream.unproven && height && name in BLOCK_METHODS && isTooOld(error))) throw error;
      const result = await passOn(upstream.client, name, { ...given, height: `${height}` });
      return { ...parseReply(Raw, result), unproven: true };
    }
  }

  const key = name in BROADCAST_METHODS ? undefined : JSON.stringify([name, given]);
  return { key, pinned: height !== undefined, bulky, work };
}
