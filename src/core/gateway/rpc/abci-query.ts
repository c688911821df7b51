import * as v from 'valibot';
import { fromUtf8, toBase64 } from '../../bytes.ts';
import type { ChainClient } from '../../client.ts';
import { type FailureCode, Fault, restated } from '../../fault.ts';
import type { Query as NodeQuery, QueryReply } from '../../nodes/index.ts';
import { checkAgainst } from '../../proofs/index.ts';
import { Pairs } from '../../proofs/messages.ts';
import { queryKey, verifyPlace } from '../../proofs/store-query.ts';
import { type Standing, standingOf, standingUnder } from '../../standing.ts';
import { asRequest, badRequest, unprovable } from '../errors.ts';
import { MAX_SCANNED_BLIND } from '../limits.ts';
import { answerQuery, QUERIES } from '../queries/index.ts';
import { listTooLong } from '../queries/paging.ts';
import type { Query } from '../queries/query.ts';
import { APP_SIMULATE_PATH, SIMULATE_PATH, simulateAsGrpc } from '../simulation.ts';
import { headerAt, onceProvable, type Upstream } from '../upstream.ts';
import { Flag, Hex, method, Whole } from './method.ts';

const BY_PATH = new Map(QUERIES.map((query) => [query.path, query]));
const STORE_PATH = /^\/?store\/([\w:-]{1,64})\/(key|subspace)$/;

/** How the SDK answers these over ABCI. CosmJS reads the log to tell an account that does not exist. */
const SDK_ERRORS = new Map<FailureCode, { code: number; status: string; words: string }>([
  ['not-found', { code: 22, status: 'NotFound', words: 'key not found' }],
  ['bad-request', { code: 18, status: 'InvalidArgument', words: 'invalid request' }],
]);

type Reply = Partial<QueryReply> & { standing: Standing };

const INFO: Record<Standing, string> = { proven: '', few: 'too-few-sources', reported: 'unproven' };

/** An empty value is not an absent one: a denom whose sending is switched off has the one, and the default is the other. */
const bytesOrNull = (bytes: Uint8Array | undefined): string | null => (bytes ? toBase64(bytes) : null);

function replyJson({
  code = 0,
  log = '',
  codespace = '',
  height = 0n,
  key,
  value,
  proofOps = [],
  standing,
}: Reply): object {
  const ops = proofOps.map((op) => ({ type: op.type, key: toBase64(op.key), data: toBase64(op.data) }));
  return {
    response: {
      code,
      log,
      info: INFO[standing],
      index: '0',
      key: key?.length ? toBase64(key) : null,
      value: bytesOrNull(value),
      proofOps: ops.length > 0 ? { ops } : null,
      height: `${height}`,
      codespace,
    },
  };
}

async function askGrpc(upstream: Upstream, query: Query, data: Uint8Array, height?: bigint): Promise<Reply> {
  try {
    const request = asRequest(() => query.request.decode(data, { unknown: 'skip' }));
    const { response, basis, standing } = await answerQuery(upstream, query, request, height);
    return { value: query.response.encode(response), height: basis.height, standing };
  } catch (error) {
    const known = error instanceof Fault && SDK_ERRORS.get(error.code);
    if (!known) throw error;
    const log = `rpc error: code = ${known.status} desc = ${error.message}: ${known.words}`;
    // That an account does not exist is an answer too.
    const root = error.code === 'not-found' && (await upstream.client.light.status()).root;
    return { code: known.code, codespace: 'sdk', log, height, standing: root ? standingUnder(root) : 'proven' };
  }
}

function askKey(client: ChainClient, store: string, key: Uint8Array, prove: boolean, asked?: bigint): Promise<Reply> {
  return client.pool.run(async (node) => {
    const header = await headerAt(client, node, asked && asked + 1n);
    const height = header.height - 1n;
    const reply = await queryKey(node, { store, key, height, prove: true }).catch(blameStoreName);
    const { at } = await checkAgainst(client.light, node, header, () => verifyPlace(reply, store, key, header.appHash));
    const proofOps = reply.proofOps.map((op, index) => ({ ...op, key: index === 0 ? key : fromUtf8(store) }));
    return { key, value: at?.value, height, standing: standingUnder(header.root), ...(prove && { proofOps }) };
  });
}

/** The caller chose the store, so the node is not rested for lacking it. */
function blameStoreName(error: unknown): never {
  throw error instanceof Fault && error.code === 'no-store' ? restated(error) : error;
}

async function askSubspace(client: ChainClient, store: string, prefix: Uint8Array, height?: bigint): Promise<Reply> {
  const { value, basis } = await client.read(
    (state) => state.list(store, prefix, { limit: MAX_SCANNED_BLIND, askNode: false }).catch(blameStoreName),
    { height },
  );
  if (!value.complete) throw listTooLong(MAX_SCANNED_BLIND);
  return {
    key: prefix,
    value: Pairs.encode({ pairs: value.entries }),
    height: basis.height,
    standing: standingOf(basis),
  };
}

const PARAMS = { path: v.pipe(v.string(), v.maxLength(256)), data: v.nullish(Hex, ''), height: Whole, prove: Flag };

async function answer(upstream: Upstream, asked: NodeQuery): Promise<object> {
  const { client, unproven } = upstream;
  const { path, data, height, prove = false } = asked;
  if (path === SIMULATE_PATH) return replyJson({ ...(await simulateAsGrpc(client, data)), standing: 'reported' });

  const query = client.trustNode ? undefined : BY_PATH.get(path);
  if (query) return replyJson(await askGrpc(upstream, query, data, height));

  const [, store, kind] = STORE_PATH.exec(path) ?? [];
  if (store && !client.trustNode) {
    if (data.length === 0) throw badRequest('A store is asked for a key, in "data".');
    const ask = (): Promise<Reply> =>
      kind === 'key' ? askKey(client, store, data, prove, height) : askSubspace(client, store, data, height);
    return replyJson(await onceProvable(client, height, ask));
  }

  if (path.replace(/^\/?/, '/') !== APP_SIMULATE_PATH && !unproven)
    throw unprovable(`The query ${JSON.stringify(path)}`);
  // A contract's query, say, runs for as long as its caller likes.
  const passed: NodeQuery = { ...asked, kind: store || BY_PATH.has(path) ? 'ordinary' : 'costly' };
  return replyJson({ ...(await client.pool.run((node) => node.abciQuery(passed))), standing: 'reported' });
}

export const abciQuery = method(PARAMS, answer, { servesTrusted: true });
