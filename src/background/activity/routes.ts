import * as v from 'valibot';
import { readAccount } from '../../core/state/index.ts';
import { type HistoryPage, readHistoryPage } from '../../core/tx/history/search.ts';
import { clientFor } from '../chains/index.ts';
import { text } from '../route.ts';
import { viewRoute } from '../views.ts';

export const activityRoutes = {
  /** The basis is that of `nextSequence`. Each entry has its own. */
  'activity.page': viewRoute({
    name: 'activity',
    version: 1,
    params: { address: text(200), page: v.pipe(v.number(), v.safeInteger(), v.minValue(1)) },
    async read({ chainId, address, page }, last: (HistoryPage & { nextSequence: bigint }) | undefined) {
      const client = await clientFor(chainId);
      // A root from too few operators may since have been agreed, and what was read under it is then read again.
      const { root } = await client.light.status();
      const known = last?.entries.filter(({ basis }) => basis.kind === 'proven' && basis.root.kind === root?.kind);
      const found = await readHistoryPage(client, address, page, known);
      return client.read(
        async (state) => ({ ...found, nextSequence: (await readAccount(state, address))?.sequence ?? 0n }),
        { key: address },
      );
    },
  }),
};
