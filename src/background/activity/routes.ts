import * as v from 'valibot';
import { ChainIdSchema } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { activityCsv } from '../../core/history/export/activity-csv.ts';
import type { Book } from '../../core/history/export/book.ts';
import { taxCsv } from '../../core/history/export/tax-csv.ts';
import { KINDS } from '../../core/history/filter.ts';
import { withoutWordOf } from '../../core/history/sync/doubts.ts';
import { unlockedRoute } from '../keyring/index.ts';
import { text } from '../route.ts';
import { type BookState, booksIn, namesIn, type Scope } from './books.ts';
import { historyOf, readHistory, stopReading } from './histories.ts';
import { listActivity } from './list.ts';

const MAX_ROWS = 500;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const Window = v.object({ skip: count, limit: v.pipe(count, v.maxValue(MAX_ROWS)) });
const scope = { accountIds: v.optional(v.array(text(100))), chainId: v.optional(ChainIdSchema) };
const one = { accountId: text(100), chainId: ChainIdSchema };

type One = { accountId: string; chainId: string };

async function stateOf({ accountId, chainId }: One): Promise<BookState> {
  const [book] = await booksIn({ accountIds: [accountId], chainId });
  if (!book) throw new Fault('account-not-on-chain', 'That account has no address on a chain that is switched on.');
  return book.state;
}

async function toExport(asked: Scope): Promise<Book[]> {
  const books = await booksIn(asked);
  const names = Object.fromEntries(await namesIn(books));
  return books.map(({ chain, entries, state: { address, whole, problem, reconciliation } }) => ({
    chain,
    address,
    entries,
    names,
    reconciliation,
    incomplete: !whole || problem !== undefined,
  }));
}

// Changes to what `activity.list` gives are announced as `activity`.
export const activityRoutes = {
  /** What is kept. It asks no node. */
  'activity.list': unlockedRoute(
    v.object({
      ...scope,
      token: v.optional(text(300)),
      kind: v.optional(v.picklist(KINDS)),
      main: Window,
      dust: Window,
    }),
    listActivity,
  ),
  /** Answers once the history is up to date, or the reading has failed or been stopped. */
  'activity.read': unlockedRoute(
    v.object({ ...one, force: v.optional(v.boolean()), everyNode: v.optional(v.boolean()) }),
    async ({ force, everyNode, ...asked }) => {
      await readHistory(await stateOf(asked), { force, everyNode });
      return stateOf(asked);
    },
  ),
  'activity.stop': unlockedRoute(v.object(one), async (asked) => stopReading(await stateOf(asked))),
  /** Drops all that rests on a node's word. The next reading asks for it again. */
  'activity.forgetUnproven': unlockedRoute(v.object(one), async (asked) => {
    const subject = await stateOf(asked);
    const history = historyOf(subject);
    const { store } = await history.disk;
    const ending = history.reading?.done;
    stopReading(subject);
    await store.save(withoutWordOf(store));
    await ending;
  }),
  'activity.taxCsv': unlockedRoute(
    v.object({ ...scope, from: v.optional(v.bigint()), to: v.optional(v.bigint()) }),
    async ({ from, to, ...asked }) => taxCsv(await toExport(asked), { from, to }),
  ),
  'activity.csv': unlockedRoute(v.object(one), async ({ accountId, chainId }) =>
    (await toExport({ accountIds: [accountId], chainId })).map((book) => activityCsv(book)).join(''),
  ),
};
