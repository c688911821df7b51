import { equalBytes, fromHex, toHex } from '../../src/core/bytes.ts';
import { type Behaviour, editing } from './behaviour.ts';
import {
  keyQueryOf,
  leavesOf,
  listing,
  listingPath,
  listOf,
  neighboursOf,
  pairsIn,
  proofIn,
  replyWith,
  type Table,
} from './store.ts';

/** Leaves one entry of each list in `table`, by default the last, out of every listing and proof. It uses only true leaves. */
export function hiding(what: string, table: Table, pick = (count: number): number => count - 1): Behaviour {
  const path = listingPath(table.store);
  return editing(`hides ${what}`, {
    async abci_query(result, params, stage) {
      const query = keyQueryOf({ method: 'abci_query', params });
      const asked = params.path === path ? { store: table.store, key: fromHex(params.data) } : query;
      const prefix = asked && listOf(table, asked);
      if (!prefix) return result;
      const all = pairsIn(await stage.ask({ method: 'abci_query', params: { path, data: toHex(prefix) } }));
      const hidden = all[pick(all.length)]?.key;
      if (!hidden) return result;
      if (!query) return listing(pairsIn(result).filter(({ key }) => !equalBytes(key, hidden)));

      const proof = proofIn(result);
      if (!proof || !leavesOf(proof.inner).some(({ key }) => equalBytes(key, hidden))) return result;
      const nonexist = { key: query.key, ...(await neighboursOf(stage, { ...query, key: hidden })) };
      return replyWith(query, { ...proof, inner: { nonexist } });
    },
  });
}
