import { sha256 } from '@noble/hashes/sha2.js';
import { CommitmentProof, type ExistenceProof } from 'cosmjs-types/cosmos/ics23/v1/proofs';
import { concat, fromBase64, fromHex, fromUtf8, toBase64, toHex, toUtf8 } from '../../src/core/bytes.ts';
import { decodeAddress } from '../../src/core/chains/index.ts';
import * as p from '../../src/core/proto/index.ts';
import type { Call, Json, Stage } from './behaviour.ts';

// Store proofs, opened with another project's codec so that the wallet's own is not its own judge.

export interface KeyQuery {
  store: string;
  key: Uint8Array;
  height: string;
}

export interface Proof {
  /** From the key to the store's root. */
  inner: CommitmentProof;
  /** From the store's root to the app hash. */
  outer: ExistenceProof;
}

export function keyQueryOf({ method, params }: Call): KeyQuery | undefined {
  const [, store] = (method === 'abci_query' && /^\/store\/(\w+)\/key$/.exec(params.path)) || [];
  return store && params.prove ? { store, key: fromHex(params.data), height: params.height } : undefined;
}

export const callFor = ({ store, key, height }: KeyQuery): Call => ({
  method: 'abci_query',
  params: { path: `/store/${store}/key`, data: toHex(key), height, prove: true },
});

export function proofIn(result: Json): Proof | undefined {
  const ops: Json[] = result.response.proofOps?.ops ?? [];
  const [inner, outer] = ops.map(({ data }) => CommitmentProof.decode(fromBase64(data)));
  return inner && outer?.exist && { inner, outer: outer.exist };
}

export async function prove({ ask }: Stage, query: KeyQuery): Promise<Proof> {
  const proof = proofIn(await ask(callFor(query)));
  if (!proof) throw new Error(`The real node gave no proof at height ${query.height}.`);
  return proof;
}

/** A reply whose stated value agrees with its proof. */
export function replyWith({ store, key, height }: KeyQuery, { inner, outer }: Proof): Json {
  const encode = (proof: CommitmentProof): string => toBase64(CommitmentProof.encode(proof).finish());
  const ops = [
    { type: 'ics23:iavl', key: toBase64(key), data: encode(inner) },
    { type: 'ics23:simple', key: toBase64(fromUtf8(store)), data: encode({ exist: outer }) },
  ];
  const value = inner.exist ? toBase64(inner.exist.value) : null;
  return { response: { code: 0, key: toBase64(key), value, proofOps: { ops }, height } };
}

export const leavesOf = ({ exist, nonexist }: CommitmentProof): ExistenceProof[] =>
  [exist, nonexist?.left, nonexist?.right].filter((leaf) => leaf !== undefined);

/** The leaf's hash, then that of each node above it. */
export function hashesOf({ key, value, leaf, path }: ExistenceProof): Uint8Array[] {
  const sized = (bytes: Uint8Array): Uint8Array => concat(p.writeVarint(bytes.length), bytes);
  let hash: Uint8Array = sha256(concat(leaf?.prefix ?? new Uint8Array(), sized(key), sized(sha256(value))));
  const above = path.map(({ prefix, suffix }) => {
    const below = hash;
    hash = sha256(concat(prefix, hash, suffix));
    return below;
  });
  return [...above, hash];
}

/** The true leaves on either side of a key that exists. */
export async function neighboursOf(
  stage: Stage,
  query: KeyQuery,
): Promise<{ left?: ExistenceProof; right?: ExistenceProof }> {
  const { key } = query;
  const below = key.at(-1) ? Uint8Array.of(...key.slice(0, -1), (key.at(-1) ?? 0) - 1, 0xff, 0xff) : key.slice(0, -1);
  const [before, after] = await Promise.all(
    [below, Uint8Array.of(...key, 0)].map((near) => prove(stage, { ...query, key: near })),
  );
  return { left: before?.inner.nonexist?.left, right: after?.inner.nonexist?.right };
}

export function balanceKey(address: string, denom = ''): Uint8Array {
  const { bytes } = decodeAddress(address);
  return concat(Uint8Array.of(BALANCES.byte, bytes.length), bytes, fromUtf8(denom));
}

/** Where a module keeps a kind of record: under one byte, and then under an account's address unless it is `shared`. */
export interface Table {
  store: string;
  byte: number;
  shared?: boolean;
}

export const BALANCES: Table = { store: 'bank', byte: 0x02 };

/** The prefix of the one list in `table` that a key belongs to, if any. */
export function listOf(table: Table, { store, key }: Pick<KeyQuery, 'store' | 'key'>): Uint8Array | undefined {
  const length = table.shared ? 1 : 2 + (key[1] ?? 0);
  return store === table.store && key[0] === table.byte && key.length >= length ? key.slice(0, length) : undefined;
}

const Pair = p.message('cosmos.store.v1beta1.Pair', { key: p.field(1, p.bytes), value: p.field(2, p.bytes) });
const Pairs = p.message('cosmos.store.v1beta1.Pairs', { pairs: p.repeated(1, Pair) });
type Pair = p.Infer<typeof Pair>;

/** A listing is a node's word for all that is under a prefix. It has no proof. */
export const listingPath = (store: string): string => `/store/${store}/subspace`;
export const pairsIn = ({ response }: Json): Pair[] => Pairs.decode(fromBase64(response.value ?? '')).pairs;
export const listing = (pairs: Pair[]): Json => ({ response: { value: toBase64(Pairs.encode({ pairs })) } });

/** A thousand times the stored amount. */
export const inflated = (amount: Uint8Array): Uint8Array => fromUtf8(`${toUtf8(amount)}000`);
