// The fountain code of multipart URs (BCR-2024-001). Both ends work out from a frame's number what it mixes.

import { sha256 } from '@noble/hashes/sha2.js';
import { concat } from '../../bytes.ts';
import { uint32 } from './cbor.ts';

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, by: bigint): bigint => wrap(value << by) | (value >> (64n - by));

/** Xoshiro256**, as fractions from 0 up to 1. */
function randomFrom(seed: Uint8Array): () => number {
  const digest = new DataView(sha256(seed).buffer);
  let [a = 0n, b = 0n, c = 0n, d = 0n] = [0, 8, 16, 24].map((at) => digest.getBigUint64(at));
  return () => {
    const result = wrap(rotate(wrap(b * 5n), 7n) * 9n);
    [a, b, c, d] = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ wrap(b << 17n), rotate(d ^ b, 45n)];
    return Number(result) / 2 ** 64;
  };
}

/** How many fragments to mix: `n` with a weight of 1/n. The standard fixes the alias method, and its order of work. */
function degreeOf(count: number, random: () => number): number {
  const weights = Array.from({ length: count }, (_, at) => 1 / (at + 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const columns = weights.map((weight, at) => ({ at, share: (weight * count) / total, alias: at }));
  const small = columns.filter(({ share }) => share < 1).reverse();
  const large = columns.filter(({ share }) => share >= 1).reverse();
  for (let less = small.pop(), more = large.pop(); less && more; less = small.pop(), more = large.pop()) {
    less.alias = more.at;
    more.share += less.share - 1;
    (more.share < 1 ? small : large).push(more);
  }
  const { at = 0, share = 1, alias = 0 } = columns[Math.floor(random() * count)] ?? {};
  return 1 + (random() < share ? at : alias);
}

/** The fragments in a frame. Frames count from 1, and the first `count` hold one each. */
export function fragmentsIn(frame: number, count: number, checksum: number): number[] {
  if (frame <= count) return [frame - 1];
  const random = randomFrom(concat(uint32(frame), uint32(checksum)));
  const left = Array.from({ length: count }, (_, at) => at);
  return Array.from({ length: degreeOf(count, random) }).flatMap(() =>
    left.splice(Math.floor(random() * left.length), 1),
  );
}

export const xor = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((byte, at) => byte ^ (b[at] ?? 0));

/** Recovers fragments from mixtures by elimination, so that every frame with anything new in it counts. */
export class Fragments {
  /** By its lowest fragment, a mixture with one bit for each that it holds. */
  readonly #rows = new Map<bigint, { mask: bigint; data: Uint8Array }>();

  constructor(readonly count: number) {}

  get known(): number {
    return this.#rows.size;
  }

  add(fragments: number[], mixture: Uint8Array): void {
    let [mask, data] = [fragments.reduce((bits, at) => bits | (1n << BigInt(at)), 0n), mixture];
    for (let row = this.#rows.get(mask & -mask); row; row = this.#rows.get(mask & -mask)) {
      [mask, data] = [mask ^ row.mask, xor(data, row.data)];
    }
    if (mask) this.#rows.set(mask & -mask, { mask, data });
  }

  /** Undefined until all are known. */
  joined(): Uint8Array | undefined {
    const solved: Uint8Array[] = [];
    if (this.known < this.count) return undefined;
    for (const [, { mask, data }] of [...this.#rows].sort(([a], [b]) => (a < b ? 1 : -1))) {
      const first = this.count - solved.length;
      solved.unshift(solved.filter((_, at) => (mask >> BigInt(first + at)) & 1n).reduce(xor, data));
    }
    return concat(...solved);
  }
}
