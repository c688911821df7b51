import { type Call, type Json, Refusal, type Stage } from './behaviour.ts';

/** All of a search's hits, newest first, with their proofs. */
export async function allHits(ask: Stage['ask'], query: string): Promise<Json[]> {
  const hits: Json[] = [];
  for (let page = 1, total = 1; hits.length < total; page++) {
    const params = { query, prove: true, page: `${page}`, per_page: '100', order_by: 'asc' };
    const { txs, total_count } = await ask({ method: 'tx_search', params });
    hits.push(...txs);
    total = Number(total_count);
  }
  return hits.reverse();
}

/** Answers as a node whose index holds what `hitsOf` gives, newest first, with pages and totals to match. */
export function withIndex(
  ask: Stage['ask'],
  hitsOf: (query: string) => Promise<Json[]>,
): (call: Call) => Promise<Json> {
  return async (call) => {
    if (call.method !== 'tx_search') return ask(call);
    const hits = await hitsOf(call.params.query);
    const [page, size] = [Number(call.params.page), Number(call.params.per_page)];
    const pages = Math.max(1, Math.ceil(hits.length / size));
    if (page > pages) throw new Refusal(`page should be within [1, ${pages}] range, given ${page}`);
    const ordered = call.params.order_by === 'desc' ? hits : hits.toReversed();
    return { txs: ordered.slice((page - 1) * size, page * size), total_count: `${hits.length}` };
  };
}
