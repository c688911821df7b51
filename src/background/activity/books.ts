import type { Chain } from '../../core/chains/index.ts';
import { type Problem, problemOf } from '../../core/fault.ts';
import { countMissing } from '../../core/history/missing.ts';
import { type Entry, type Evidence, newestFirst } from '../../core/history/model.ts';
import { type Reconciliation, reconcile } from '../../core/history/reconcile.ts';
import { isWhole } from '../../core/history/sync/listings.ts';
import { createHistoryStore, type HistoryStore } from '../../core/history/sync/store.ts';
import { enabledChains } from '../chains/index.ts';
import { knownAddresses } from '../contacts/known.ts';
import { accountsOn } from '../keyring/index.ts';
import { historyOf } from './histories.ts';

/** How far one account's history on one chain has come. */
export interface BookState {
  chainId: string;
  address: string;
  accountId: string;
  accountName: string;
  /** Entries, whatever the filter. */
  count: number;
  reading: boolean;
  /** Every search has reached its end. Until then there is no reconciliation, and nothing is `missing`. */
  whole: boolean;
  /** A node that has more of it, and stopped answering. */
  owed: string | undefined;
  /** The newest transaction waits for the block that proves its result. */
  waiting: boolean;
  /** Of its own transactions. */
  missing: bigint;
  reconciliation: Reconciliation | undefined;
  problem: Problem | undefined;
  unsaved: Problem | undefined;
}

export interface OpenBook {
  chain: Chain;
  state: BookState;
  /** With the movements outside transactions, newest first. */
  entries: Entry[];
  validators: Record<string, string>;
}

interface Sums {
  evidence: Evidence | undefined;
  entries: Entry[];
  reconciliation?: Reconciliation;
}

/** By a store's list of entries, which is replaced when one changes. */
const summed = new WeakMap<Entry[], Sums>();

function sumsOf(store: HistoryStore): Sums {
  const [kept, { evidence }] = [store.entries(), store.progress];
  const known = summed.get(kept);
  if (known && known.evidence === evidence) return known;
  const { outside = [], reconciliation } = evidence ? reconcile(kept, evidence) : {};
  const sums = {
    evidence,
    reconciliation,
    entries: outside.length > 0 ? [...kept, ...outside].sort(newestFirst) : kept,
  };
  summed.set(kept, sums);
  return sums;
}

async function bookOf(chain: Chain, account: { id: string; name: string; address: string }): Promise<OpenBook> {
  const subject = { chainId: chain.id, address: account.address };
  const history = historyOf(subject);
  // One that cannot be opened must not take the others with it.
  const { store, unsaved, problem } = await history.disk.then(
    (disk) => ({ ...disk, problem: history.problem }),
    (error: unknown) => ({ store: createHistoryStore(), unsaved: undefined, problem: problemOf(error) }),
  );
  const { checked, sweeps, validators } = store.progress;
  const { entries, reconciliation } = sumsOf(store);
  const whole = isWhole(store.progress);
  const [newest] = store.entries();
  const state: BookState = {
    ...subject,
    accountId: account.id,
    accountName: account.name,
    count: entries.length,
    reading: history.reading !== undefined,
    whole,
    owed: sweeps.find(({ retryAt }) => retryAt > 0n)?.url,
    waiting: newest !== undefined && newest.code === undefined && store.kept.get(newest.id)?.retry?.tries === 0,
    missing: whole && checked ? countMissing(store.entries(), checked.sequence) : 0n,
    reconciliation: whole ? reconciliation : undefined,
    problem,
    unsaved,
  };
  return { chain, state, entries, validators };
}

export interface Scope {
  /** All of them, if absent. */
  accountIds?: string[] | undefined;
  /** All that are switched on, if absent. */
  chainId?: string | undefined;
}

/** Asks no node. Where two accounts have one address, the first stands for both. */
export async function booksIn({ accountIds, chainId }: Scope): Promise<OpenBook[]> {
  const books: Promise<OpenBook>[] = [];
  for (const chain of await enabledChains()) {
    if (chainId !== undefined && chain.id !== chainId) continue;
    const accounts = (await accountsOn(chain)).filter(({ id }) => accountIds?.includes(id) ?? true);
    const distinct = accounts.filter(
      (account) => accounts.find(({ address }) => address === account.address) === account,
    );
    books.push(...distinct.map((account) => bookOf(chain, account)));
  }
  return Promise.all(books);
}

/** By address. One of the user's own accounts keeps its name even if it is a contact too. */
export async function namesIn(books: OpenBook[]): Promise<Map<string, string>> {
  const people = (await knownAddresses()).flatMap((known) =>
    known.kind === 'used' ? [] : [[known.address, known.name] as const],
  );
  const validators = books.flatMap((book) => Object.entries(book.validators)).filter(([, name]) => name);
  return new Map([...validators, ...people.reverse()]);
}
