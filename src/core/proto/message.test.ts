import { TxBody as TheirBody } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { Any as TheirAny } from 'cosmjs-types/google/protobuf/any';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, fromUtf8, toHex } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { SECOND, ZERO_TIME } from '../time.ts';
import * as p from './index.ts';

const Everything = p.message('test.Everything', {
  text: p.field(1, p.string),
  data: p.field(2, p.bytes),
  flag: p.field(3, p.bool),
  small: p.field(4, p.uint32),
  signedSmall: p.field(5, p.int32),
  large: p.field(6, p.uint64),
  signedLarge: p.field(7, p.int64),
  fixed: p.field(8, p.sfixed64),
  choice: p.field(9, p.enumeration({ NONE: 0, SOME: 1 })),
  ratio: p.field(10, p.dec),
  at: p.optional(11, p.timestamp),
  length: p.field(12, p.duration),
  coins: p.repeated(13, p.Coin),
  ids: p.repeated(14, p.uint64),
  left: p.optional(15, p.string, { oneof: 'side' }),
  right: p.optional(16, p.string, { oneof: 'side' }),
});

const text = fc.string({ unit: 'binary' });
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const uint64 = fc.bigInt(0n, 2n ** 64n - 1n);
const everything = fc.record(
  {
    text,
    data: fc.uint8Array(),
    flag: fc.boolean(),
    small: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    signedSmall: fc.integer(),
    large: uint64,
    signedLarge: int64,
    fixed: int64,
    choice: fc.nat(3),
    ratio: fc.bigInt(),
    at: fc.bigInt(ZERO_TIME, 253_402_300_799n * SECOND),
    length: int64,
    coins: fc.array(fc.record({ denom: text, amount: fc.bigInt() })),
    ids: fc.array(uint64),
    left: text,
  },
  { noNullPrototype: true },
);

function codeOf(run: () => unknown) {
  try {
    run();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return error.code;
  }
}

describe('bytes', () => {
  test('every value survives the way there and back', () => {
    fc.assert(
      fc.property(everything, (value) => void expect(Everything.decode(Everything.encode(value))).toEqual(value)),
    );
  });

  test('equal those of CosmJS', () => {
    const Body = p.message('Body', {
      messages: p.repeated(1, p.Any),
      memo: p.field(2, p.string),
      timeoutHeight: p.field(3, p.uint64),
    });
    const body = fc.record({
      messages: fc.array(fc.record({ typeUrl: text, value: fc.uint8Array() })),
      memo: text,
      timeoutHeight: uint64,
    });
    fc.assert(
      fc.property(body, (value) => {
        const theirs = TheirBody.fromPartial({ ...value, messages: value.messages.map(TheirAny.fromPartial) });
        expect(toHex(Body.encode(value))).toBe(toHex(TheirBody.encode(theirs).finish()));
      }),
    );
  });

  test('a changed encoding is refused with a fault, or reads as a value that encodes again', () => {
    fc.assert(
      fc.property(everything, fc.nat(), fc.nat(255), fc.nat(3), (value, at, byte, cut) => {
        const bytes = Everything.encode(value);
        bytes[at % bytes.length] = byte;
        let decoded: p.Infer<typeof Everything> | undefined;
        codeOf(() => (decoded = Everything.decode(bytes.subarray(0, bytes.length - cut))));
        if (decoded) expect(Everything.decode(Everything.encode(decoded))).toEqual(decoded);
      }),
      { numRuns: 1000 },
    );
  });

  test.each([
    ['a field', '0a0161', undefined],
    ['an explicit default', '0a001800', undefined],
    ['fields out of order', '18010a0161', undefined],
    ['numbers unpacked, then packed', '700172020203', undefined],
    ['a field twice', '0a01610a0162', 'repeated-field'],
    ['a field twice, in a nested message', '6a060a01610a0162', 'repeated-field'],
    ['one member of a oneof', '7a0161', undefined],
    ['two members of a oneof', '7a016182010162', 'repeated-field'],
    ['an unknown field', 'f80101', 'unknown-field'],
    ['a field number that Go would wrap to 1', '8a80808080010161', 'malformed'],
    ['the wrong wire type', '0801', 'malformed'],
    ['a group', '0b', 'malformed'],
    ['a length past the end', '0a0561', 'malformed'],
    ['the largest uint64', '30ffffffffffffffffff01', undefined],
    ['one more than that', '3080808080808080808002', 'malformed'],
    ['a uint32 that Go would cut', '208080808010', 'malformed'],
    ['a bool of 2', '1802', 'malformed'],
    ['text that is not UTF-8', '0a01ff', 'malformed'],
    ['the amount 10', '6a0412023130', undefined],
    ['the amount 010, which Go reads as 8', '6a051203303130', 'malformed'],
    ['a time with a second too many nanoseconds', '5a06108094ebdc03', 'malformed'],
  ])('reading %s', (_name, hex, code) => {
    expect(codeOf(() => Everything.decode(fromHex(hex)))).toBe(code);
  });

  test('unknown fields are passed over on request', () => {
    expect(Everything.decode(fromHex('f801010a0161'), { unknown: 'skip' }).text).toBe('a');
  });

  test.each([
    [{ signedLarge: 2n ** 63n - 1n }, undefined],
    [{ signedLarge: 2n ** 63n }, 'malformed'],
    [{ signedLarge: 5n - 2n ** 64n }, 'malformed'],
    [{ large: -1n }, 'malformed'],
    [{ fixed: 2n ** 63n }, 'malformed'],
    [{ text: '\ud800' }, 'malformed'],
  ])('nothing is wrapped or replaced when writing %o', (value, code) => {
    expect(codeOf(() => Everything.encode(value))).toBe(code);
  });

  test('nesting is bounded', () => {
    const Nest = p.message('Nest', {
      inner: p.optional(
        1,
        p.lazy(() => Nest),
      ),
    });
    const nested = (depth: number) => (depth > 1 ? { inner: nested(depth - 1) } : {});
    expect(codeOf(() => Nest.decode(Nest.encode(nested(32))))).toBeUndefined();
    expect(codeOf(() => Nest.decode(Nest.encode(nested(33))))).toBe('too-deep');
  });
});

describe('JSON', () => {
  test.each(['sdk', 'amino'] as const)('every value survives the way there and back in %s', (dialect) => {
    fc.assert(
      fc.property(everything, (value) => {
        const json = JSON.parse(JSON.stringify(p.toJson(Everything, value, dialect)));
        expect(p.fromJson(Everything, json, dialect)).toEqual(value);
      }),
    );
  });

  test('the dialects differ in defaults, enums, times and durations', () => {
    const value = Everything.decode(
      Everything.encode({ choice: 1, at: 120_000_000n, length: 1_500_000_000n, data: fromUtf8('a') }),
    );
    expect(p.toJson(Everything, value, 'sdk')).toMatchObject({
      text: '',
      coins: [],
      choice: 'SOME',
      at: '1970-01-01T00:00:00.120Z',
      length: '1.500s',
    });
    const amino = p.toJson(Everything, value, 'amino');
    expect(amino).toMatchObject({ data: 'YQ==', choice: 1, at: '1970-01-01T00:00:00.12Z', length: '1500000000' });
    expect(amino).not.toHaveProperty('text');
  });

  test.each([
    [{ signed_large: '5' }, undefined],
    [{ signedLarge: '5' }, undefined],
    [{ signed_large: '5', signedLarge: '6' }, 'unknown-field'],
    [{ left: 'a', right: 'b' }, 'repeated-field'],
    [{ large: 2 ** 53 }, 'malformed'],
    [{ coins: {} }, 'malformed'],
  ])('reading %o', (json, code) => {
    expect(codeOf(() => p.fromJson(Everything, json, 'sdk'))).toBe(code);
  });
});
