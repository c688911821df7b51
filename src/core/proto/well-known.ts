import { type FailureCode, Fault, hasCode } from '../fault.ts';
import { assertTimeInRange, formatFraction, formatTime, parseTime, SECOND, splitTime, ZERO_TIME } from '../time.ts';
import { jsonObject } from './json.ts';
import { DELIMITED, type Infer, type Json, type Kind, type Message, malformed } from './kind.ts';
import { field, message } from './message.ts';
import { bytes, dec, int, int32, int64, jsonInteger, jsonText, string } from './scalars.ts';

const SecondsAndNanos = message('google.protobuf.Timestamp', { seconds: field(1, int64), nanos: field(2, int32) });

/** Nanoseconds since 1970. */
export const timestamp: Kind<bigint> = {
  wire: DELIMITED,
  nested: true,
  protoType: () => SecondsAndNanos,
  zero: () => ZERO_TIME,
  write(time) {
    const { seconds, nanos } = splitTime(assertTimeInRange(time));
    return SecondsAndNanos.write({ seconds, nanos: Number(nanos) });
  },
  read(payload, context) {
    const { seconds, nanos } = SecondsAndNanos.read(payload, context);
    if (nanos < 0 || nanos >= SECOND) throw malformed('the nanoseconds of a time are out of range');
    return assertTimeInRange(seconds * SECOND + BigInt(nanos));
  },
  toJson: (time, { dialect }) => formatTime(time, dialect === 'sdk' ? 3 : 1),
  fromJson: (json) => parseTime(jsonText(json)),
};

const Duration = message('google.protobuf.Duration', SecondsAndNanos.fields);

/** Nanoseconds. */
export const duration: Kind<bigint> = {
  wire: DELIMITED,
  nested: true,
  protoType: () => Duration,
  zero: () => 0n,
  write: (length) => SecondsAndNanos.write({ seconds: length / SECOND, nanos: Number(length % SECOND) }),
  read(payload, context) {
    const { seconds, nanos } = SecondsAndNanos.read(payload, context);
    if (Math.abs(nanos) >= SECOND || seconds * BigInt(nanos) < 0n) throw malformed('a duration is out of range');
    return seconds * SECOND + BigInt(nanos);
  },
  toJson(length, { dialect }) {
    if (dialect === 'amino') return length.toString();
    const size = length < 0n ? -length : length;
    return `${length < 0n ? '-' : ''}${size / SECOND}${formatFraction(size % SECOND, 3)}s`;
  },
  fromJson(json, { dialect }) {
    if (dialect === 'amino') return jsonInteger(json);
    const [, seconds, fraction = ''] = /^(-?\d{1,12})(?:\.(\d{1,9}))?s$/.exec(jsonText(json)) ?? [];
    if (!seconds) throw malformed('a duration is not of the form 90s');
    return BigInt(seconds + fraction.padEnd(9, '0'));
  },
};

function known(type: Message | undefined, name: string): Message {
  if (!type) throw new Fault('unknown-type', `Sextant does not know the type "${name.slice(0, 120)}".`);
  return type;
}

/** Another chain may give the same name another shape. */
const NOT_UNDERSTOOD: FailureCode[] = ['unknown-type', 'unknown-field', 'malformed', 'bad-time'];

const Packed = message('google.protobuf.Any', { typeUrl: field(1, string), value: field(2, bytes) });
export type Any = Infer<typeof Packed>;

/** Its content stays bytes until `unpack`. JSON spells the content out, so it needs the type in its registry. */
export const Any: typeof Packed = {
  ...Packed,
  toJson({ typeUrl, value }, context): Json {
    const type = known(context.types.byTypeUrl(typeUrl), typeUrl);
    const content = type.toJson(type.decode(value), context);
    if (context.dialect === 'amino') return { type: type.aminoName ?? typeUrl, value: content };
    return { '@type': typeUrl, ...(content as object) };
  },
  fromJson(json, context) {
    if (context.dialect === 'sdk') {
      const { '@type': typeUrl, ...content } = jsonObject(json);
      const type = known(context.types.byTypeUrl(jsonText(typeUrl)), jsonText(typeUrl));
      return pack(type, type.fromJson(content, context));
    }
    const { type: name, value, ...rest } = jsonObject(json);
    if (Object.keys(rest).length) throw malformed('an amino message has more than its type and value');
    try {
      const type = known(context.types.byAminoName(jsonText(name)), jsonText(name));
      return pack(type, type.fromJson(value, context));
    } catch (error) {
      if (!context.types.unreadable || !(error instanceof Fault) || !hasCode(error, ...NOT_UNDERSTOOD)) throw error;
      return context.types.unreadable(jsonText(name), value);
    }
  },
};

export function pack<In>(type: Message<unknown, In>, value: NoInfer<In>): Any {
  return { typeUrl: type.typeUrl, value: type.encode(value) };
}

/** The content, or nothing if it is of another type. */
export function unpack<T>(
  type: Message<T, never>,
  any: Any,
  options?: Parameters<Message['decode']>[1],
): T | undefined {
  return any.typeUrl === type.typeUrl ? type.decode(any.value, options) : undefined;
}

export const Coin = message('cosmos.base.v1beta1.Coin', { denom: field(1, string), amount: field(2, int) });
export type Coin = Infer<typeof Coin>;

export const DecCoin = message('cosmos.base.v1beta1.DecCoin', { denom: field(1, string), amount: field(2, dec) });
export type DecCoin = Infer<typeof DecCoin>;
