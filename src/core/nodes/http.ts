import { attempt, Unavailable } from '../fault.ts';
import { type Clock, fromMillis, SECOND } from '../time.ts';
import { JsonGauge } from './json.ts';
import type { Allowance } from './limits.ts';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Network {
  fetch: Fetch;
  clock: Clock;
}

export interface HttpReply {
  status: number;
  /** Undefined when the body is not JSON. */
  json: unknown;
  isWebPage: boolean;
  retryAfter: bigint | undefined;
}

async function readBody(response: Response, maxBytes: number): Promise<string> {
  const tooLarge = (): Unavailable =>
    new Unavailable('reply-too-large', `The node’s reply is larger than the limit of ${maxBytes / 2 ** 20} MiB.`, {
      values: { maxBytes },
    });
  if (Number(response.headers.get('content-length')) > maxBytes) throw tooLarge();
  const reader = response.body?.getReader();
  const [gauge, decoder] = [new JsonGauge(), new TextDecoder()];
  let [text, size] = ['', 0];
  // Bytes are counted after decompression, so a small compressed reply cannot get round the limit.
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > maxBytes) throw tooLarge();
    gauge.add(chunk.value);
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

/** `Retry-After` holds either seconds or a date. */
function retryAfterOf(response: Response, now: bigint): bigint | undefined {
  const header = response.headers.get('retry-after') ?? '';
  if (/^\d{1,12}$/.test(header)) return BigInt(header) * SECOND;
  const date = Date.parse(header);
  return Number.isNaN(date) ? undefined : fromMillis(date) - now;
}

async function receive(response: Response, clock: Clock, maxBytes: number): Promise<HttpReply> {
  if (response.type === 'opaqueredirect' || (response.status >= 300 && response.status < 400)) {
    throw new Unavailable('redirected', 'The node points to another address, which Sextant does not follow.');
  }
  const text = await readBody(response, maxBytes);
  return {
    status: response.status,
    json: attempt(() => JSON.parse(text)),
    isWebPage: text.trimStart().startsWith('<'),
    retryAfter: retryAfterOf(response, clock.now()),
  };
}

/**
 * One POST (with a body) or GET, with no cookies, referrer, cache or redirects, and bounded in time and size.
 * `onOverdue` is called if two fifths of the time pass before the reply begins.
 */
export async function exchange(
  network: Network,
  request: { url: string; body?: string },
  { maxBytes, timeout }: Allowance,
  onOverdue?: () => void,
): Promise<HttpReply> {
  const ended = new AbortController();
  const init: RequestInit = {
    ...(request.body && { method: 'POST', body: request.body, headers: { 'content-type': 'application/json' } }),
    credentials: 'omit',
    redirect: 'manual',
    referrerPolicy: 'no-referrer',
    cache: 'no-store',
    signal: ended.signal,
  };
  let hasBegun = false;
  const overdueAfter = (timeout * 2n) / 5n;
  const deadline = network.clock.sleep(overdueAfter, ended.signal).then(async () => {
    if (!hasBegun) onOverdue?.();
    await network.clock.sleep(timeout - overdueAfter, ended.signal);
    throw new Unavailable('timeout', `The node did not answer within ${timeout / SECOND} seconds.`, {
      values: { timeout },
    });
  });
  const send = async (): Promise<HttpReply> => {
    const { fetch, clock } = network;
    const response = await fetch(request.url, init);
    hasBegun = true;
    return receive(response, clock, maxBytes);
  };
  try {
    return await Promise.race([send(), deadline]);
  } catch (error) {
    if (error instanceof Unavailable) throw error;
    throw new Unavailable('unreachable', 'The node cannot be reached.', { cause: error });
  } finally {
    ended.abort();
  }
}
