import { clientOf } from '../../devnet/client.ts';
import type { ChainFacts } from '../../devnet/facts.ts';
import type { Book } from '../../src/core/history/export/book.ts';
import { reconcile } from '../../src/core/history/reconcile.ts';
import { createHistoryStore } from '../../src/core/history/sync/store.ts';
import { syncHistory } from '../../src/core/history/sync/sync.ts';

/** An account's whole history, fetched from one node as the wallet fetches it. */
export async function fetchBook(chain: ChainFacts, address: string, url = chain.nodes[0] as string): Promise<Book> {
  const client = clientOf(chain, { urls: [url] });
  const store = createHistoryStore();
  await syncHistory(client, address, store).finally(() => client.light.close());
  const { evidence } = store.progress;
  if (!evidence) throw new Error('The history was not summed.');
  const { outside, reconciliation } = reconcile(store.entries(), evidence);
  return { chain: client.chain, address, entries: [...store.entries(), ...outside], reconciliation };
}
