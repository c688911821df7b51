// protobufjs as a second judge of the codec, over every message that any source declares.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { readSources } from '../../scripts/layers/check.ts';
import * as p from '../core/proto/index.ts';
import { protobufRootOf } from './protobufjs-types.ts';

const declared = vi.hoisted(() => []);
vi.mock('../core/proto/message.ts', async (original) => {
  const real = await original();
  const message = (...given) => declared[declared.push(real.message(...given)) - 1];
  return { ...real, message };
});

// Declarations run as their files load, whether they are exported or not.
const sources = Object.entries(readSources());
for (const [file, text] of sources) {
  if (/\bp\.(message|field|optional|repeated)\b|\bmessage\(/.test(text)) await import(/* @vite-ignore */ `../${file}`);
}
const MESSAGES = [...declared];

const SECOND = 10n ** 9n;
const integers = (min, max) => fc.oneof(fc.constantFrom(0n, min, max), fc.bigInt(min, max));
const signed = (bits) => integers(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);
const unsigned = (bits) => integers(0n, 2n ** bits - 1n);

const SCALARS = {
  string: fc.string({ unit: 'binary', maxLength: 6 }),
  bytes: fc.uint8Array({ maxLength: 6 }),
  bool: fc.boolean(),
  int32: signed(32n).map(Number),
  uint32: unsigned(32n).map(Number),
  int64: signed(64n),
  uint64: unsigned(64n),
  sfixed64: signed(64n),
};

const isTime = (kind) => kind === p.timestamp || kind === p.duration;
const isDigits = (kind) => kind.protoType() === 'string' && typeof kind.zero() === 'bigint';

function anyOfKind(kind, depth) {
  // From the year 1 to the year 9999.
  if (kind === p.timestamp) return integers(-62_135_596_800n * SECOND, 253_402_300_800n * SECOND - 1n);
  if (kind === p.duration) return signed(64n);
  if (isDigits(kind)) return signed(257n);
  const type = kind.protoType();
  return typeof type === 'string' ? SCALARS[type] : anyValueOf(type, depth + 1);
}

function anyValueOf({ fields }, depth = 0) {
  const entries = Object.entries(fields).map(([key, { kind, label }]) => {
    if (label === 'single') return [key, anyOfKind(kind, depth)];
    if (depth > 3) return [key, fc.constant(label === 'repeated' ? [] : undefined)];
    const one = anyOfKind(kind, depth);
    return [key, label === 'repeated' ? fc.array(one, { maxLength: 2 }) : fc.option(one, { nil: undefined, freq: 2 })];
  });
  return fc.record(Object.fromEntries(entries)).map((value) => {
    const given = Object.keys(value).filter((key) => value[key] !== undefined);
    const firstOf = (oneof) => given.find((key) => fields[key].oneof === oneof);
    const kept = given.filter((key) => !fields[key].oneof || firstOf(fields[key].oneof) === key);
    return Object.fromEntries(kept.map((key) => [key, value[key]]));
  });
}

/** A value as protobufjs takes and gives it, with no help from our codec. Defaults are left out, as in proto3. */
function plain(kind, value) {
  const type = kind.protoType();
  if (typeof type === 'string') {
    if (type === 'bytes') return [...value];
    return typeof value === 'bigint' ? value.toString() : value;
  }
  let values = value;
  if (isTime(kind)) {
    // A duration's nanoseconds have its sign. A time's count forwards.
    const nanos = kind === p.duration ? value % SECOND : ((value % SECOND) + SECOND) % SECOND;
    values = { seconds: (value - nanos) / SECOND, nanos: Number(nanos) };
  }
  const entries = Object.entries(type.fields).flatMap(([key, { kind: held, label }]) => {
    const item = values[key];
    if (item === undefined) return [];
    if (label === 'repeated') return item.length ? [[key, item.map((one) => plain(held, one))]] : [];
    const canBeLeftOut = label === 'single' && typeof held.protoType() === 'string' && !isDigits(held);
    return canBeLeftOut && (!item || item.length === 0) ? [] : [[key, plain(held, item)]];
  });
  return Object.fromEntries(entries);
}

test('every message that a source names is among those judged', () => {
  const named = sources.flatMap(([, text]) => [...text.matchAll(/\b(?:message|entry)\(\s*'([\w.]+)',\s*[{\w]/g)]);
  const judged = new Set(MESSAGES.map(({ name }) => name));
  expect(named.length).toBeGreaterThan(100);
  expect(named.map(([, name]) => name).filter((name) => !judged.has(name))).toEqual([]);
});

test.each(MESSAGES.map((type) => [type.name, type]))('protobufjs and the codec read each other’s %s', (name, ours) => {
  const theirs = protobufRootOf([ours]).lookupType(`.${name}`);
  const agree = (value) => {
    const [expected, bytes] = [plain(ours, value), ours.encode(value)];
    expect(theirs.toObject(theirs.decode(bytes), { longs: String, bytes: Array })).toEqual(expected);
    const theirBytes = new Uint8Array(theirs.encode(expected).finish());
    expect(ours.decode(theirBytes)).toEqual(value);
    expect(new Uint8Array(bytes)).toEqual(theirBytes);
  };
  fc.assert(fc.property(anyValueOf(ours), agree), { numRuns: 20 });
});

test('two declarations of one name share a root only if they agree', () => {
  const [first, same, other] = [p.string, p.string, p.bytes].map((kind) => p.message('a.B', { c: p.field(1, kind) }));
  expect(protobufRootOf([first, same]).lookupType('a.B').fields.c.type).toBe('string');
  expect(() => protobufRootOf([first, other])).toThrow('a.B is declared in two ways.');
});
