import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Unavailable } from '../fault.ts';
import { merkleRoot } from '../light/index.ts';
import { holdsFirstShares, transactionsIn } from './shares.ts';
import { auntsOf } from './testing/tree.ts';

// A square is built here from the layout's description. e2e/foreign has the real program's.

const join = (...parts: (Uint8Array | number[])[]) =>
  new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));
const hash = (...parts: (Uint8Array | number[])[]) =>
  createHash('sha256')
    .update(join(...parts))
    .digest();
const TX = join(new Uint8Array(28), [1]);
const PARITY = new Uint8Array(29).fill(255);

function sharesOf(txs: Uint8Array[]) {
  const varint = (n: number): number[] => (n < 128 ? [n] : [128 + (n % 128), ...varint(n >> 7)]);
  let run = join(...txs.flatMap((tx) => [varint(tx.length), tx]));
  const shares: Uint8Array[] = [];
  const length = [0, 0, run.length >> 8, run.length % 256];
  while (run.length > 0) {
    const head = join(TX, shares.length ? [0] : [1, ...length], [0, 0, 0, 0]);
    const share = new Uint8Array(512);
    share.set(join(head, run.subarray(0, 512 - head.length)));
    shares.push(share);
    run = run.subarray(512 - head.length);
  }
  return shares;
}

function nodeOf(leaves: { namespace: Uint8Array; share: Uint8Array }[]): Uint8Array {
  const [{ namespace, share }] = leaves;
  if (leaves.length === 1) return join(namespace, namespace, hash([0], namespace, share));
  const highest = leaves.findLast((leaf) => leaf.namespace !== PARITY)?.namespace ?? PARITY;
  const halves = [leaves.slice(0, leaves.length / 2), leaves.slice(leaves.length / 2)].map(nodeOf);
  return join(namespace, highest, hash([1], ...halves));
}

function squareOf(shares: Uint8Array[], width = 4) {
  const filler = { namespace: PARITY.with(-1, 254), share: new Uint8Array(512) };
  const rows = Array.from({ length: 4 * width }, (_, row) =>
    Array.from({ length: 2 * width }, (_, at) => {
      if (at >= width || row >= width) return { namespace: PARITY, share: new Uint8Array(512).fill(row) };
      return shares[row * width + at] ? { namespace: TX, share: shares[row * width + at] } : filler;
    }),
  );
  const roots = rows.map(nodeOf);
  const used = rows.slice(0, Math.ceil(shares.length / width));
  const beyond = (row: (typeof rows)[0], at: number): Uint8Array[] =>
    at === row.length ? [] : [nodeOf(row.slice(at, at + (at & -at))), ...beyond(row, at + (at & -at))];
  const proof = {
    data: shares,
    share_proofs: used.map((row, at) => ({ nodes: beyond(row, Math.min(width, shares.length - at * width)) })),
    row_proof: { proofs: used.map((_, at) => ({ total: BigInt(4 * width), index: 0n, aunts: auntsOf(roots, at) })) },
  };
  return { proof, dataHash: merkleRoot(roots) };
}

const anyTxs = fc.array(fc.uint8Array({ minLength: 1, maxLength: 1200, size: 'max' }), { minLength: 1, maxLength: 6 });
const QUICK = { numRuns: 20, seed: 15 };

test('transactions come back from their shares, in order', () => {
  fc.assert(
    fc.property(anyTxs, (txs) => void expect(transactionsIn(sharesOf(txs))).toEqual(txs)),
    QUICK,
  );
});

test('any other bytes give transactions or a refusal', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 480, maxLength: 480 }), (rest) => {
      try {
        expect(join(...transactionsIn([join(TX, [1, 0, 0], rest.with(0, rest[0] % 2))])).length).toBeLessThan(474);
      } catch (error) {
        expect(error).toBeInstanceOf(Unavailable);
      }
    }),
    { seed: 15 },
  );
});

test('the first shares are proven, and not with one bit changed, one share fewer or a later row in the first one’s place', () => {
  fc.assert(
    fc.property(anyTxs, fc.nat(), fc.nat(511), (txs, which, at) => {
      const shares = sharesOf(txs);
      const { proof, dataHash } = squareOf(shares);
      const holds = (change: object, count = shares.length) =>
        holdsFirstShares({ ...proof, ...change }, count, dataHash);
      const share = shares[which % shares.length];
      expect(holds({})).toBe(true);
      expect(holds({ data: shares.with(which % shares.length, share.with(at, share[at] ^ 1)) })).toBe(false);
      expect(holds({ data: shares.slice(0, -1) }, shares.length - 1)).toBe(false);
      if (shares.length <= 4) return;
      const later = { data: shares.slice(4), share_proofs: proof.share_proofs.slice(1) };
      expect(holds({ ...later, row_proof: { proofs: proof.row_proof.proofs.slice(1) } }, shares.length - 4)).toBe(
        false,
      );
    }),
    QUICK,
  );
});
