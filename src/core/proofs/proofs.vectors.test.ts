import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { describeVectors, type VectorFile } from '../../../e2e/support/vectors.ts';
import { EMPTY, equalBytes, fromBase64, fromHex } from '../bytes.ts';
import { merkleRoot } from '../light/index.ts';
import { outcomeOf } from '../light/testing/network.ts';
import { QueryReplySchema, TxReplySchema } from '../nodes/index.ts';
import { openProof } from './ics23.ts';
import { CommitmentProof } from './messages.ts';
import { isIncluded } from './receipt.ts';
import { IAVL, SIMPLE } from './steps.ts';
import { verifyPlace } from './store-query.ts';

// biome-ignore lint/suspicious/noExplicitAny: the files have many shapes, and each test states what it needs of them
type Json = any;

/** A test for each case that `casesOf` finds in a set's files. */
function forEachCase<T>(set: string, casesOf: (json: Json) => T[], check: (found: T) => unknown): void {
  describeVectors(set, (files: VectorFile[]) => {
    const cases = files.flatMap((file) =>
      casesOf(file.json()).map((found, index) => [file.name, index, found] as const),
    );
    test.each(cases)('%s, case %i', (_name, _index, found) => check(found));
  });
}

const asBytes = ({ key, value, root, proof }: Json) => [[key, value, root, proof].map(fromHex)];

for (const [set, own, other] of [
  ['ics23/iavl', IAVL, SIMPLE],
  ['ics23/tendermint', SIMPLE, IAVL],
] as const) {
  forEachCase(set, asBytes, async ([key, value, root, proof]) => {
    const place = openProof(proof, key, own);
    expect([place.root, place.at?.value]).toEqual([root, value.length > 0 ? value : undefined]);
    expect(await outcomeOf(() => openProof(proof, key, other))).toBe('Lie proof-malformed');
  });
}

forEachCase('ics23/smt', asBytes, async ([key, , , proof]) => {
  for (const layout of [IAVL, SIMPLE])
    expect(await outcomeOf(() => openProof(proof, key, layout))).toBe('Lie proof-malformed');
});

// Of the tables of single operations, those that check a whole proof against a spec apply here. What upstream accepts
// may still be refused, since only the layouts of real trees are taken.
forEachCase(
  'ics23/ops',
  (table) => Object.values<Json>(table).filter((row) => row.Proof && row.Spec && row.Err && !row.Spec.min_depth),
  async ({ Proof: { key = '', value = '', leaf = {}, path = [] } }) => {
    const bytes = (text?: string) => fromBase64(text ?? '');
    const exist = {
      key: bytes(key),
      value: bytes(value),
      leaf: { ...leaf, prehashKey: leaf.prehash_key, prehashValue: leaf.prehash_value, prefix: bytes(leaf.prefix) },
      path: path.map(({ hash, prefix, suffix }: Json) => ({ hash, prefix: bytes(prefix), suffix: bytes(suffix) })),
    };
    expect(await outcomeOf(() => openProof(CommitmentProof.encode({ exist }), exist.key, IAVL))).toBe(
      'Lie proof-malformed',
    );
  },
);

for (const set of ['abci-query', 'mainnet']) {
  forEachCase<Json>(
    set,
    ({ queries = [], header, signed_header }) =>
      queries.map((query: Json) => ({ ...query, header: header ?? signed_header.header })),
    async ({ store, expect: verdict, response, header }) => {
      const reply = v.parse(QueryReplySchema, response);
      const [{ key }] = reply.proofOps;
      const appHash = fromHex(header.app_hash);
      const { at } = verifyPlace(reply, store, key, appHash);
      expect(at?.value).toEqual(verdict === 'exist' ? fromBase64(response.value) : undefined);
      expect(await outcomeOf(() => verifyPlace(reply, store, key, sha256(appHash)))).toBe('Lie proof-wrong-root');
      expect(await outcomeOf(() => verifyPlace(reply, 'other', key, appHash))).toBe('Lie proof-wrong-key');
    },
  );
}

forEachCase<Json>(
  'mainnet',
  ({ block }) => (block?.data.square_size ? [block] : []),
  ({ header, data }) => {
    const usualRoot = merkleRoot(data.txs.map((tx: string) => sha256(fromBase64(tx))));
    expect(equalBytes(usualRoot, fromHex(header.data_hash))).toBe(false);
  },
);

forEachCase<Json>(
  'rpc',
  ({ result }) => (result?.txs ?? [result]).filter((found: Json) => found?.proof?.root_hash),
  (found) => {
    const [claim, root] = [v.parse(TxReplySchema, found), fromHex(found.proof.root_hash)];
    expect(isIncluded(claim, root)).toBe(true);
    expect(isIncluded({ ...claim, tx: sha256(claim.tx) }, root)).toBe(false);
  },
);

forEachCase<Json>(
  'rpc',
  ({ result }) => (result?.response && 'proofOps' in result.response ? [result.response] : []),
  async (response) => {
    const reply = v.parse(QueryReplySchema, response);
    expect(await outcomeOf(() => verifyPlace(reply, 'bank', reply.key, EMPTY))).toBe('Unavailable no-proof');
  },
);
