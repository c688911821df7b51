import { sha256 } from '@noble/hashes/sha2.js';
import { type ExistenceProof, HashOp, LengthOp } from 'cosmjs-types/cosmos/ics23/v1/proofs';
import { concat, fromHex, fromUtf8, startsWith } from '../../src/core/bytes.ts';
import { inventedHash } from '../../src/core/light/testing/signing.ts';
import * as p from '../../src/core/proto/index.ts';
import { type Behaviour, editing, type Json, type Stage } from './behaviour.ts';
import { hiding } from './hiding.ts';
import {
  BALANCES,
  balanceKey,
  callFor,
  inflated,
  type KeyQuery,
  keyQueryOf,
  leavesOf,
  listing,
  listingPath,
  listOf,
  neighboursOf,
  type Proof,
  pairsIn,
  proofIn,
  prove,
  replyWith,
} from './store.ts';

const ACCOUNTS = 0x01;

interface Occasion {
  stage: Stage;
  query: KeyQuery;
  /** The prefix of the balances that are asked about. */
  owner: Uint8Array;
  proof: Proof;
}

/** Answers every proven query about anyone's balances with what `lie` makes of the true proof. */
function aboutBalances(about: string, lie: (occasion: Occasion) => Json): Behaviour {
  return editing(about, {
    abci_query(result, params, stage) {
      const query = keyQueryOf({ method: 'abci_query', params });
      const [owner, proof] = [query && listOf(BALANCES, query), proofIn(result)];
      return query && owner && proof && lie({ stage, query, owner, proof });
    },
  });
}

const changingLeaves = (about: string, change: (leaf: ExistenceProof) => void): Behaviour =>
  aboutBalances(about, ({ query, owner, proof }) => {
    for (const leaf of leavesOf(proof.inner)) if (startsWith(leaf.key, owner)) change(leaf);
    return replyWith(query, proof);
  });

export const STATE_LIES = {
  'false-balance': changingLeaves('shows every balance a thousand times larger', (leaf) => {
    leaf.value = inflated(leaf.value);
  }),
  'hidden-first': hiding("the first of an account's tokens", BALANCES, () => 0),
  'hidden-middle': hiding("the middle one of an account's tokens", BALANCES, (count) => count >> 1),
  'hidden-last': hiding("the last of an account's tokens", BALANCES),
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
      if (path !== listingPath(BALANCES.store)) return result;
      const others = pairsIn(result).slice(1);
      const invented = { key: concat(fromHex(data), fromUtf8('uinvented')), value: fromUtf8('1') };
      return listing([...others, invented].map(({ key, value }) => ({ key, value: inflated(value) })));
    },
  }),
} satisfies Record<string, Behaviour>;
