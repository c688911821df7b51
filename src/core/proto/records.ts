import { DELIMITED, FIXED32, FIXED64, malformed, VARINT } from './kind.ts';

const MAX_VARINT_BYTES = 10;
const MAX_FIELD_NUMBER = 2 ** 29 - 1;

export function writeVarint(value: bigint | number): Uint8Array {
  let rest = BigInt(value);
  if (rest < 0n || rest >= 1n << 64n) throw malformed('a number does not fit 64 bits');
  const bytes: number[] = [];
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  bytes.push(Number(rest));
  return Uint8Array.from(bytes);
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
  return join(
    records.flatMap(({ number, wire, payload }) => {
      const tag = writeVarint(number * 8 + wire);
      return wire === DELIMITED ? [tag, writeVarint(payload.length), payload] : [tag, payload];
    }),
  );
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
