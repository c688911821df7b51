// The commands of Ledger's Cosmos app, one function each.

import { concat, EMPTY, fromUtf8 } from '../../bytes.ts';
import { compactOfDer, isPublicKey } from '../../keys/public-key.ts';
import { stepsOf } from '../keys.ts';
import { garbled, uint16At } from './framing.ts';
import { asciiOf, refusalOf } from './refusals.ts';

/** Sends one APDU, and gives the reply with its status. If it `asksUser`, the reply may take any time. */
export type Exchange = (apdu: Uint8Array, asksUser: boolean) => Promise<Uint8Array>;

type Header = [cla: number, instruction: number, p1: number];

const COSMOS = 0x55;
const HEADERS = {
  openApp: [0xb0, 1, 0],
  version: [COSMOS, 0, 0],
  address: [COSMOS, 4, 0],
  showAddress: [COSMOS, 4, 1],
  signStart: [COSMOS, 2, 0],
  signMore: [COSMOS, 2, 1],
  signLast: [COSMOS, 2, 2],
} satisfies Record<string, Header>;
const SUCCESS = 0x9000;
const CHUNK_BYTES = 250;
const KEY_BYTES = 33;

/** The data of a reply, or its refusal as a `Fault`. */
export function dataOf(reply: Uint8Array, asksUser: boolean): Uint8Array {
  if (reply.length < 2) throw garbled();
  const [data, status] = [reply.subarray(0, -2), uint16At(reply, reply.length - 2)];
  if (status !== SUCCESS) throw refusalOf(status, data, asksUser);
  return data;
}

const apduOf = (header: Header, data = EMPTY): Uint8Array => concat(Uint8Array.of(...header, 0, data.length), data);

async function send(exchange: Exchange, header: Header, data?: Uint8Array): Promise<Uint8Array> {
  const asksUser = header === HEADERS.showAddress || header === HEADERS.signLast;
  return dataOf(await exchange(apduOf(header, data), asksUser), asksUser);
}

const pathBytes = (path: string): Uint8Array =>
  Uint8Array.from(stepsOf(path).flatMap((step) => [step, step >>> 8, step >>> 16, step >>> 24]));

const prefixBytes = (prefix: string): Uint8Array => Uint8Array.of(prefix.length, ...fromUtf8(prefix));

/** Any app answers this, and so does the dashboard, as `BOLOS`. */
export async function openAppName(exchange: Exchange): Promise<string> {
  const data = await send(exchange, HEADERS.openApp);
  const [format, length = Infinity] = data;
  if (format !== 1 || data.length < 2 + length) throw garbled();
  return asciiOf(data.subarray(2, 2 + length));
}

export async function appVersion(exchange: Exchange): Promise<[major: number, minor: number, patch: number]> {
  const [, major = 0, minor = 0, patch] = await send(exchange, HEADERS.version);
  if (patch === undefined) throw garbled();
  return [major, minor, patch];
}

export async function readAddress(
  exchange: Exchange,
  path: string,
  prefix: string,
  { show = false } = {},
): Promise<{ publicKey: Uint8Array; address: string }> {
  const header = show ? HEADERS.showAddress : HEADERS.address;
  const data = await send(exchange, header, concat(prefixBytes(prefix), pathBytes(path)));
  const publicKey = data.slice(0, KEY_BYTES);
  if (!isPublicKey(publicKey)) throw garbled();
  return { publicKey, address: asciiOf(data.subarray(KEY_BYTES)) };
}

/** Uploads amino JSON, and gives `r‖s` with a low `s` once the user approves. */
export async function signDocument(
  exchange: Exchange,
  path: string,
  prefix: string | undefined,
  document: Uint8Array,
): Promise<Uint8Array> {
  await send(exchange, HEADERS.signStart, concat(pathBytes(path), prefix ? prefixBytes(prefix) : EMPTY));
  let rest = document;
  for (; rest.length > CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) {
    await send(exchange, HEADERS.signMore, rest.subarray(0, CHUNK_BYTES));
  }
  const signature = compactOfDer(await send(exchange, HEADERS.signLast, rest));
  if (!signature) throw garbled();
  return signature;
}

/** Ends an upload that was left half way. The app refuses the unfinished document, which is what is wanted. */
export async function clearUpload(exchange: Exchange): Promise<void> {
  await exchange(apduOf(HEADERS.signLast), false);
}
