import {
  BYTES_PREFIX,
  errorBody,
  joinFrame,
  MAX_REQUEST_LENGTH,
  type PageReply,
  REPLY_EVENT,
  REQUEST_EVENT,
  splitFrame,
  TOO_LARGE,
} from '../shared/page-wire.ts';

const waiting = new Map<string, (body: string) => void>();
let sent = 0;

function hear(event: Event): void {
  const [id, body] = splitFrame((event as CustomEvent).detail);
  waiting.get(id)?.(body);
  waiting.delete(id);
}

function writeValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // Read from the holder, since a Node buffer has been through its own `toJSON` by now.
  const original = this[key];
  if (!ArrayBuffer.isView(original)) return typeof value === 'bigint' ? value.toString() : value;
  if (original.byteLength * 2 > MAX_REQUEST_LENGTH) throw new Error(TOO_LARGE);
  const bytes = new Uint8Array(original.buffer, original.byteOffset, original.byteLength);
  return BYTES_PREFIX + Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function readBytes(_key: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(BYTES_PREFIX)) return value;
  return Uint8Array.from(value.slice(BYTES_PREFIX.length).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** The JSON of the wallet's reply. It never rejects. */
export function exchange(method: unknown, args: unknown): Promise<string> {
  // Libraries take a slow ping for no wallet at all, and waking the background can take longer than they wait.
  if (method === 'ping') return Promise.resolve('{}');
  return new Promise<string>((resolve) => {
    const id = `${++sent}`;
    const detail = joinFrame(id, JSON.stringify({ method, args }, writeValue));
    waiting.set(id, resolve);
    // Adding a listener again does nothing, unless `document.open` has removed it.
    addEventListener(REPLY_EVENT, hear);
    dispatchEvent(new CustomEvent(REQUEST_EVENT, { detail }));
  }).catch((error: Error) => errorBody(error.message));
}

async function resultOf<T>(body: Promise<string>, reviver?: typeof readBytes): Promise<T> {
  const reply: PageReply = JSON.parse(await body, reviver);
  if ('error' in reply) throw new Error(reply.error);
  return reply.return as T;
}

export const call = <T>(method: string, ...args: unknown[]): Promise<T> => resultOf(exchange(method, args));

/** For results that hold bytes. The others are left alone, so that no memo is ever taken for bytes. */
export const callForBytes = <T>(method: string, ...args: unknown[]): Promise<T> =>
  resultOf(exchange(method, args), readBytes);
