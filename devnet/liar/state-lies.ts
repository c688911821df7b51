import { sha256 } from '@noble/hashes/sha2.js';
import { type ExistenceProof, HashOp, LengthOp } from 'cosmjs-types/cosmos/ics23/v1/proofs';
import {
  concat,
  equalBytes,
  fromBase64,
  fromHex,
  fromUtf8,
  startsWith,
  toBase64,
  toHex,
} from '../../src/core/bytes.ts';
import { inventedHash } from '../../src/core/light/testing/signing.ts';
import * as p from '../../src/core/proto/index.ts';
import { type Behaviour, type Call, editing, type Json, type Stage } from './behaviour.ts';
import {
  balanceKey,
  callFor,
  inflated,
  type KeyQuery,
  keyQueryOf,
  leavesOf,
  neighboursOf,
  ownerOf,
  type Proof,
  proofIn,
  prove,
  replyWith,
} from './store.ts';

const ACCOUNTS = 0x01;
const Pair = p.message('cosmos.store.v1beta1.Pair', { key: p.field(1, p.bytes), value: p.field(2, p.bytes) });
const Pairs = p.message('cosmos.store.v1beta1.Pairs', { pairs: p.repeated(1, Pair) });
const LISTING = '/store/bank/subspace';

interface Occasion {
  stage: Stage;
  query: KeyQuery;
  /** The prefix of the balances that are asked about. */
  owner: Uint8Array;
  proof: Proof;
}

const listingCall = (owner: Uint8Array): Call => ({
  method: 'abci_query',
  params: { path: LISTING, data: toHex(owner) },
});
const pairsIn = ({ response }: Json): p.Infer<typeof Pair>[] => Pairs.decode(fromBase64(response.value ?? '')).pairs;
const listing = (pairs: p.Infer<typeof Pair>[]): Json => ({ response: { value: toBase64(Pairs.encode({ pairs })) } });

/** Answers every proven query about anyone's balances with what `lie` makes of the true proof. */
function aboutBalances(about: string, lie: (occasion: Occasion) => Json): Behaviour {
  return editing(about, {
    abci_query(result, params, stage) {
      const query = keyQueryOf({ method: 'abci_query', params });
      const [owner, proof] = [query && ownerOf(query), proofIn(result)];
      return query && owner && proof && lie({ stage, query, owner, proof });
    },
  });
}

const changingLeaves = (about: string, change: (leaf: ExistenceProof) => void): Behaviour =>
  aboutBalances(about, ({ query, owner, proof }) => {
    for (const leaf of leavesOf(proof.inner)) if (startsWith(leaf.key, owner)) change(leaf);
    return replyWith(query, proof);
  });

/** Leaves one balance out of every list and proof, using only true leaves. */
function hiding(which: string, pick: (count: number) => number): Behaviour {
  return editing(`hides the ${which} of an account's tokens`, {
    async abci_query(result, params, stage) {
      const query = keyQueryOf({ method: 'abci_query', params });
      const owner =
        params.path === LISTING ? ownerOf({ store: 'bank', key: fromHex(params.data) }) : query && ownerOf(query);
      if (!owner) return result;
      const all = pairsIn(await stage.ask(listingCall(owner)));
      const hidden = all[pick(all.length)]?.key;
      if (!query) return listing(all.filter(({ key }) => key !== hidden));
      const proof = proofIn(result);
      if (!hidden || !proof || !leavesOf(proof.inner).some(({ key }) => equalBytes(key, hidden))) return result;
      const nonexist = { key: query.key, ...(await neighboursOf(stage, { ...query, key: hidden })) };
      return replyWith(query, { ...proof, inner: { nonexist } });
    },
  });
}

export const STATE_LIES = {
  'false-balance': changingLeaves('shows every balance a thousand times larger', (leaf) => {
    leaf.value = inflated(leaf.value);
  }),
  'hidden-first': hiding('first', () => 0),
  'hidden-middle': hiding('middle', (count) => count >> 1),
  'hidden-last': hiding('last', (count) => count - 1),
  'cut-off-list': aboutBalances('claims that the store ends before an account', ({ query, proof }) =>
    replyWith(query, { ...proof, inner: { nonexist: { key: query.key, left: proof.inner.nonexist?.left } } }),
  ),
  'empty-store': aboutBalances('claims that the bank has no entries at all', ({ query, proof }) =>
    replyWith(query, { ...proof, inner: { nonexist: { key: query.key } } }),
  ),
  'forged-absence': editing('proves an account absent by its two true neighbours', {
    async abci_query(result, params, stage) {
      const [query, proof] = [keyQueryOf({ method: 'abci_query', params }), proofIn(result)];
      if (query?.store !== 'acc' || query.key[0] !== ACCOUNTS || !proof?.inner.exist) return result;
      return replyWith(query, {
        ...proof,
        inner: { nonexist: { key: query.key, ...(await neighboursOf(stage, query)) } },
      });
    },
  }),
  'other-key': aboutBalances("gives a true proof of the faucet's balance", async ({ stage, query }) => {
    const key = balanceKey(stage.facts.faucet.address, stage.facts.denom);
    return replyWith(query, await prove(stage, { ...query, key }));
  }),
  'other-store': aboutBalances('gives a true proof from another store', async ({ stage, query }) =>
    replyWith(query, await prove(stage, { ...query, store: 'acc' })),
  ),
  'other-height': aboutBalances('gives a true proof from the block before', async ({ stage, query }) =>
    replyWith(query, await prove(stage, { ...query, height: `${BigInt(query.height) - 1n}` })),
  ),
  'missing-proof': aboutBalances('reports no balance, with no error and no proof', ({ query }) => ({
    response: { code: 0, value: null, height: query.height },
  })),
  'legacy-proof': aboutBalances(
    'labels its proofs with the old iavl:v and multistore kinds',
    async ({ stage, query }) => {
      const result = await stage.ask(callFor(query));
      const [inner, outer] = result.response.proofOps.ops;
      [inner.type, outer.type] = ['iavl:v', 'multistore'];
      return result;
    },
  ),
  'both-children': changingLeaves('gives a node of the tree a sibling on both sides', ({ path }) => {
    const step = path.find(({ suffix }) => suffix.length === 0);
    if (step) step.suffix = concat(Uint8Array.of(32), inventedHash('smuggled leaf'));
  }),
  'reread-leaf': changingLeaves("reads a true leaf's bytes as another key and value, under the same root", (leaf) => {
    const { key, value } = leaf;
    const prefix = concat(leaf.leaf?.prefix ?? new Uint8Array(), p.writeVarint(key.length));
    const asIs = HashOp.NO_HASH;
    leaf.leaf = { hash: HashOp.SHA256, prehashKey: asIs, prehashValue: asIs, length: LengthOp.NO_PREFIX, prefix };
    leaf.key = key.slice(0, -1);
    leaf.value = concat(key.slice(-1), Uint8Array.of(32), sha256(value));
  }),
  'false-hint': editing('lists an invented token and false amounts where no proof is given', {
    abci_query(result, { path, data }) {
      if (path !== LISTING) return result;
      const others = pairsIn(result).slice(1);
      const invented = { key: concat(fromHex(data), fromUtf8('uinvented')), value: fromUtf8('1') };
      return listing([...others, invented].map(({ key, value }) => ({ key, value: inflated(value) })));
    },
  }),
} satisfies Record<string, Behaviour>;
