import { EMPTY, fromBase64, fromUtf8, toBase64, toUtf8 } from '../bytes.ts';
import { DELIMITED, FIXED64, type Kind, malformed, VARINT } from './kind.ts';
import { readVarint, writeVarint } from './records.ts';

export function jsonText(json: unknown): string {
  if (typeof json !== 'string') throw malformed('text was expected');
  return json;
}

function orMalformed<T>(what: string, read: () => T): T {
  try {
    return read();
  } catch {
    throw malformed(what);
  }
}

/** Go reads `010` as 8 and `0x10` as 16, so only the one plain spelling is taken. */
export function parseInteger(text: string): bigint {
  if (!/^(0|-?[1-9]\d{0,119})$/.test(text)) throw malformed('a whole number is not in plain digits');
  return BigInt(text);
}

export const jsonInteger = (json: unknown): bigint =>
  Number.isSafeInteger(json) ? BigInt(json as number) : parseInteger(jsonText(json));

const LONE_SURROGATE = /\p{Surrogate}/u;

export const string: Kind<string> = {
  wire: DELIMITED,
  protoType: () => 'string',
  zero: () => '',
  write(value) {
    // The encoder would write U+FFFD in its place, which is not the text that was shown.
    if (LONE_SURROGATE.test(value)) throw malformed('text is not valid Unicode');
    return fromUtf8(value);
  },
  read: (payload) => orMalformed('text is not UTF-8', () => toUtf8(payload)),
  toJson: (value) => value,
  fromJson: jsonText,
};

export const bytes: Kind<Uint8Array> = {
  wire: DELIMITED,
  protoType: () => 'bytes',
  zero: () => EMPTY,
  write: (value) => value,
  read: (payload) => new Uint8Array(payload),
  toJson: (value) => (value.length ? toBase64(value) : null),
  fromJson: (json) => orMalformed('bytes are not in base64', () => fromBase64(jsonText(json))),
};

/** Checked on the way in and out: wrapping would give two numbers the same bytes, and so the same hash. */
function inRange(value: bigint, bits: number, signed: boolean): bigint {
  const wrapped = signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  if (wrapped !== value) throw malformed(`a number does not fit ${signed ? 'int' : 'uint'}${bits}`);
  return value;
}

function varint(bits: 32 | 64, signed: boolean): Kind<bigint> {
  return {
    wire: VARINT,
    protoType: () => `${signed ? 'int' : 'uint'}${bits}`,
    zero: () => 0n,
    write: (value) => writeVarint(BigInt.asUintN(64, inRange(value, bits, signed))),
    read(payload) {
      const { value } = readVarint(payload);
      return inRange(signed ? BigInt.asIntN(64, value) : value, bits, signed);
    },
    toJson: (value) => value.toString(),
    fromJson: (json) => inRange(jsonInteger(json), bits, signed),
  };
}

function asNumber(kind: Kind<bigint>): Kind<number> {
  return {
    wire: VARINT,
    protoType: kind.protoType,
    zero: () => 0,
    write: (value) => kind.write(BigInt(value)),
    read: (payload, context) => Number(kind.read(payload, context)),
    toJson: (value) => value,
    fromJson: (json, context) => Number(kind.fromJson(json, context)),
  };
}

export const uint64: Kind<bigint> = varint(64, false);
export const int64: Kind<bigint> = varint(64, true);
export const uint32: Kind<number> = asNumber(varint(32, false));
export const int32: Kind<number> = asNumber(varint(32, true));

export const sfixed64: Kind<bigint> = {
  ...int64,
  wire: FIXED64,
  protoType: () => 'sfixed64',
  write(value) {
    const payload = new Uint8Array(8);
    new DataView(payload.buffer).setBigInt64(0, inRange(value, 64, true), true);
    return payload;
  },
  read: (payload) => new DataView(payload.buffer, payload.byteOffset).getBigInt64(0, true),
};

export const bool: Kind<boolean> = {
  wire: VARINT,
  protoType: () => 'bool',
  zero: () => false,
  write: (value) => Uint8Array.of(value ? 1 : 0),
  read: (payload) => inRange(readVarint(payload).value, 1, false) === 1n,
  toJson: (value) => value,
  fromJson(json) {
    if (typeof json !== 'boolean') throw malformed('true or false was expected');
    return json;
  },
};

/** Held as its number, so that a value newer than `names` survives. The SDK's JSON spells it by name. */
export function enumeration(names: Record<string, number>): Kind<number> {
  const byName = new Map(Object.entries(names));
  const byNumber = new Map([...byName].map(([name, value]) => [value, name]));
  return {
    ...int32,
    toJson: (value, { dialect }) => (dialect === 'sdk' ? (byNumber.get(value) ?? value) : value),
    fromJson: (json, context) => byName.get(json as string) ?? int32.fromJson(json, context),
  };
}

/** The SDK's `Int`: digits on the wire, of any size. */
export const int: Kind<bigint> = {
  wire: DELIMITED,
  protoType: () => 'string',
  zero: () => 0n,
  write: (value) => fromUtf8(value.toString()),
  read: (payload, context) => (payload.length ? parseInteger(string.read(payload, context)) : 0n),
  toJson: (value) => value.toString(),
  fromJson: jsonInteger,
};

const DEC_PLACES = 18;
/** The number 1 as a `dec`. */
export const DEC_ONE = 10n ** BigInt(DEC_PLACES);

export function parseDec(text: string): bigint {
  const [, sign, whole, fraction = ''] = /^(-?)(\d{1,100})(?:\.(\d{1,18}))?$/.exec(text) ?? [];
  if (!whole) throw malformed('a decimal is not in plain digits with at most 18 places');
  return BigInt(sign + whole + fraction.padEnd(DEC_PLACES, '0'));
}

export function formatDec(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString().padStart(DEC_PLACES + 1, '0');
  return `${value < 0n ? '-' : ''}${digits.slice(0, -DEC_PLACES)}.${digits.slice(-DEC_PLACES)}`;
}

/** The SDK's `LegacyDec`, held times 10^18 as it is on the wire. JSON has it with a point. */
export const dec: Kind<bigint> = { ...int, toJson: formatDec, fromJson: (json) => parseDec(jsonText(json)) };
