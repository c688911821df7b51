import { toBase64 } from '../../bytes.ts';
import type { Basis } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import type { Gateway } from '../index.ts';
import type { Query, Values } from '../queries/query.ts';
import { jobFor } from '../rpc/index.ts';
import type { Upstream } from '../upstream.ts';

export interface Reply<Response = Values> {
  response: Response;
  height?: bigint;
  /** Left out where part of the reply is proven and part is not. */
  basis?: Basis['kind'];
}

interface Traits {
  /** It fetches whole blocks or their results. */
  bulky?: boolean;
  /** Each request has an effect of its own. */
  writes?: boolean;
  /** It lists others' transactions, so JSON must not fail on one that Sextant cannot read. */
  lists?: boolean;
}

/** A gRPC method. With a `route`, REST serves it by GET. */
export interface Endpoint extends Omit<Query, 'run'>, Traits {
  /** It reads the state at the height that a caller pins. */
  readsState?: boolean;
  answer(upstream: Upstream, request: Values, height?: bigint): Promise<Reply>;
}

type Fields = p.Message['fields'];
type MessageOf<F extends Fields> = ReturnType<typeof p.message<F>>;

type Declare = <Request extends Fields, Response extends Fields>(
  method: string,
  route: string | undefined,
  request: Request,
  response: Response,
  answer: (
    upstream: Upstream,
    request: p.Infer<MessageOf<Request>>,
  ) => Promise<Reply<NoInfer<Parameters<MessageOf<Response>['encode']>[0]>>>,
  traits?: Traits,
) => Endpoint;

/** For the SDK's services that are named `Service`, and read no module's state. */
export const serviceIn =
  (name: string): Declare =>
  (method, route, request, response, answer, traits) =>
    ({
      path: `/${name}.Service/${method}`,
      route: route && `/${name.replaceAll('.', '/')}/${route}`,
      request: p.message(`${name}.${method}Request`, request),
      response: p.message(`${name}.${method}Response`, response),
      answer,
      ...traits,
    }) as unknown as Endpoint;

/** A JSON-RPC method's result, as part of the job under way. */
export const ask = (upstream: Upstream, name: string, params: Record<string, unknown> = {}): Promise<unknown> =>
  jobFor(name, params, upstream.client.trustNode).work(upstream);

export function answerEndpoint(
  gateway: Gateway,
  { path, request: type, answer, bulky, writes, readsState }: Endpoint,
  request: Values,
  height: bigint | undefined,
  signal: AbortSignal,
): Promise<Reply> {
  const work = (upstream: Upstream): Promise<Reply> => answer(upstream, request, height);
  if (writes) return gateway.run({ work });
  const pinned = readsState ? height !== undefined : Boolean(request.height);
  return gateway.run({ key: `${path} ${height} ${toBase64(type.encode(request))}`, pinned, bulky, work }, signal);
}
