import { hex } from '@scure/base';
import browser, { type Runtime } from 'webextension-polyfill';
import { problemOf } from '../../core/fault.ts';
import {
  BYTES_PREFIX,
  errorBody,
  joinFrame,
  MAX_OPEN_REQUESTS,
  overLimit,
  type PageReply,
  splitFrame,
  TOO_MANY,
} from '../../shared/page-wire.ts';
import { type PageCall, release } from '../approvals/queue.ts';
import { stayAwake } from '../awake.ts';
import { rateLimit } from './rate-limit.ts';
import { originOf } from './sender.ts';

/** A site may make this many requests at once, and this many a second after that. */
export const REQUEST_BURST = 500;
export const REQUESTS_PER_SECOND = 100;

const NO_SITE = 'Sextant answers only top-level pages on https or localhost';

type Answer = (body: string, call: PageCall) => Promise<unknown>;

/** What a site has open over all its tabs. The relay counts too, but a page that takes over its process can skip that. */
interface Load {
  count: number;
  length: number;
}

const loads = new Map<string, Load>();

const allows = rateLimit(REQUEST_BURST, REQUESTS_PER_SECOND);

function loadOf(origin: string): Load {
  const load = loads.get(origin) ?? { count: 0, length: 0 };
  loads.set(origin, load);
  return load;
}

function writeValue(_key: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return BYTES_PREFIX + hex.encode(value);
  return typeof value === 'bigint' ? value.toString() : value;
}

async function replyTo(body: string, call: PageCall, answer: Answer): Promise<string> {
  const load = loadOf(call.origin);
  const refusal = overLimit(body.length, load) ?? (allows(call.origin) ? undefined : TOO_MANY);
  if (refusal) return errorBody(refusal);
  load.count++;
  load.length += body.length;
  try {
    return JSON.stringify({ return: await stayAwake(answer(body, call)) } satisfies PageReply, writeValue);
  } catch (error) {
    return errorBody(problemOf(error).message);
  } finally {
    load.count--;
    load.length -= body.length;
  }
}

/** Serves one page for as long as it lives. */
export function servePort(port: Runtime.Port, answer: Answer): void {
  const origin = originOf(port.sender);
  const gone = new AbortController();
  /** Calls whose replies the relay has not yet confirmed. */
  const open = new Set<string>();
  // The tab is part of a call's id, so no other tab can name it.
  const callIdOf = (id: string): string => `${port.sender?.tab?.id}:${id}`;

  port.onMessage.addListener(async (frame: unknown) => {
    const [id, body] = splitFrame(frame);
    const callId = callIdOf(id);
    if (!body) {
      if (open.delete(callId)) await release([callId]);
      return;
    }
    if (open.has(callId)) return;
    // A relay never has more than its limit open. Whatever does is no relay.
    if (open.size >= 2 * MAX_OPEN_REQUESTS) return void end();
    open.add(callId);
    const reply = origin
      ? await replyTo(body, { id: callId, origin, signal: gone.signal }, answer)
      : errorBody(NO_SITE);
    if (!gone.signal.aborted) port.postMessage(joinFrame(id, reply));
  });

  function end(): Promise<void> {
    // A page that enters the back/forward cache leaves an error behind, which the browser logs unless it is read.
    void browser.runtime.lastError;
    port.disconnect();
    gone.abort();
    return release([...open]);
  }
  port.onDisconnect.addListener(end);
}
