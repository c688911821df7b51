import * as v from 'valibot';
import { DenomSchema } from '../../chains/chain.ts';
import { decodeAddress } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import type { ChainState } from '../../state/index.ts';
import { asRequest, badRequest } from '../errors.ts';

type Fields = p.Message['fields'];
type MessageOf<F extends Fields> = ReturnType<typeof p.message<F>>;
export type Values = Record<string, unknown>;

/** One of the SDK's queries. Its gRPC path, its REST route and its OpenAPI entry all come from this. */
export interface Query {
  /** Such as `/cosmos.bank.v1beta1.Query/Balance`. */
  path: string;
  /** Such as `/cosmos/bank/v1beta1/balances/{address}`. A last `{name=**}` may hold slashes. */
  route: string | undefined;
  request: p.Message<Values>;
  response: p.Message<Values>;
  run(state: ChainState, request: Values, chainId: string): Promise<Values>;
}

type Declare = <Request extends Fields, Response extends Fields>(
  method: string,
  route: string | undefined,
  request: Request,
  response: Response,
  run: (
    state: ChainState,
    request: p.Infer<MessageOf<Request>>,
    chainId: string,
  ) => Promise<NoInfer<Parameters<MessageOf<Response>['encode']>[0]>>,
) => Query;

export const service =
  (name: string, base = name.replaceAll('.', '/')): Declare =>
  (method, route, request, response, run) =>
    ({
      path: `/${name}.Query/${method}`,
      route: route && `/${base}/${route}`,
      request: p.message(`${name}.Query${method}Request`, request),
      response: p.message(`${name}.Query${method}Response`, response),
      run,
    }) as unknown as Query;

/** A field that only some versions of a module have. Its JSON is left out unless the chain has stored a value. */
export const laterField = <T>(number: number, kind: p.Kind<T>): ReturnType<typeof p.optional<T, T>> =>
  p.optional(number, kind, { oneof: `later${number}` });

type TextField = ReturnType<typeof p.field<string, string>>;
type Rule = (text: string, prefix: string) => void;

const rules = new WeakMap<object, Rule>();
const addressFields = new WeakSet<object>();

function ruled(number: number, rule: Rule): TextField {
  const field = p.field(number, p.string);
  rules.set(field, rule);
  return field;
}

function address(number: number, role: 'account' | 'validator', need?: 'optional'): TextField {
  const field = ruled(number, (text, prefix) => {
    if (!text && need === 'optional') return;
    // Chains name their validators' prefixes freely, so those are only told apart from an account's.
    const isAccount = asRequest(() => decodeAddress(text)).prefix === prefix;
    if (isAccount !== (role === 'account')) throw badRequest(`That is no ${role} address of this chain.`);
  });
  if (role === 'account') addressFields.add(field);
  return field;
}

export const account = (number: number, need?: 'optional'): TextField => address(number, 'account', need);
export const validator = (number: number, need?: 'optional'): TextField => address(number, 'validator', need);

export function assertDenom(text: string): void {
  if (!v.is(DenomSchema, text)) throw badRequest('A denom is 3 to 128 characters and starts with a letter.');
}

export const denom = (number: number): TextField => ruled(number, assertDenom);

/** Refuses a bad request before any node is asked, and gives the account that it is about, if any. */
export function checkRequest({ request: { fields } }: Query, request: Values, prefix: string): string | undefined {
  let about: string | undefined;
  for (const [key, field] of Object.entries(fields)) {
    rules.get(field)?.(request[key] as string, prefix);
    if (addressFields.has(field)) about ||= request[key] as string;
  }
  return about;
}
