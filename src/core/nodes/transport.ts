import { type FailureCode, hasCode, Unavailable } from '../fault.ts';
import { type Answer, answersIn, asksForPause, errorWords, faultOfReply, RpcError } from './answers.ts';
import type { Health } from './health.ts';
import { exchange, type HttpReply, type Network } from './http.ts';
import {
  BULKY_REPLY,
  FORM_MEMORY,
  MAX_BATCH,
  MAX_COSTLY_IN_FLIGHT,
  MAX_REQUESTS_IN_FLIGHT,
  ORDINARY_REPLY,
} from './limits.ts';
import type { CallKind } from './types.ts';
import { uriOf } from './uri.ts';

const BULKY_METHODS = new Set(['block', 'block_by_hash', 'block_results', 'block_search', 'tx', 'tx_search']);
/** A full batch of these stays under CometBFT's limit of 1,000,000 bytes for a request. */
const MAX_BATCHED_CALL_LENGTH = 50_000;
/** What proxies answer when it is the form of a request that they object to. */
const FORM_REFUSED = new Set([400, 403, 404, 405, 413, 415, 501]);
/** These say nothing of how the next call will fare. */
const OF_ONE_CALL: FailureCode[] = ['bad-call', 'call-too-large', 'reply-too-large'];
/** A well node gives these too, when it is asked for too much. */
const OVER_LIMIT: FailureCode[] = ['timeout', 'reply-too-large'];

interface Call {
  id: number;
  method: string;
  params: Record<string, unknown>;
  json: string;
  alone: boolean;
  kind: CallKind;
  resolve(result: unknown): void;
  reject(fault: Unavailable): void;
}

/** Calls that wait for the same few connections. */
interface Lane {
  queue: Call[];
  inFlight: number;
  readonly room: number;
}

const rateLimited = (): Unavailable => new Unavailable('rate-limited', 'The node asks for fewer requests.');
const tooCostly = (cause: Unavailable): Unavailable =>
  new Unavailable('too-costly', `${cause.message} The request may ask too much of it.`, { cause });

/**
 * Carries calls to one node in the best form that it accepts: batches, then smaller batches, then single POSTs, then
 * GETs. The form is learnt from the node's refusals, and no call is lost to one.
 */
export class Transport {
  readonly #ordinary: Lane = { queue: [], inFlight: 0, room: MAX_REQUESTS_IN_FLIGHT };
  readonly #costly: Lane = { queue: [], inFlight: 0, room: MAX_COSTLY_IN_FLIGHT };
  #nextId = 1;
  #flushDue = false;
  #batchLimit = MAX_BATCH;
  #byUri = false;
  /** A plainer form is tried with one request first, so that a node that refuses everything is not flooded. */
  #onTrial = false;
  #learntAt = 0n;

  constructor(
    private readonly url: string,
    private readonly network: Network,
    private readonly health: Health,
  ) {}

  call(method: string, params: Record<string, unknown>, kind: CallKind = 'ordinary'): Promise<unknown> {
    const id = this.#nextId++;
    const json = JSON.stringify({ jsonrpc: '2.0', id, method, params });
    const alone =
      kind !== 'ordinary' ||
      BULKY_METHODS.has(method) ||
      method.startsWith('broadcast') ||
      json.length > MAX_BATCHED_CALL_LENGTH;
    const result = new Promise((resolve, reject) => {
      this.#laneOf(kind).queue.push({ id, method, params, json, alone, kind, resolve, reject });
    });
    if (!this.#flushDue) {
      this.#flushDue = true;
      // A turn of the event loop gathers the calls that belong together.
      void this.network.clock.sleep(0n).then(() => {
        this.#flushDue = false;
        this.#flush();
      });
    }
    return result;
  }

  #laneOf(kind: CallKind): Lane {
    return kind === 'costly' ? this.#costly : this.#ordinary;
  }

  #flush(): void {
    if (this.network.clock.now() - this.#learntAt > FORM_MEMORY) this.#forgetForm();
    for (const lane of [this.#ordinary, this.#costly]) {
      if (this.health.throttleLeft > 0n) this.#reject(lane.queue.splice(0), rateLimited());
      while (lane.queue.length > 0 && lane.inFlight < (this.#onTrial ? 1 : lane.room)) {
        lane.inFlight++;
        void this.#deliver(this.#takeBatch(lane)).finally(() => {
          lane.inFlight--;
          this.#flush();
        });
      }
    }
  }

  #takeBatch({ queue }: Lane): [Call, ...Call[]] {
    const batch: [Call, ...Call[]] = [queue.shift() as Call];
    while (!batch[0].alone && !this.#byUri && batch.length < this.#batchLimit) {
      const next = queue.findIndex(({ alone }) => !alone);
      if (next < 0) break;
      batch.push(...queue.splice(next, 1));
    }
    return batch;
  }

  async #deliver(calls: [Call, ...Call[]]): Promise<void> {
    const [first] = calls;
    const isTimed = first.kind === 'ordinary';
    const [byUri, sentAt] = [this.#byUri, this.network.clock.now()];
    try {
      const sending = this.#send(calls, byUri);
      const reply = await (isTimed ? this.health.watch(sending) : sending);
      if (asksForPause(reply)) return this.#throttle(calls, reply);
      const answered = calls.length > 1 ? this.#settleBatch(calls, reply) : this.#settleOne(first, reply, byUri);
      if (!answered) return;
      this.#onTrial = false;
      if (isTimed) this.health.answered(sentAt);
    } catch (error) {
      this.#fail(calls, error instanceof Unavailable ? error : new Unavailable('bad-call', 'The call is malformed.'));
    }
  }

  #send(calls: [Call, ...Call[]], byUri: boolean): Promise<HttpReply> {
    const [{ method, params, json }] = calls;
    const body = calls.length > 1 ? `[${calls.map((call) => call.json).join()}]` : json;
    const request = byUri ? { url: uriOf(this.url, method, params) } : { url: this.url, body };
    return exchange(this.network, request, BULKY_METHODS.has(method) ? BULKY_REPLY : ORDINARY_REPLY);
  }

  #settleOne(call: Call, reply: HttpReply, byUri: boolean): boolean {
    const [answer] = answersIn(reply.json, 1);
    if (answer && reply.status !== 405) {
      this.#settle(call, answer);
      return true;
    }
    if (reply.status === 413) throw new Unavailable('call-too-large', 'The node does not take a request of this size.');
    // A firewall may object to a hint as such, which says nothing about POST.
    if (byUri || call.kind === 'hint' || !FORM_REFUSED.has(reply.status)) throw faultOfReply(reply);
    this.#onTrial ||= !this.#byUri;
    this.#byUri = true;
    this.#retry([call]);
    return false;
  }

  #settleBatch(calls: Call[], reply: HttpReply): boolean {
    const answers = answersIn(reply.json, calls.length);
    const usable = answers.filter((answer) => !/batch/i.test(errorWords(answer)));
    const left = calls.filter((call) => {
      const answer = usable.find(({ id }) => id === call.id);
      if (answer) this.#settle(call, answer);
      return !answer;
    });
    if (left.length === 0) return true;

    const words = answers.map(errorWords).join(' ');
    if (answers.length === 0 && !FORM_REFUSED.has(reply.status)) throw faultOfReply(reply);
    const served = calls.length - left.length;
    const stated = Number(/maximum \((\d+)\)/.exec(words)?.[1]);
    const guess = answers.length > 0 ? Math.floor(calls.length / 2) : 1;
    const limit = served || (stated >= 1 && stated < calls.length ? stated : guess);
    this.#onTrial ||= answers.length === 0 && limit < this.#batchLimit;
    this.#batchLimit = Math.min(this.#batchLimit, limit);
    this.#retry(left);
    return served > 0;
  }

  #settle(call: Call, answer: Answer): void {
    if ('result' in answer) call.resolve(answer.result);
    else this.#reject([call], new RpcError(answer.error));
  }

  #throttle(calls: Call[], { retryAfter }: HttpReply): void {
    const fault = rateLimited();
    this.health.throttled(fault, retryAfter);
    this.#reject(calls, fault);
  }

  #fail(calls: [Call, ...Call[]], fault: Unavailable): void {
    const [{ kind }] = calls;
    if (fault.code === 'reply-too-large' && calls.length > 1) {
      // Each of them may be within the limit by itself.
      this.#onTrial = true;
      this.#retry(calls.map((call) => ({ ...call, alone: true })));
      return;
    }
    const isOwn = kind === 'hint' || hasCode(fault, ...OF_ONE_CALL);
    // The plainer form did no better, so the form was not the trouble.
    if (!isOwn && this.#onTrial) this.#forgetForm();
    if (!isOwn && kind === 'ordinary') this.health.failed(fault, { endsOnAnswer: true });
    // Those that wait in its lane would meet the same end, one time limit after another.
    const waiting = isOwn ? [] : this.#laneOf(kind).queue.splice(0);
    this.#reject([...calls, ...waiting], kind === 'costly' && hasCode(fault, ...OVER_LIMIT) ? tooCostly(fault) : fault);
  }

  #retry(calls: Call[]): void {
    this.#learntAt = this.network.clock.now();
    for (const call of calls.toReversed()) this.#laneOf(call.kind).queue.unshift(call);
  }

  #forgetForm(): void {
    [this.#batchLimit, this.#byUri, this.#onTrial] = [MAX_BATCH, false, false];
  }

  #reject(calls: Call[], fault: Unavailable): void {
    fault.node = this.url;
    for (const call of calls) call.reject(fault);
  }
}
