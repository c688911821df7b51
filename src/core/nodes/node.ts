import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { toBase64, toHex } from '../bytes.ts';
import { type Fault, isFault, Lie, Unavailable } from '../fault.ts';
import { early } from '../promises.ts';
import { RpcError } from './answers.ts';
import { ALREADY_HELD, Broadcasts } from './broadcasts.ts';
import type { BroadcastReply, Validator } from './claims.ts';
import { Health } from './health.ts';
import type { Network } from './http.ts';
import { HUGE_BLOCK_REST, MAX_VALIDATORS, VALIDATORS_PER_PAGE } from './limits.ts';
import { Reach } from './reach.ts';
import { leftOf, type Period } from './rest.ts';
import * as schemas from './schemas.ts';
import { Transport } from './transport.ts';
import type { CallKind, RpcNode } from './types.ts';

const CommitReply = v.object({ signed_header: schemas.SignedHeaderSchema });
const QueryReply = v.object({ response: schemas.QueryReplySchema });
const MAX_PAGES = MAX_VALIDATORS / VALIDATORS_PER_PAGE;

/** CometBFT turns these down before the application sees them. The SDK's own client gives them these codes. */
const MEMPOOL_CODES: [words: RegExp, code: number][] = [
  [ALREADY_HELD, 19],
  [/mempool is full/i, 20],
  [/tx too large/i, 21],
];

export interface NodeOptions extends Network {
  url: string;
  /** The host's name when left out. */
  operator?: string;
}

export function createRpcNode(
  options: NodeOptions,
  health = new Health(options.clock),
  broadcasts = new Broadcasts(options.clock),
): RpcNode {
  const { url, operator = new URL(url).hostname } = options;
  const transport = new Transport(url, options, health);
  const reach = new Reach(url, transport, options.clock);
  const blame = (fault: Fault): Fault => Object.assign(fault, { node: url });
  let huge: (Period & { height: bigint; fault: unknown }) | undefined;

  function call(method: string, params: Record<string, unknown>, kind?: CallKind, guess?: boolean): Promise<unknown> {
    const { tx } = params;
    const isBroadcast = /^broadcast_tx_a?sync$/.test(method) && typeof tx === 'string';
    return isBroadcast ? broadcasts.send(transport, method, tx) : reach.call(method, params, kind, guess);
  }

  async function ask<T>(
    schema: v.GenericSchema<unknown, T>,
    method: string,
    params: Record<string, unknown>,
    kind?: CallKind,
    guess?: boolean,
  ): Promise<T> {
    const result = await call(method, params, kind, guess);
    if (result === null) throw blame(new Unavailable('height-ahead', 'The node does not have that block yet.'));
    const parsed = v.safeParse(schema, result, { abortEarly: true });
    if (parsed.success) return parsed.output;
    const where = v.getDotPath(parsed.issues[0]) ?? 'its result';
    throw blame(
      new Unavailable('malformed-reply', `The node’s reply to ${method} is malformed or out of range at ${where}.`),
    );
  }

  function assertHeight(asked: bigint, given: bigint): void {
    if (given === asked) return;
    throw blame(
      new Lie('wrong-height', `Asked for block ${asked}, the node answered with block ${given}.`, {
        values: { asked, given },
      }),
    );
  }

  async function validatorPage(height: bigint, page: number): Promise<{ validators: Validator[]; total: number }> {
    const params = { height: `${height}`, page: `${page}`, per_page: `${VALIDATORS_PER_PAGE}` };
    const { block_height, validators, total } = await ask(schemas.ValidatorPageSchema, 'validators', params);
    assertHeight(height, block_height);
    if (total > MAX_VALIDATORS) {
      throw blame(
        new Lie('too-many-validators', `The node claims ${total} validators. No chain has over ${MAX_VALIDATORS}.`, {
          values: { limit: MAX_VALIDATORS },
        }),
      );
    }
    return { validators, total: Number(total) };
  }

  async function validators(height: bigint, expected = 1): Promise<Validator[]> {
    const guessed = Math.min(Math.ceil(expected / VALIDATORS_PER_PAGE), MAX_PAGES);
    // A page past the end is an error, which matters only if the page turns out to be needed.
    const begun = Array.from({ length: guessed }, (_, index) => early(validatorPage(height, index + 1)));
    const first = await (begun[0] ?? validatorPage(height, 1));
    const count = first.total === 0 ? 1 : Math.ceil(first.total / first.validators.length);
    if (count > MAX_PAGES) {
      throw blame(
        new Unavailable('malformed-reply', `The node spreads its validators over more than ${MAX_PAGES} pages.`),
      );
    }
    const rest = Array.from({ length: count - 1 }, (_, index) => begun[index + 1] ?? validatorPage(height, index + 2));
    return [first, ...(await Promise.all(rest))].flatMap((page) => page.validators);
  }

  async function broadcast(mode: 'sync' | 'async', tx: Uint8Array): Promise<BroadcastReply> {
    try {
      return await ask(schemas.BroadcastSchema, `broadcast_tx_${mode}`, { tx: toBase64(tx) });
    } catch (error) {
      const log = error instanceof RpcError ? error.body.data : '';
      const [, code] = MEMPOOL_CODES.find(([words]) => words.test(log)) ?? [];
      if (code === undefined) throw error;
      return { code, codespace: 'sdk', log, hash: sha256(tx) };
    }
  }

  return {
    url,
    operator,
    validators,
    broadcast,
    call: (method, params = {}, kind) => call(method, params, kind),

    async status() {
      const status = await ask(schemas.StatusSchema, 'status', {});
      health.height = status.height;
      return status;
    },

    async commit(height, { guess } = {}) {
      const { signed_header } = await ask(CommitReply, 'commit', { height: height?.toString() }, 'ordinary', guess);
      if (height === undefined) health.height = signed_header.header.height;
      else assertHeight(height, signed_header.header.height);
      return signed_header;
    },

    blockchain: (min, max, { guess } = {}) =>
      ask(schemas.BlockchainSchema, 'blockchain', { minHeight: `${min}`, maxHeight: `${max}` }, 'ordinary', guess),

    async abciQuery({ path, data, height = 0n, prove = false, kind, guess }) {
      const params = { path, data: toHex(data), height: `${height}`, prove };
      return (await ask(QueryReply, 'abci_query', params, kind, guess)).response;
    },

    async tx(hash, { prove = true } = {}) {
      try {
        return await ask(schemas.TxReplySchema, 'tx', { hash: toBase64(hash), prove });
      } catch (error) {
        if (error instanceof RpcError && /tx \(\w+\) not found/.test(error.body.data)) return undefined;
        throw error;
      }
    },

    txSearch: ({ query, prove = false, page = 1, perPage = 30, order = 'asc' }) =>
      ask(
        schemas.TxSearchSchema,
        'tx_search',
        {
          query,
          prove,
          page: `${page}`,
          per_page: `${perPage}`,
          order_by: order,
        },
        'costly',
      ),

    async block(height) {
      const block = await ask(schemas.BlockSchema, 'block', { height: `${height}` });
      assertHeight(height, block.header.height);
      return block;
    },

    async blockResults(height) {
      if (huge?.height === height && leftOf(huge, options.clock.now()) > 0n) throw huge.fault;
      try {
        const results = await ask(schemas.BlockResultsSchema, 'block_results', { height: `${height}` });
        assertHeight(height, results.height);
        return results;
      } catch (fault) {
        const since = options.clock.now();
        if (isFault(fault, 'too-costly')) huge = { height, fault, since, until: since + HUGE_BLOCK_REST };
        throw fault;
      }
    },

    async broadcastEvidence(evidence) {
      await transport.call('broadcast_evidence', { evidence });
    },
  };
}
