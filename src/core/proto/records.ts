import { DELIMITED, FIXED32, FIXED64, malformed, VARINT } from './kind.ts';

const MAX_VARINT_BYTES = 10;
const MAX_FIELD_NUMBER = 2 ** 29 - 1;

/** Writes a whole number below 2^53 at `start`, and gives the place after it. Floats are far quicker than `bigint`. */
function putSmall(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  let rest = value;
  for (; rest > 0x7f; rest = Math.floor(rest / 128)) bytes[at++] = (rest % 128) | 0x80;
  bytes[at] = rest;
  return at + 1;
}

function sizeOfSmall(value: number): number {
  let size = 1;
  for (let limit = 128; value >= limit; limit *= 128) size++;
  return size;
}

export function writeVarint(value: bigint | number): Uint8Array {
  const whole = BigInt(value);
  if (BigInt.asUintN(64, whole) !== whole) throw malformed('a number does not fit 64 bits');
  const small = Number(whole);
  if (!Number.isSafeInteger(small))
    return join([Uint8Array.of(Number(whole & 0x7fn) | 0x80), writeVarint(whole >> 7n)]);
  const bytes = new Uint8Array(sizeOfSmall(small));
  putSmall(bytes, 0, small);
  return bytes;
}

function endOfVarint(bytes: Uint8Array, start: number): number {
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (at - start === MAX_VARINT_BYTES - 1 && byte > 1) throw malformed('a number does not fit 64 bits');
    if (byte < 0x80) return at + 1;
  }
  throw malformed('it is cut short');
}

export function readVarint(bytes: Uint8Array, start = 0): { value: bigint; end: number } {
  const end = endOfVarint(bytes, start);
  let value = 0n;
  for (let at = end - 1; at >= start; at--) value = (value << 7n) | BigInt((bytes[at] as number) & 0x7f);
  return { value, end };
}

/** One field as it stands in the bytes, before a declaration gives it meaning. */
export interface WireRecord {
  number: number;
  wire: number;
  payload: Uint8Array;
}

export function* readRecords(bytes: Uint8Array): Generator<WireRecord> {
  let at = 0;
  // Tags and lengths are read as floats, for speed. One too large to be exact fails its bound below.
  const readSmall = (): number => {
    const end = endOfVarint(bytes, at);
    let value = 0;
    for (let i = end - 1; i >= at; i--) value = value * 128 + ((bytes[i] as number) & 0x7f);
    at = end;
    return value;
  };
  const payloadLength = (wire: number): number => {
    if (wire === DELIMITED) return readSmall();
    if (wire === VARINT) return endOfVarint(bytes, at) - at;
    if (wire === FIXED64) return 8;
    if (wire === FIXED32) return 4;
    throw malformed(`it uses wire type ${wire}`);
  };
  while (at < bytes.length) {
    const tag = readSmall();
    const number = Math.floor(tag / 8);
    if (number < 1 || number > MAX_FIELD_NUMBER) throw malformed('a field number is out of range');
    const wire = tag % 8;
    const length = payloadLength(wire);
    if (length > bytes.length - at) throw malformed('it is cut short');
    yield { number, wire, payload: bytes.subarray(at, at + length) };
    at += length;
  }
}

export function writeRecords(records: WireRecord[]): Uint8Array {
  let size = 0;
  for (const { number, wire, payload } of records) {
    size += sizeOfSmall(number * 8 + wire) + (wire === DELIMITED ? sizeOfSmall(payload.length) : 0) + payload.length;
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const { number, wire, payload } of records) {
    at = putSmall(bytes, at, number * 8 + wire);
    if (wire === DELIMITED) at = putSmall(bytes, at, payload.length);
    bytes.set(payload, at);
    at += payload.length;
  }
  return bytes;
}

/** Takes a list, as a long one would overflow the stack if it were spread into arguments. */
export function join(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export function* unpackVarints(packed: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < packed.length; ) {
    const end = endOfVarint(packed, at);
    yield packed.subarray(at, end);
    at = end;
  }
}
