import type { Random } from '../scripts/random.ts';
import { attempt } from '../src/core/fault.ts';
import { DELIMITED, VARINT } from '../src/core/proto/kind.ts';
import { readRecords, type WireRecord, writeRecords, writeVarint } from '../src/core/proto/records.ts';

/** Repeats stop at this size: enough to show work that grows faster than its input. */
const MAX_REPEATED_BYTES = 100_000;

const NUMBERS = [0n, 1n, 2n, 3n, ...[7n, 31n, 32n, 53n, 63n].flatMap((n) => [2n ** n - 1n, 2n ** n]), 2n ** 64n - 1n];
const WORDS = [
  ...NUMBERS.map(String),
  ...['-1', '-0', '1e400', '0x10', '1.5', '1,5', '.', '9'.repeat(80), '-9223372036854775808', '315576000001s'],
  ...['0000-00-00T00:00:00Z', '9999-12-31T23:59:60.9999999999+23:59', '0001-01-01T00:00:00Z'],
  ...['__proto__', 'constructor', 'toString', 'length', '@type', 'type', 'value'],
  ...['', ' ', '\t', '\n', '\r', '\0', '\\', '"', ',', ';', '=', '/', '{', '}', '[', '{"a":', '```', '%'],
  ...['\u00a0', '\u202e', '\u2028', '\ud800', '\ufeff', 'İ', '😀', '٣'],
];
const VALUES: unknown[] = [null, true, false, 0, -1, 1.5, 2 ** 53, 1e308, [], {}, [null], [[]], [{}], { toString: 1 }];

/** Mostly small, and now and then as many as fit. */
const repeats = (size: number, random: Random): number =>
  random.oneIn(20) ? Math.ceil(MAX_REPEATED_BYTES / (size + 1)) : 2 + random.below(3);

/** Drops, repeats, swaps or cuts off items. */
function mutateList<T>(items: T[], size: (item: T) => number, random: Random): T[] {
  const [at, other] = [random.below(items.length), random.below(items.length)];
  const [item, second] = [items[at] as T, items[other] as T];
  return random.pick([
    () => items.toSpliced(at, 1),
    () => items.slice(0, at),
    () => items.with(at, second),
    () => items.with(at, second).with(other, item),
    () => items.slice(0, at).concat(Array(repeats(size(item) + 2, random)).fill(item), items.slice(at + 1)),
  ])();
}

function mutateBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random.oneIn(8) ? random.pick([0, bytes.length]) : random.below(bytes.length);
  const span = bytes.subarray(at, at + 1 + random.below(random.pick([2, 8, 64])));
  const splice = (removed: number, added: Uint8Array): Uint8Array =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  const repeated = (part: Uint8Array): Uint8Array => Buffer.concat(Array(repeats(part.length, random)).fill(part));
  const word = Buffer.from(random.pick(WORDS));
  return random.pick([
    () => splice(1, Uint8Array.of((bytes[at] ?? 0) ^ (1 << random.below(8)))),
    () => splice(random.below(2), Uint8Array.of(random.below(256))),
    () => splice(span.length, new Uint8Array()),
    () => splice(random.pick([0, span.length]), word),
    () => splice(0, repeated(random.pick([span, word]))),
    () => bytes.subarray(0, at),
  ])();
}

/** Changes one field, however deep, and keeps the lengths around it right. */
function mutateRecords(records: WireRecord[], random: Random): WireRecord[] {
  if (random.oneIn(6)) return mutateList(records, ({ payload }) => payload.length, random);
  const at = random.below(records.length);
  const record = records[at] as WireRecord;
  if (random.oneIn(10)) return records.with(at, { ...record, number: random.pick([1, 2, 3, 4, 5, 6, 1023, 1024]) });
  if (record.wire === VARINT) return records.with(at, { ...record, payload: writeVarint(random.pick(NUMBERS)) });
  const payload = random.oneIn(10) ? Buffer.from(random.pick(WORDS)) : mutate(record.payload, random);
  return records.with(at, { ...record, wire: DELIMITED, payload });
}

function mutateString(text: string, random: Random): string {
  if (random.oneIn(3)) return random.pick(WORDS);
  const within = (encoding: BufferEncoding): string =>
    Buffer.from(mutate(Buffer.from(text, encoding), random)).toString(encoding);
  if (/^([\dA-F]{2}){8,}$/i.test(text) && !random.oneIn(8)) return within('hex');
  return /^[\w+/]{16,}={0,2}$/.test(text) && text.length % 4 === 0 && !random.oneIn(8)
    ? within('base64')
    : within('utf8');
}

/** Changes one value or key, however deep, and also what a string holds in hex or base64. */
function mutateJson(json: unknown, random: Random): unknown {
  if (typeof json === 'string' && !random.oneIn(4)) return mutateString(json, random);
  const entries = json && typeof json === 'object' ? Object.entries(json) : [];
  if (entries.length === 0 || random.oneIn(16)) return random.pick(random.pick<unknown[]>([VALUES, WORDS, [[json]]]));
  const at = random.below(entries.length);
  const [key, value] = entries[at] as [string, unknown];
  if (Array.isArray(json)) {
    return random.oneIn(4)
      ? mutateList(json, (item) => JSON.stringify(item).length, random)
      : json.with(at, mutateJson(value, random));
  }
  if (random.oneIn(12)) return Object.fromEntries(entries.toSpliced(at, 1));
  if (random.oneIn(12)) return Object.fromEntries([...entries, [random.pick(WORDS), value]]);
  return Object.fromEntries(entries.with(at, [key, mutateJson(value, random)]));
}

/** One change. Most respect the input's structure, so that they get past the first check. */
export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  if (random.oneIn(8)) return mutateBytes(bytes, random);
  const text = Buffer.from(bytes).toString();
  // JSON too deep for the mutator's own stack is changed as bytes.
  const json = /^\s*[{[]/.test(text) && attempt(() => JSON.stringify(mutateJson(JSON.parse(text), random)));
  if (json) return Buffer.from(json);
  const records = attempt(() => [...readRecords(bytes)]);
  return records?.length ? writeRecords(mutateRecords(records, random)) : mutateBytes(bytes, random);
}
