import * as v from 'valibot';
import { Unavailable, valuesOf } from '../fault.ts';
import { revealInvisible } from '../text.ts';
import type { HttpReply } from './http.ts';
import { MAX_BATCH } from './limits.ts';

const MAX_QUOTED_LENGTH = 300;
const MAX_DETAIL_LENGTH = 4096;

const detail = v.fallback(
  v.pipe(
    v.string(),
    v.transform((text) => text.slice(0, MAX_DETAIL_LENGTH)),
  ),
  '',
);
const ErrorSchema = v.object({ code: v.number(), message: detail, data: detail });
const AnswerSchema = v.union([
  v.object({ id: v.optional(v.unknown()), error: ErrorSchema }),
  v.object({ id: v.optional(v.unknown()), result: v.unknown() }),
]);

export type Answer = v.InferOutput<typeof AnswerSchema>;
type ErrorBody = v.InferOutput<typeof ErrorSchema>;

/** Nearly every error has code -32603, so only its words tell the cause. */
const CAUSES: [code: 'height-ahead' | 'pruned' | 'no-index', words: RegExp, sentence: string][] = [
  [
    'height-ahead',
    /must be less than or equal to the current|can't be greater than max height/,
    'The node has not reached that block yet.',
  ],
  [
    'pruned',
    /is not available, lowest height is|could not find (validator set|results) for height|not persisting/,
    'The node no longer keeps that block.',
  ],
  ['no-index', /indexing is disabled/, 'The node keeps no index of transactions.'],
];

/** An error that the node itself gave as its answer. */
export class RpcError extends Unavailable {
  constructor(readonly body: ErrorBody) {
    const words = `${body.message} ${body.data}`;
    const [code, , sentence] = CAUSES.find(([, pattern]) => pattern.test(words)) ?? [];
    const quoted = revealInvisible((body.data || body.message).slice(0, MAX_QUOTED_LENGTH));
    super(code ?? 'rpc-error', sentence ?? `The node answered with an error: “${quoted}”`);
  }
}

/** The JSON-RPC answers in a reply, which holds one or a list. No more are read than were asked for. */
export function answersIn(json: unknown, asked: number): Answer[] {
  return (Array.isArray(json) ? json.slice(0, asked) : [json]).flatMap((item) => {
    const parsed = v.safeParse(AnswerSchema, item);
    return parsed.success ? [parsed.output] : [];
  });
}

export const errorWords = (answer: Answer): string =>
  'error' in answer ? `${answer.error.message} ${answer.error.data}` : '';

/** The details of CometBFT's own errors can quote the call, whose author must not be able to put a pause in them. */
const QUOTING_CODES = [-32602, -32603];

function saysPause(answer: Answer): boolean {
  if (!('error' in answer)) return false;
  const { code, message } = answer.error;
  const words = QUOTING_CODES.includes(code) ? message : errorWords(answer);
  return /rate.?limit|too many requests\b(?!.*batch)/i.test(words);
}

/** Some proxies say so in a JSON-RPC error, under HTTP 200. nginx says so with 503, while the node is plainly up. */
export function asksForPause({ status, json }: HttpReply, isUp: boolean): boolean {
  const answers = answersIn(json, MAX_BATCH);
  return status === 429 || (status === 503 && isUp && answers.length === 0) || answers.some(saysPause);
}

/** Whether the connection broke, or a proxy says that its own to the node did. */
export function isLost(fault: Unavailable): boolean {
  const { status = 0 } = valuesOf(fault, 'http-error') ?? valuesOf(fault, 'html-reply') ?? {};
  return fault.code === 'unreachable' || status === 408 || status >= 502;
}

/** Why a reply that holds no answer is of no use. */
export function faultOfReply({ status, isWebPage }: HttpReply): Unavailable {
  if (isWebPage)
    return new Unavailable('html-reply', `The node sent a web page instead of an answer (HTTP ${status}).`, {
      values: { status },
    });
  if (status !== 200)
    return new Unavailable('http-error', `The node answered with HTTP status ${status}.`, { values: { status } });
  return new Unavailable('malformed-reply', 'The node’s reply is not JSON-RPC. Is this its RPC address?');
}
