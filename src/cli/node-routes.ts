import type { Context, Hono } from 'hono';
import { type FailureCode, Fault } from '../core/fault.ts';
import { failureOf, parseRequest } from '../core/gateway/errors.ts';
import type { Gateway } from '../core/gateway/index.ts';
import { MAX_BATCH_CALLS } from '../core/gateway/limits.ts';
import { requestReader, responseJson } from '../core/gateway/rest/queries.ts';
import { broadcastRest, simulateRest } from '../core/gateway/rest/transactions.ts';
import { type CallId, errorOf, paramsInUri, parseCall, resultOf } from '../core/gateway/rpc/envelope.ts';
import { Whole } from '../core/gateway/rpc/method.ts';
import { answerEndpoint, type Reply } from '../core/gateway/services/endpoint.ts';
import { REST_ENDPOINTS } from '../core/gateway/services/index.ts';
import { MAX_BODY_VALUES } from './limits.ts';
import { bodySizeOf, callerLeft, type Env, jsonReply, readBody, readJson, tooManyValues } from './replies.ts';

export const HEIGHT_HEADER = 'x-cosmos-block-height';
export const BASIS_HEADER = 'x-sextant-basis';
/** CometBFT's id for a call by URI. */
const URI_ID = -1;

/** How a node's REST proxy passes gRPC's metadata on, in both directions. */
const PROXIED_HEIGHT_HEADER = `grpc-metadata-${HEIGHT_HEADER}`;

/** A reply's headers, or its metadata in gRPC. */
export const marksOf = ({ height, basis }: Reply): Record<string, string> => ({
  ...(height !== undefined && { [HEIGHT_HEADER]: `${height}` }),
  ...(basis && { [BASIS_HEADER]: basis }),
});

const isForm = ({ req }: Context<Env>): boolean =>
  req.header('content-type')?.startsWith('application/x-www-form-urlencoded') ?? false;

/** A call by URI may also be a POSTed form. As on a node, the query string comes first. */
async function searchOf(c: Context<Env>): Promise<URLSearchParams> {
  const [, search = ''] = /\?(.*)/s.exec(c.env.incoming.url ?? '') ?? [];
  const form = c.req.method === 'POST' && isForm(c) ? `&${await readBody(c)}` : '';
  if (form.split('&', MAX_BODY_VALUES + 1).length > MAX_BODY_VALUES) throw tooManyValues();
  return new URLSearchParams(search + form);
}

function serveRest(app: Hono<Env>, gateway: Gateway): void {
  const reported = { [BASIS_HEADER]: 'reported' };
  app.post('/cosmos/tx/v1beta1/txs', async (c) =>
    jsonReply(await broadcastRest(gateway, await readJson(c)), 200, reported),
  );
  app.post('/cosmos/tx/v1beta1/simulate', async (c) =>
    jsonReply(await simulateRest(gateway, await readJson(c), callerLeft(c)), 200, reported),
  );
  for (const endpoint of REST_ENDPOINTS) {
    const read = requestReader(endpoint);
    const route = endpoint.route.replace(/\{(\w+)=\*\*\}/, ':$1{.+}').replace(/\{(\w+)\}/g, ':$1');
    app.get(route, async (c) => {
      const [search, { headers }] = [await searchOf(c), c.env.incoming];
      const request = read((name) => c.req.param(name) ?? (search.has(name) ? search.getAll(name) : undefined));
      const height = parseRequest(Whole, headers[HEIGHT_HEADER] ?? headers[PROXIED_HEIGHT_HEADER]);
      const reply = await answerEndpoint(gateway, endpoint, request, height, callerLeft(c));
      const proxied = reply.height !== undefined && { [PROXIED_HEIGHT_HEADER]: `${reply.height}` };
      return jsonReply(responseJson(endpoint, reply.response), 200, { ...marksOf(reply), ...proxied });
    });
  }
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
      return jsonReply(await Promise.all(body.map((each) => gateway.answer(each, callerLeft(c)))));
    }
    const call = parseCall(body);
    id = call.id;
    return jsonReply(resultOf(id, await gateway.call(call.method, call.params, callerLeft(c))));
  } catch (error) {
    const { code, http } = failureOf(error);
    return jsonReply(errorOf(id, error), TOLD_BY_STATUS.includes(code) ? http : 200);
  }
}

async function answerUri(gateway: Gateway, method: string, c: Context<Env>): Promise<Response> {
  try {
    const params = paramsInUri(method, await searchOf(c));
    return jsonReply(resultOf(URI_ID, await gateway.call(method, params, callerLeft(c))));
  } catch (error) {
    return jsonReply(errorOf(URI_ID, error), failureOf(error).http);
  }
}

/** A node's own two interfaces. These come last, since any single word is taken for a method. */
export function serveNodeApi(app: Hono<Env>, gateway: Gateway): void {
  serveRest(app, gateway);
  app.post('/', (c) => answerPost(gateway, c));
  app.on(['GET', 'POST'], '/:method', (c) =>
    // A node would ignore such a body, and answer for the latest block whichever one it names.
    c.req.method === 'POST' && !isForm(c) && bodySizeOf(c.env.incoming) > 0
      ? c.notFound()
      : answerUri(gateway, c.req.param('method'), c),
  );
}
