import { sha256 } from '@noble/hashes/sha2.js';
import { expect, test } from 'vitest';
import { EMPTY, fromUtf8 } from '../bytes.ts';
import { outcomeOf } from '../light/testing/network.ts';
import type { QueryReply, RpcNode } from '../nodes/index.ts';
import { CommitmentProof } from './messages.ts';
import { queryKey, queryListing, verifyPlace } from './store-query.ts';
import { BLANK_REPLY, buildApp, textEntries } from './testing/tree.ts';

const stores = { acc: textEntries({ a: '1' }), authz: [], bank: textEntries({ a: '5', b: '6' }) };
const app = buildApp(stores);
const richer = buildApp({ ...stores, bank: textEntries({ a: '500', b: '6' }) });
const key = fromUtf8('a');
const ask = (store: string, from = app) => from.query({ path: `/store/${store}/key`, data: key, prove: true });
const honest = ask('bank');
const [inStore, ofStore] = honest.proofOps;
const withOps = (...proofOps: QueryReply['proofOps']) => ({ ...honest, proofOps });

test('gives the value of the key in the store that was asked for', () => {
  expect(verifyPlace(honest, 'bank', key, app.appHash).at?.value).toEqual(fromUtf8('5'));
});

test('an empty store proves every key absent', () => {
  expect(verifyPlace(ask('authz'), 'authz', key, app.appHash)).toEqual({ root: sha256(EMPTY) });
});

test.each<[string, QueryReply, string]>([
  ['another store', ask('acc'), 'Lie proof-wrong-key'],
  ['another state', ask('bank', richer), 'Lie proof-wrong-root'],
  [
    'another store root under the true app hash',
    { ...ask('bank', richer), proofOps: [ask('bank', richer).proofOps[0], ofStore] },
    'Lie proof-wrong-root',
  ],
  [
    'a store that is said to be empty',
    { ...withOps(ask('authz').proofOps[0], ofStore), value: undefined },
    'Lie proof-wrong-root',
  ],
  ['a false value beside a true proof', { ...honest, value: fromUtf8('500') }, 'Lie proof-wrong-value'],
  ['no value beside a true proof', { ...honest, value: undefined }, 'Lie proof-wrong-value'],
  ['no proof', withOps(), 'Unavailable no-proof'],
  ['one proof', withOps(inStore), 'Unavailable unsupported-proof'],
  ['three proofs', withOps(inStore, ofStore, ofStore), 'Unavailable unsupported-proof'],
  ['an old kind of store proof', withOps({ ...inStore, type: 'iavl:v' }, ofStore), 'Unavailable unsupported-proof'],
  ['an old kind of root proof', withOps(inStore, { ...ofStore, type: 'multistore' }), 'Unavailable unsupported-proof'],
])('refuses %s', async (_, reply, outcome) => {
  expect(await outcomeOf(() => verifyPlace(reply, 'bank', key, app.appHash))).toBe(outcome);
});

test('a store that is proven missing holds nothing, not even "no such key"', async () => {
  const missing = { ...ofStore, data: CommitmentProof.encode(app.top.prove(fromUtf8('gov'))) };
  const reply = { ...withOps(ask('authz').proofOps[0], missing), value: undefined };
  expect(await outcomeOf(() => verifyPlace(reply, 'gov', key, app.appHash))).toBe('Lie proof-wrong-root');
});

const answering = (reply: Partial<QueryReply>) =>
  ({ abciQuery: async () => ({ ...BLANK_REPLY, ...reply }) }) as unknown as RpcNode;

test.each([
  ['proof is unexpectedly empty; ensure height has not been pruned', 'pruned'],
  ['failed to load state at height 5; version does not exist (latest height: 90)', 'pruned'],
  ['no such store: gov: unknown request', 'no-store'],
  ['anything else', 'query-failed'],
])('an error is never an absence: %s', async (log, code) => {
  const query = queryKey(answering({ code: 7, log }), { store: 'gov', key, height: 5n, prove: true });
  expect(await outcomeOf(query)).toBe(`Unavailable ${code}`);
});

test('a listing that cannot be read is the node’s failure', async () => {
  expect(await outcomeOf(queryListing(answering({ value: Uint8Array.of(0xff) }), 'bank', key))).toBe(
    'Unavailable malformed-reply',
  );
});
