import { max } from '../bigint.ts';
import { type FailureCode, hasCode, Unavailable } from '../fault.ts';
import { type Answer, answersIn, asksForPause, errorWords, faultOfReply, isLost, RpcError } from './answers.ts';
import type { Health } from './health.ts';
import { exchange, type HttpReply, type Network } from './http.ts';
import { type Batch, type Call, Lane } from './lane.ts';
import {
  BULKY_REPLY,
  FORM_MEMORY,
  MAX_BATCH,
  MAX_COSTLY_IN_FLIGHT,
  MAX_REQUESTS_IN_FLIGHT,
  ORDINARY_REPLY,
  REPEATS,
} from './limits.ts';
import type { Departure } from './pace.ts';
import type { CallKind } from './types.ts';
import { uriOf } from './uri.ts';

const SEARCHES = new Set(['block_search', 'tx_search']);
const BULKY_METHODS = new Set(['block', 'block_by_hash', 'block_results', 'tx', ...SEARCHES]);
/** A full batch of these stays under CometBFT's limit of 1,000,000 bytes for a request. */
const MAX_BATCHED_CALL_LENGTH = 50_000;
/** What proxies answer when it is the form of a request that they object to. */
const FORM_REFUSED = new Set([400, 403, 404, 405, 413, 415, 501]);
/** These say nothing of how the next call will fare. */
const OF_ONE_CALL: FailureCode[] = ['bad-call', 'call-too-large', 'reply-too-large'];
/** A well node gives these too, when it is asked for too much. */
const OVER_LIMIT: FailureCode[] = ['timeout', 'reply-too-large'];

const rateLimited = (): Unavailable => new Unavailable('rate-limited', 'The node asks for fewer requests.');
const tooCostly = (cause: Unavailable): Unavailable =>
  new Unavailable('too-costly', `${cause.message} The request may ask too much of it.`, { cause });

const mostRepeats = (calls: Call[], reason: keyof Call['repeats']): number =>
  Math.max(...calls.map(({ repeats }) => repeats[reason]));

/**
 * Carries calls to one node, at the pace and in the best form that it accepts: batches, then smaller batches, then
 * single POSTs, then GETs. Both are learnt from its refusals. A call that is refused so, or lost, is sent again.
 */
export class Transport {
  readonly #ordinary = new Lane(MAX_REQUESTS_IN_FLIGHT);
  readonly #costly = new Lane(MAX_COSTLY_IN_FLIGHT);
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

  call(method: string, params: Call['params'], kind: CallKind = 'ordinary', onDoubt?: () => void): Promise<unknown> {
    const id = this.#nextId++;
    const json = JSON.stringify({ jsonrpc: '2.0', id, method, params });
    const alone =
      kind !== 'ordinary' ||
      BULKY_METHODS.has(method) ||
      method.startsWith('broadcast') ||
      json.length > MAX_BATCHED_CALL_LENGTH;
    const lane = this.#laneOf(kind);
    const state = { turn: lane.nextTurn(), repeats: { lost: 0, overdue: 0, refused: 0 }, byUri: false, settled: false };
    return new Promise((resolve, reject) => {
      const call = { id, method, params, json, alone, kind, onDoubt, resolve, reject, ...state };
      if (SEARCHES.has(method) && this.health.searches.throttleLeft > 0n)
        return this.#refuseSearch(call, rateLimited());
      lane.add(call);
      // A turn of the event loop gathers the calls that belong together.
      this.#flushAfter(0n);
    });
  }

  #laneOf(kind: CallKind): Lane {
    return kind === 'costly' ? this.#costly : this.#ordinary;
  }

  #flushAfter(delay: bigint): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    void this.network.clock.sleep(delay).then(() => {
      this.#flushDue = false;
      this.#flush();
    });
  }

  #flush(): void {
    const { pace } = this.health;
    if (this.network.clock.now() - this.#learntAt > FORM_MEMORY) this.#forgetForm();
    // The costly lane is short, and would otherwise wait for a whole list where requests are paced.
    for (const lane of [this.#costly, this.#ordinary]) {
      lane.tidy();
      if (this.health.throttleLeft > 0n) this.#reject(lane.takeAll(), rateLimited());
      while (lane.length > 0 && lane.inFlight < (this.#onTrial ? 1 : lane.room)) {
        const { delay } = pace;
        if (delay > 0n) {
          this.#flushAfter(delay);
          break;
        }
        lane.inFlight++;
        void this.#deliver(lane.take(this.#byUri ? 1 : this.#batchLimit)).finally(() => {
          lane.inFlight--;
          this.#flush();
        });
      }
    }
    pace.waiting = this.#ordinary.length + this.#costly.length;
  }

  async #deliver(calls: Batch): Promise<void> {
    const [first] = calls;
    const isTimed = first.kind === 'ordinary';
    const [byUri, departure] = [this.#byUri || first.byUri, this.health.pace.depart()];
    try {
      const sending = this.#send(calls, byUri);
      const reply = await (isTimed ? this.health.watch(sending) : sending);
      if (asksForPause(reply, this.health.answeredJustNow)) return this.#throttle(calls, reply, departure);
      const answered = calls.length > 1 ? this.#settleBatch(calls, reply) : this.#settleOne(first, reply, byUri);
      if (!answered) return;
      this.#onTrial = false;
      if (isTimed) this.health.answered(departure.at);
    } catch (error) {
      this.#fail(calls, error instanceof Unavailable ? error : new Unavailable('bad-call', 'The call is malformed.'));
    }
  }

  #send(calls: Batch, byUri: boolean): Promise<HttpReply> {
    const [{ method, params, json }] = calls;
    const body = calls.length > 1 ? `[${calls.map((call) => call.json).join()}]` : json;
    const request = byUri ? { url: uriOf(this.url, method, params) } : { url: this.url, body };
    const allowance = BULKY_METHODS.has(method) ? BULKY_REPLY : ORDINARY_REPLY;
    return exchange(this.network, request, allowance, () => this.#sendCopy(calls));
  }

  /** A request can be lost without a sign. The first answer counts, and the first request's time limit stands. */
  #sendCopy(calls: Batch): void {
    if (this.health.isSilent || mostRepeats(calls, 'overdue') >= REPEATS.copies) return;
    for (const call of calls) call.onDoubt?.();
    this.#repeat(calls, 'overdue');
    this.#flush();
  }

  #settleOne(call: Call, reply: HttpReply, byUri: boolean): boolean {
    const [answer] = answersIn(reply.json, 1);
    if (answer && reply.status !== 405) {
      this.#settle(call, answer);
      return true;
    }
    if (reply.status === 413) throw new Unavailable('call-too-large', 'The node does not take a request of this size.');
    // A firewall may object to a hint or a search as such, which says nothing about POST.
    if (byUri || call.kind === 'hint' || !FORM_REFUSED.has(reply.status)) throw faultOfReply(reply);
    if (SEARCHES.has(call.method)) call.byUri = true;
    else {
      this.#onTrial ||= !this.#byUri;
      this.#byUri = true;
    }
    this.#reform([call]);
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
    const takesNone = answers.length === 0 || /not (supported|allowed)|unsupported|disabled/i.test(words);
    const guess = takesNone ? 1 : Math.floor(calls.length / 2);
    const limit = served || (stated >= 1 && stated < calls.length ? stated : guess);
    this.#onTrial ||= answers.length === 0 && limit < this.#batchLimit;
    this.#batchLimit = Math.min(this.#batchLimit, limit);
    this.#reform(left);
    return served > 0;
  }

  #settle(call: Call, answer: Answer): void {
    const isSearch = SEARCHES.has(call.method);
    if ('result' in answer) {
      if (isSearch) this.health.searches.succeeded();
      call.settled = true;
      call.resolve(answer.result);
    } else if (isSearch) this.#refuseSearch(call, new RpcError(answer.error));
    else this.#reject([call], new RpcError(answer.error));
  }

  #throttle(calls: Batch, { retryAfter }: HttpReply, departure: Departure): void {
    const { pace } = this.health;
    const refusals = mostRepeats(calls, 'refused');
    const ours = REPEATS.afterRefusal[refusals];
    if (ours !== undefined && (retryAfter ?? 0n) <= REPEATS.longestPause) {
      pace.slowDown(departure);
      pace.pause(max(ours, retryAfter ?? 0n));
      if (refusals > 0) this.health.refusedAgain();
      if (refusals > 0 && calls.length > 1) {
        // Some count each call of a batch, and a full one would then never pass.
        this.#batchLimit = Math.min(this.#batchLimit, Math.ceil(calls.length / 2));
        this.#learntAt = this.network.clock.now();
      }
      this.#repeat(calls, 'refused');
      return;
    }
    const fault = rateLimited();
    // If the limit is on more than searches, the next call will find that out.
    const isSearch = SEARCHES.has(calls[0].method);
    (isSearch ? this.health.searches : this.health).throttled(fault, retryAfter);
    if (isSearch) this.#refuseSearch(calls[0], fault);
    else this.#reject(calls, fault);
  }

  #fail(calls: Batch, fault: Unavailable): void {
    const [first] = calls;
    const { kind } = first;
    if (calls.every(({ settled }) => settled)) return;
    if (fault.code === 'reply-too-large' && calls.length > 1) {
      // Each of them may be within the limit by itself.
      this.#onTrial = true;
      for (const call of calls) call.alone = true;
      this.#reform(calls);
      return;
    }
    // A node that was silent already is taken to have heard nothing, or it would keep a doubt alive for ever.
    if (!this.health.isSilent) for (const call of calls) call.onDoubt?.();
    const delay = REPEATS.afterLoss[mostRepeats(calls, 'lost')];
    if (delay !== undefined && isLost(fault) && !this.health.isSilent) {
      this.health.pace.pause(delay);
      this.#repeat(calls, 'lost');
      return;
    }
    const isRefusal = !hasCode(fault, 'unreachable', ...OVER_LIMIT);
    if (SEARCHES.has(first.method) && isRefusal) {
      this.#refuseSearch(first, fault);
      return;
    }

    // One block's results can be too much for a well node, as at the end of an epoch on Osmosis.
    const isHugeBlock = first.method === 'block_results' && hasCode(fault, ...OVER_LIMIT);
    const isOwn = kind === 'hint' || isHugeBlock || hasCode(fault, ...OF_ONE_CALL);
    // The plainer form did no better, so the form was not the trouble.
    if (!isOwn && this.#onTrial) this.#forgetForm();
    if (!isOwn && kind === 'ordinary') this.health.failed(fault, { endsOnAnswer: true });
    // Those that wait in its lane would meet the same end, one time limit after another.
    const waiting = isOwn ? [] : this.#laneOf(kind).takeAll();
    const isTooCostly = isHugeBlock || (kind === 'costly' && hasCode(fault, ...OVER_LIMIT));
    this.#reject([...calls, ...waiting], isTooCostly ? tooCostly(fault) : fault);
  }

  #refuseSearch(call: Call, fault: Unavailable): void {
    this.health.searchRefused(fault);
    this.#reject([call], fault);
  }

  #repeat(calls: Call[], reason: keyof Call['repeats']): void {
    for (const call of calls) {
      call.repeats[reason]++;
      this.#laneOf(call.kind).add(call);
    }
  }

  /** Sends calls again in the form that has just been learnt. */
  #reform(calls: Call[]): void {
    this.#learntAt = this.network.clock.now();
    for (const call of calls) this.#laneOf(call.kind).add(call);
  }

  #forgetForm(): void {
    [this.#batchLimit, this.#byUri, this.#onTrial] = [MAX_BATCH, false, false];
  }

  #reject(calls: Call[], fault: Unavailable): void {
    fault.node = this.url;
    for (const call of calls) {
      call.settled = true;
      call.reject(fault);
    }
  }
}
