import { fromBase64, toBase64 } from './bytes.ts';

// Chrome carries messages and session storage as JSON, which has neither bigint nor bytes. Each is written as an
// object with one tag key, and a real key that starts with `$` gains another, so that no data can pose as a tag.

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function renameDollarKeys(record: Record<string, unknown>, rename: (key: string) => string): Record<string, unknown> {
  if (!Object.keys(record).some((key) => key.startsWith('$'))) return record;
  return Object.fromEntries(
    Object.entries(record).map(([key, item]) => [key.startsWith('$') ? rename(key) : key, item]),
  );
}

export function encodeWire(message: unknown): string {
  return JSON.stringify(message ?? null, function (this: Record<string, unknown>, key, value: unknown) {
    // Read from the holder, since a Node buffer has been through its own `toJSON` by now.
    const original = this[key];
    if (original instanceof Uint8Array) return { $bytes: toBase64(original) };
    if (typeof value === 'bigint') return { $bigint: value.toString() };
    return isRecord(value) ? renameDollarKeys(value, (name) => `$${name}`) : value;
  });
}

/** In place. A reviver would do the same, but makes parsing several times slower. */
function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const record = value as Record<string, unknown>;
  for (const key of Object.keys(record)) record[key] = revive(record[key]);
  if (!isRecord(value)) return value;
  if (typeof value.$bytes === 'string') return fromBase64(value.$bytes);
  if (typeof value.$bigint === 'string') return BigInt(value.$bigint);
  return renameDollarKeys(value, (name) => name.slice(1));
}

/** The largest messages, lists of chains, have no tag. */
export const decodeWire = (text: string): unknown =>
  text.includes('"$') ? revive(JSON.parse(text)) : JSON.parse(text);
