import { createReadStream } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { attempt, Fault } from '../core/fault.ts';
import { flush } from './trust-store.ts';

// A watch list on disk is a line that names the format, and then one line of JSON for each change, so that adding one
// address to a million writes one line. A change counts once its line is whole.

const HEADER = '{"format":"sextant-watch-list","version":1}';
const LINE_FEED = 0x0a;
/** In a file that is written afresh. */
const ADDRESSES_PER_LINE = 5000;
const MAX_LINE_BYTES = 4 * 2 ** 20;

const Addresses = v.optional(v.array(v.string()), []);
export const ListChange = v.strictObject({ add: Addresses, remove: Addresses });
export type ListChange = v.InferOutput<typeof ListChange>;

const damaged = (line: number): Fault =>
  new Fault(
    'watch-list',
    `The list’s file is damaged, or of a newer version, at line ${line}. Delete the list, and add it again.`,
  );

/** Gives each change in turn, and then the length of the whole lines. What follows them was never acknowledged. */
export async function readList(path: string, take: (change: ListChange) => void): Promise<number> {
  let [rest, length, line] = [Buffer.alloc(0), 0, 0];
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    rest = Buffer.concat([rest, chunk]);
    for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED)) {
      const text = rest.toString('utf8', 0, end).trim();
      [rest, length, line] = [rest.subarray(end + 1), length + end + 1, line + 1];
      if (line === 1 ? text === HEADER : text === '') continue;
      const change = line > 1 && attempt(() => v.parse(ListChange, JSON.parse(text)));
      if (!change) throw damaged(line);
      take(change);
    }
    if (rest.length > MAX_LINE_BYTES) throw damaged(line + 1);
  }
  if (line === 0) throw damaged(1);
  return length;
}

/** Writes over whatever follows the first `length` bytes, and gives the new length. */
export async function appendChange(path: string, length: number, change: ListChange): Promise<number> {
  const line = `${JSON.stringify(change)}\n`;
  const file = await open(path, 'a');
  try {
    await file.truncate(length);
    await file.appendFile(line);
    await file.sync();
  } finally {
    await file.close();
  }
  return length + Buffer.byteLength(line);
}

/** Replaces the file, so that a kill leaves the old one or the new, and gives its length. */
export async function writeList(path: string, addresses: readonly string[]): Promise<number> {
  let length = 0;
  function* lines(): Generator<string> {
    for (let at = -ADDRESSES_PER_LINE; at < addresses.length; at += ADDRESSES_PER_LINE) {
      const line = `${at < 0 ? HEADER : JSON.stringify({ add: addresses.slice(at, at + ADDRESSES_PER_LINE) })}\n`;
      length += Buffer.byteLength(line);
      yield line;
    }
  }
  const draft = `${path}.tmp`;
  await writeFile(draft, lines(), { mode: 0o600, flush: true });
  await rename(draft, path);
  if (process.platform !== 'win32') await flush(dirname(path));
  return length;
}
