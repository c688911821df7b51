import { compareBytes, startsWith } from '../bytes.ts';
import { early } from '../promises.ts';
import { areNeighbours, isLast, type Leaf, type Place } from './ics23.ts';
import { justAfter } from './probes.ts';
import type { Entry, Listing, ListOptions } from './snapshot.ts';

// A proof of absence shows two neighbouring leaves, so a chain of neighbours lists a prefix with nothing left out.
// Hints only say which proofs to ask for early. Any two proven leaves can be checked for being neighbours, so one
// proof after every second key is enough.

/** Proofs are asked for this many at a time, at most two such groups ahead of the walk. */
const GROUP = 30;

export interface Source {
  /** Every place must be under the same root. */
  locate(key: Uint8Array): Promise<Place>;
  /** The node's own list of the keys. It may fail, hang or lie: that only makes the walk slower. */
  askForKeys(): Promise<readonly Uint8Array[]>;
}

/** The proofs that would cover `expected`, but for its first key. Gives the nearest one above a key. */
function planProofs(source: Source, expected: readonly Uint8Array[]): (key: Uint8Array) => Promise<Place> | undefined {
  const waiting = expected.filter((_, index) => index % 2 === 1 || index === expected.length - 1).map(justAfter);
  const asked: { key: Uint8Array; place: Promise<Place> }[] = [];
  const askAhead = (): void => {
    while (asked.length <= GROUP && waiting.length > 0) {
      for (const key of waiting.splice(0, GROUP)) asked.push({ key, place: early(source.locate(key)) });
    }
  };
  askAhead();
  return (key) => {
    while (asked[0] && compareBytes(asked[0].key, key) <= 0) {
      asked.shift();
      askAhead();
    }
    return asked[0]?.place;
  };
}

export async function walk(source: Source, prefix: Uint8Array, options: ListOptions): Promise<Listing> {
  const { limit, from = prefix, hints, askNode = true } = options;
  if (!startsWith(from, prefix)) throw new RangeError('A walk must start under its prefix.');
  const entries: Entry[] = [];
  let mayAsk = askNode;
  let done = false;

  const plan = (keys: readonly Uint8Array[]): ReturnType<typeof planProofs> => {
    const last = entries.at(-1);
    const lowest = last ? justAfter(last.key) : from;
    const ahead = keys.filter((key) => startsWith(key, prefix) && compareBytes(key, lowest) >= 0);
    return planProofs(source, ahead.sort(compareBytes).slice(0, limit - entries.length + 1));
  };
  const start = early(source.locate(from));
  let planned = plan(hints ?? []);

  const askNodeOnce = (): void => {
    if (!mayAsk) return;
    mayAsk = false;
    early(
      source.askForKeys().then((keys) => {
        if (!done) planned = plan(keys);
      }),
    );
  };

  const successor = async (leaf: Leaf): Promise<Leaf | undefined> => {
    if (isLast(leaf)) return undefined;
    const near = await planned(leaf.key);
    const neighbour = [near?.before, near?.at, near?.after].find((other) => other && areNeighbours(leaf, other));
    if (neighbour) return neighbour;
    askNodeOnce();
    const { at, after } = await source.locate(justAfter(leaf.key));
    return at ?? after;
  };

  if (!hints) askNodeOnce();
  try {
    const { at, after } = await start;
    for (let leaf = at ?? after; leaf && startsWith(leaf.key, prefix); leaf = await successor(leaf)) {
      if (entries.length >= limit) return { entries, complete: false };
      entries.push({ key: leaf.key, value: leaf.value });
    }
    return { entries, complete: true };
  } finally {
    done = true;
  }
}

export async function firstEntry(source: Pick<Source, 'locate'>, prefix: Uint8Array): Promise<Entry | undefined> {
  const { at, after } = await source.locate(prefix);
  const leaf = at ?? after;
  return leaf && startsWith(leaf.key, prefix) ? { key: leaf.key, value: leaf.value } : undefined;
}
