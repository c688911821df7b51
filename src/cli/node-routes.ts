import type { Context, Hono } from 'hono';
import { type FailureCode, Fault } from '../core/fault.ts';
import { failureOf, parseRequest } from '../core/gateway/errors.ts';
import type { Gateway } from '../core/gateway/index.ts';
import { MAX_BATCH_CALLS } from '../core/gateway/limits.ts';
import { REST_QUERIES } from '../core/gateway/queries/index.ts';
import { answerRest, requestReader } from '../core/gateway/rest/queries.ts';
import { broadcastRest, simulateRest, transactionRest } from '../core/gateway/rest/transactions.ts';
import { type CallId, errorOf, paramsInUri, parseCall, resultOf } from '../core/gateway/rpc/envelope.ts';
import { Whole } from '../core/gateway/rpc/method.ts';
import { type Env, jsonReply, readJson } from './replies.ts';

export const HEIGHT_HEADER = 'x-cosmos-block-height';
export const BASIS_HEADER = 'x-sextant-basis';
/** CometBFT's id for a call by URI. */
const URI_ID = -1;

function serveRest(app: Hono<Env>, gateway: Gateway): void {
  for (const query of REST_QUERIES) {
    const read = requestReader(query);
    app.get(query.route.replace(/\{(\w+)=\*\*\}/, ':$1{.+}').replace(/\{(\w+)\}/g, ':$1'), async ({ req, env }) => {
      const request = read((name) => req.param(name) ?? req.queries(name));
      const height = parseRequest(Whole, env.incoming.headers[HEIGHT_HEADER]);
      const { json, basis } = await answerRest(gateway, query, request, height);
      const at = `${basis.height}`;
      return jsonReply(json, 200, {
        [HEIGHT_HEADER]: at,
        [`grpc-metadata-${HEIGHT_HEADER}`]: at,
        [BASIS_HEADER]: basis.kind,
      });
    });
  }
  // It has no basis header, since part of it is proven and part is not.
  app.get('/cosmos/tx/v1beta1/txs/:hash', async ({ req }) => {
    const { json, height } = await transactionRest(gateway, req.param('hash'));
    return jsonReply(json, 200, { [HEIGHT_HEADER]: `${height}` });
  });
  const reported = { [BASIS_HEADER]: 'reported' };
  app.post('/cosmos/tx/v1beta1/txs', async (c) =>
    jsonReply(await broadcastRest(gateway, await readJson(c)), 200, reported),
  );
  app.post('/cosmos/tx/v1beta1/simulate', async (c) =>
    jsonReply(await simulateRest(gateway, await readJson(c)), 200, reported),
  );
}

/** As on a node, a well-formed POST gets HTTP 200 even for an error: CosmJS reads the body of no other. */
const TOLD_BY_STATUS: FailureCode[] = ['not-json', 'not-a-call', 'too-large', 'busy'];

async function answerPost(gateway: Gateway, c: Context<Env>): Promise<Response> {
  let id: CallId = null;
  try {
    const body = await readJson(c);
    if (Array.isArray(body)) {
      if (body.length === 0) throw new Fault('not-a-call', 'The batch is empty.');
      if (body.length > MAX_BATCH_CALLS)
        throw new Fault('too-large', `The batch exceeds the maximum (${MAX_BATCH_CALLS}).`, {
          values: { limit: MAX_BATCH_CALLS },
        });
      return jsonReply(await Promise.all(body.map(gateway.answer)));
    }
    const call = parseCall(body);
    id = call.id;
    return jsonReply(resultOf(id, await gateway.call(call.method, call.params)));
  } catch (error) {
    const { code, http } = failureOf(error);
    return jsonReply(errorOf(id, error), TOLD_BY_STATUS.includes(code) ? http : 200);
  }
}

async function answerUri(gateway: Gateway, method: string, url: string): Promise<Response> {
  try {
    return jsonReply(resultOf(URI_ID, await gateway.call(method, paramsInUri(method, new URL(url).searchParams))));
  } catch (error) {
    return jsonReply(errorOf(URI_ID, error), failureOf(error).http);
  }
}

/** A node's own two interfaces. These come last, since any single word is taken for a method. */
export function serveNodeApi(app: Hono<Env>, gateway: Gateway): void {
  serveRest(app, gateway);
  app.post('/', (c) => answerPost(gateway, c));
  app.get('/:method', ({ req }) => answerUri(gateway, req.param('method'), req.url));
}
