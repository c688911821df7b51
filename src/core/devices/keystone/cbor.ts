// The part of CBOR (RFC 8949) that Keystone's messages use.

import { concat, fromUtf8, toUtf8 } from '../../bytes.ts';
import { attempt, Fault } from '../../fault.ts';

export class Tagged {
  constructor(
    readonly tag: number,
    readonly value: Cbor,
  ) {}
}

/** Numbers are whole, and from 0 to 2^32 − 1. So are the keys of a map. */
export type Cbor = number | boolean | string | Uint8Array | Tagged | Cbor[] | { [key: number]: Cbor };

const MAJOR = { number: 0, bytes: 2, text: 3, array: 4, map: 5, tag: 6, simple: 7 };
const [FALSE, TRUE] = [20, 21];
/** Up to here, the first byte holds the number itself. The next three stand for 1, 2 and 4 more bytes. */
const LAST_DIRECT = 23;
const MAX_DEPTH = 12;

export const damaged = (): Fault =>
  new Fault('qr-damaged', 'That code could not be read. Show it again on the device.');

export const uint32 = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

function head(major: number, value: number): Uint8Array {
  if (value <= LAST_DIRECT) return Uint8Array.of((major << 5) | value);
  const size = value < 2 ** 8 ? 0 : value < 2 ** 16 ? 1 : 2;
  return Uint8Array.of((major << 5) | (LAST_DIRECT + 1 + size), ...uint32(value).subarray(-(2 ** size)));
}

const counted = (major: number, bytes: Uint8Array): Uint8Array => concat(head(major, bytes.length), bytes);

export function encodeCbor(value: Cbor): Uint8Array {
  if (typeof value === 'number') return head(MAJOR.number, value);
  if (typeof value === 'boolean') return head(MAJOR.simple, value ? TRUE : FALSE);
  if (typeof value === 'string') return counted(MAJOR.text, fromUtf8(value));
  if (value instanceof Uint8Array) return counted(MAJOR.bytes, value);
  if (value instanceof Tagged) return concat(head(MAJOR.tag, value.tag), encodeCbor(value.value));
  if (Array.isArray(value)) return concat(head(MAJOR.array, value.length), ...value.map(encodeCbor));
  const entries = Object.entries(value).map(([key, each]) => concat(encodeCbor(Number(key)), encodeCbor(each)));
  return concat(head(MAJOR.map, entries.length), ...entries);
}

/** Tags are dropped: in these messages, a value's place says what it is. */
export function decodeCbor(bytes: Uint8Array): Cbor {
  let at = 0;
  function take(length: number): Uint8Array {
    if (length > bytes.length - at) throw damaged();
    at += length;
    return bytes.slice(at - length, at);
  }
  function numberAfter(info: number): number {
    if (info <= LAST_DIRECT) return info;
    if (info > LAST_DIRECT + 3) throw damaged();
    return take(2 ** (info - LAST_DIRECT - 1)).reduce((value, byte) => value * 256 + byte, 0);
  }
  function readArray(length: number, depth: number): Cbor[] {
    if (length > bytes.length - at) throw damaged();
    return Array.from({ length }, () => read(depth));
  }
  function readMap(size: number, depth: number): Cbor {
    const map: Record<number, Cbor> = {};
    for (let entry = 0; entry < size; entry++) {
      const key = read(depth);
      if (typeof key !== 'number' || key in map) throw damaged();
      map[key] = read(depth);
    }
    return map;
  }
  function read(depth: number): Cbor {
    if (depth > MAX_DEPTH) throw damaged();
    const [first = 0] = take(1);
    const [major, info] = [first >> 5, first & 31];
    if (major === MAJOR.simple && (info === FALSE || info === TRUE)) return info === TRUE;
    const value = numberAfter(info);
    if (major === MAJOR.number) return value;
    if (major === MAJOR.bytes) return take(value);
    if (major === MAJOR.array) return readArray(value, depth + 1);
    if (major === MAJOR.map) return readMap(value, depth + 1);
    if (major === MAJOR.tag) return read(depth + 1);
    const text = major === MAJOR.text ? attempt(() => toUtf8(take(value))) : undefined;
    if (text === undefined) throw damaged();
    return text;
  }
  const value = read(0);
  if (at !== bytes.length) throw damaged();
  return value;
}
