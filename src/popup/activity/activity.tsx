import { Download, ReceiptText, SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { useCurrentChain, WithCurrentChain } from '../current-chain.tsx';
import { useQuery } from '../hooks.ts';
import { useWallet } from '../keyring/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { PendingSends } from '../send/index.ts';
import {
  Button,
  counted,
  Disclosure,
  Empty,
  IconButton,
  Loading,
  Notice,
  ProblemNotice,
  Screen,
  SkeletonList,
  Text,
} from '../ui/index.ts';
import { type ActivityList, type Book, booksOf, type ListedRow } from './book.ts';
import { Days } from './days.tsx';
import { EntrySheet } from './entry-sheet.tsx';
import { ExportSheet } from './export-sheet.tsx';
import { ALL, Chooser, FilterBar, type Filters, useFilters } from './filters.tsx';
import { Readers } from './readers.tsx';
import { Sums } from './sums.tsx';
import { Troubles } from './troubles.tsx';
import './activity.css';

/** How many rows are drawn at first, and how many more by "Show older". */
const STEP = 50;
/** Past this, the newest make room, so that the page stays as quick however far back it goes. */
const MAX_ROWS = 300;

const windowOf = (count: number): { skip: number; limit: number } => ({
  skip: Math.max(0, count - MAX_ROWS),
  limit: Math.min(count, MAX_ROWS),
});

const FIRST_ROWS = { main: STEP, dust: STEP };

interface TimelineProps {
  list: ActivityList;
  books: (Book | undefined)[];
  counts: typeof FIRST_ROWS;
  onCounts(counts: typeof FIRST_ROWS): void;
}

function Timeline({ list, books, counts, onCounts }: TimelineProps): JSX.Element {
  const [open, setOpen] = useState<{ row: ListedRow; book: Book }>();
  const rowsOf = (part: 'main' | 'dust'): JSX.Element => (
    <>
      {counts[part] > MAX_ROWS && (
        <Button kind="secondary" onClick={() => onCounts({ ...counts, [part]: STEP })}>
          Back to the newest
        </Button>
      )}
      <Days rows={list[part].rows} books={books} names={list.names} onOpen={(row, book) => setOpen({ row, book })} />
      {list[part].total > counts[part] && (
        <Button kind="secondary" onClick={() => onCounts({ ...counts, [part]: counts[part] + STEP })}>
          Show older
        </Button>
      )}
    </>
  );
  // An open entry follows the list, as its result arrives or it is proven.
  const isOpen = ({ entry, book }: ListedRow): boolean =>
    entry.id === open?.row.entry.id && books[book]?.address === open.book.address;
  return (
    <>
      {rowsOf('main')}
      {list.dust.total > 0 && (
        <Disclosure title={counted(list.dust.total, 'tiny or unknown payment')}>
          <Text muted small>
            Scammers send these so that you copy their address or follow their memo.
          </Text>
          {rowsOf('dust')}
        </Disclosure>
      )}
      {open && (
        <EntrySheet
          row={[...list.main.rows, ...list.dust.rows].find(isOpen) ?? open.row}
          book={open.book}
          names={list.names}
          onClose={() => setOpen(undefined)}
        />
      )}
    </>
  );
}

function Nothing({
  books,
  chain,
  onClear,
}: {
  books: Book[];
  chain: Chain;
  onClear: (() => void) | undefined;
}): JSX.Element | null {
  if (books.length === 0) return <Notice>This account has no address on the chains shown.</Notice>;
  if (books.some(({ whole, problem, owed }) => !whole && !problem && !owed)) return <SkeletonList rows={4} />;
  if (!books.some(({ whole }) => whole)) return null;
  return onClear ? (
    <Empty icon={SearchX} title="Nothing matches" text="No entry passes these filters.">
      <Button kind="secondary" onClick={onClear}>
        Clear filters
      </Button>
    </Empty>
  ) : (
    <Empty icon={ReceiptText} title="No transactions found" text="What you send and receive will be listed here.">
      <Button kind="secondary" onClick={() => navigate('/receive', { chainId: chain.id })}>
        Show my address
      </Button>
    </Empty>
  );
}

function Activity({ params, chain, chains }: ScreenProps & { chain: Chain; chains: Chain[] }): JSX.Element {
  const { accounts, selected } = useWallet();
  const [filters, setFilters] = useFilters(params, chains);
  const [counts, setCounts] = useState(FIRST_ROWS);
  const [exporting, setExporting] = useState(false);
  const { chainId, token, kind } = filters;
  const account = filters.account === ALL ? undefined : (accounts.find(({ id }) => id === filters.account) ?? selected);
  const scope = { accountIds: account && [account.id], chainId };
  const { data, problem } = useQuery(
    'activity.list',
    { ...scope, token, kind, main: windowOf(counts.main), dust: windowOf(counts.dust) },
    { on: ['activity', 'chains', 'keyring', 'contacts'] },
  );
  // The rows stay while more are fetched, but never under another account, chain or filter.
  const [subject, narrowing] = [JSON.stringify(scope), `${token} ${kind}`];
  const last = useRef<{ subject: string; narrowing: string; list: ActivityList } | undefined>(undefined);
  if (data) last.current = { subject, narrowing, list: data };
  const list = last.current?.subject === subject ? last.current.list : undefined;
  const isCurrent = last.current?.narrowing === narrowing;
  const placed = list ? booksOf(list, chains) : [];
  const books = placed.filter((book) => book !== undefined);

  const filter = (change: Filters): void => {
    setFilters(change);
    setCounts(FIRST_ROWS);
  };
  const clear = (): void => filter({ chainId: undefined, token: undefined, kind: undefined });
  const isNarrowed = !!(token || kind);
  const actions = (
    <>
      <Chooser
        spelt
        name="Account"
        all="All accounts"
        value={account?.id}
        options={accounts.map(({ id, name }) => ({ value: id, label: name }))}
        onChange={(id) => filter({ account: id ?? ALL })}
      />
      <IconButton icon={Download} label="Export" onClick={() => setExporting(true)} />
    </>
  );
  return (
    <Screen title="Activity" actions={actions}>
      <FilterBar filters={filters} chains={chains} tokens={list?.tokens ?? []} onChange={filter} />
      <Readers books={books} chainId={chainId ?? chain.id} accountId={selected.id} />
      {books
        .filter((book) => book.accountId === selected.id && !isNarrowed)
        .map((book) => (
          <PendingSends
            key={book.chainId}
            chain={book.chain}
            listed={list?.main.rows.flatMap(({ entry: { hash } }) => (hash ? { hash } : []))}
          />
        ))}
      {list && (
        <>
          <ProblemNotice problem={problem} />
          <Troubles books={books} />
          <Sums books={books} token={token} />
        </>
      )}
      {list && isCurrent ? (
        <>
          {list.main.total + list.dust.total === 0 && (
            <Nothing
              books={books}
              chain={books[0]?.chain ?? chain}
              onClear={isNarrowed || (chainId && chains.length > 1) ? clear : undefined}
            />
          )}
          <Timeline list={list} books={placed} counts={counts} onCounts={setCounts} />
        </>
      ) : (
        <Loading problem={list ? undefined : problem} rows={4} />
      )}
      {exporting && (
        <ExportSheet
          chains={chains}
          accountId={(account ?? selected).id}
          chainId={chainId ?? chain.id}
          onClose={() => setExporting(false)}
        />
      )}
    </Screen>
  );
}

export function ActivityScreen({ params }: ScreenProps): JSX.Element {
  const { chain, chains } = useCurrentChain();
  if (chain) return <Activity params={params} chain={chain} chains={chains.data ?? []} />;
  return (
    <Screen title="Activity">
      <WithCurrentChain>{() => null}</WithCurrentChain>
    </Screen>
  );
}
