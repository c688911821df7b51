import * as p from '../proto/index.ts';
import { parametersOf, snakeCase } from './rest/queries.ts';
import { VERIFIED_METHODS } from './rpc/index.ts';
import { REST_ENDPOINTS, type RestEndpoint } from './services/index.ts';

type Kind = p.Message['fields'][string]['kind'];
type Schemas = Record<string, object>;

const STRING = { type: 'string' };
const OBJECT = { type: 'object' };
const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const objectOf = (properties: Schemas): object => ({ ...OBJECT, properties });
const json = (schema: object): object => ({ content: { 'application/json': { schema } } });
const FAILURE = { description: 'A bad request (4xx), or no proof (5xx).', ...json(ref('Status')) };

function scalarOf(kind: Kind): object {
  if (kind === p.bytes) return { type: ['string', 'null'], contentEncoding: 'base64' };
  const zero = p.toJson(kind as p.Kind<unknown, never>, kind.zero(), 'sdk');
  return { type: typeof zero === 'number' ? 'integer' : typeof zero };
}

/** Adds each message that it meets to `schemas`. */
function schemaOf(kind: Kind, schemas: Schemas): object {
  if (kind === p.Any) return objectOf({ '@type': STRING });
  const type = kind === p.timestamp || kind === p.duration ? 'string' : kind.protoType();
  if (typeof type === 'string') return scalarOf(kind);
  const { name, fields } = type;
  if (name in schemas) return ref(name);
  // A message may hold its own kind.
  schemas[name] = OBJECT;
  const members = Object.entries(fields).map(([key, field]) => {
    const one = schemaOf(field.kind, schemas);
    const shapes = {
      single: one,
      optional: { oneOf: [one, { type: 'null' }] },
      repeated: { type: 'array', items: one },
    };
    return [field.name ?? snakeCase(key), shapes[field.label]];
  });
  schemas[name] = objectOf(Object.fromEntries(members));
  return ref(name);
}

const HEIGHT = { name: 'x-cosmos-block-height', in: 'header', description: 'A past height.', schema: STRING };

function pathOf({ path, route, request, response, readsState }: RestEndpoint, schemas: Schemas): [string, object] {
  const template = route.replace('=**', '');
  const parameters = parametersOf(request.fields).map(({ name, kind, isList }) => {
    const required = template.includes(`{${name}}`);
    const schema = isList ? { type: 'array', items: scalarOf(kind) } : scalarOf(kind);
    return { name, in: required ? 'path' : 'query', required, schema };
  });
  const headers = { [HEIGHT.name]: { description: 'The height of the state that was read.', schema: STRING } };
  const description = readsState ? 'Answered from proven state.' : 'Verified as its JSON-RPC method is.';
  const answered = { description, ...(readsState && { headers }), ...json(schemaOf(response, schemas)) };
  const operation = {
    operationId: path.slice(1),
    tags: [route.split('/')[2]],
    parameters: readsState ? [...parameters, HEIGHT] : parameters,
  };
  return [template, { get: { ...operation, responses: { 200: answered, default: FAILURE } } }];
}

function operation(summary: string, more: object = {}, content = json(OBJECT)): object {
  return { summary, ...more, responses: { 200: { description: summary, ...content }, default: FAILURE } };
}

const taking = (properties: Schemas): object => ({ requestBody: { required: true, ...json(objectOf(properties)) } });
const inQuery = (...names: string[]): object => ({
  parameters: names.map((name) => ({ name, in: 'query', schema: STRING })),
});
const plain = (type: string): object => ({ content: { [type]: { schema: STRING } } });
const asAdmin = (summary: string, more?: object): object => operation(summary, { security: [{ token: [] }], ...more });

const STRINGS = { type: 'array', items: STRING };
const WATCH = ['addresses', 'list', 'all', 'denoms', 'after_height'];

const OTHER_PATHS = {
  '/': {
    post: operation(
      'CometBFT’s JSON-RPC',
      taking({ id: {}, method: { enum: [...VERIFIED_METHODS.keys()] }, params: {} }),
    ),
  },
  '/cosmos/tx/v1beta1/txs': {
    post: operation(
      'Broadcast',
      taking({ tx_bytes: STRING, mode: { enum: ['BROADCAST_MODE_SYNC', 'BROADCAST_MODE_ASYNC'] } }),
    ),
  },
  '/cosmos/tx/v1beta1/simulate': { post: operation('A node’s simulation', taking({ tx_bytes: STRING })) },
  '/sextant/v1/balance_changes': {
    get: operation('Proven balance changes', inQuery(...WATCH), plain('text/event-stream')),
  },
  '/sextant/v1/transfers': {
    get: operation('Each credit and debit, in pages or as a stream', inQuery(...WATCH, 'limit', 'stream')),
  },
  '/sextant/v1/watch_lists': { get: asAdmin('List the watch lists') },
  '/sextant/v1/watch_lists/{name}': {
    parameters: [{ name: 'name', in: 'path', required: true, schema: STRING }],
    get: asAdmin('A list’s size, and whether it has an address', inQuery('address')),
    patch: asAdmin('Make or change a list', taking({ add: STRINGS, remove: STRINGS })),
    delete: asAdmin('Delete a list'),
  },
  '/sextant/v1/health': { get: operation('The newest verified block') },
  '/sextant/v1/nodes': {
    get: asAdmin('List the nodes'),
    put: asAdmin('Add, reweight or pardon a node', taking({ url: STRING, weight: { type: 'integer' } })),
    delete: asAdmin('Remove a node', inQuery('url')),
  },
  '/metrics': { get: operation('Prometheus metrics', {}, plain('text/plain')) },
};

export function openApi(version: string): object {
  const schemas: Schemas = {
    Status: objectOf({ code: { type: 'integer' }, message: STRING, details: { type: 'array' } }),
  };
  const paths = Object.fromEntries(REST_ENDPOINTS.map((endpoint) => pathOf(endpoint, schemas)));
  for (const [path, operations] of Object.entries(OTHER_PATHS)) paths[path] = { ...paths[path], ...operations };
  const securitySchemes = { token: { type: 'http', scheme: 'bearer' } };
  return {
    openapi: '3.1.0',
    info: { title: 'Sextant gateway', version },
    paths,
    components: { schemas, securitySchemes },
  };
}
