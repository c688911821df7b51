import { packetKey, refundsIn } from '../../core/history/describe.ts';
import { type Filter, sift, type TokenChoice, tokensIn } from '../../core/history/filter.ts';
import { type Entry, newestFirst, type Part } from '../../core/history/model.ts';
import { type BookState, booksIn, namesIn, type OpenBook, type Scope } from './books.ts';

export interface ListedRow {
  /** Its place in `books`. */
  book: number;
  entry: Entry;
  /** The parts that its amount shows. */
  shown: Part[];
  /** Of a transfer to another chain that came back. */
  refund: Part | undefined;
}

export interface Listed {
  rows: ListedRow[];
  total: number;
}

export interface ActivityList {
  books: BookState[];
  main: Listed;
  /** What strangers send unasked. */
  dust: Listed;
  tokens: TokenChoice[];
  /** Of the parties and validators in these rows, by address. */
  names: Record<string, string>;
}

export interface Window {
  skip: number;
  limit: number;
}

type Sifted = ReturnType<typeof sift>['main'];

function windowOf(books: OpenBook[], sifted: Sifted[], { skip, limit }: Window): Listed {
  const candidates = sifted.flatMap((rows, book) => rows.slice(0, skip + limit).map((row) => ({ ...row, book })));
  const refunds: Map<string, Part>[] = [];
  const rows = candidates
    .sort((a, b) => newestFirst(a.entry, b.entry))
    .slice(skip, skip + limit)
    .map(({ book, entry, shown }) => {
      const sent = entry.parts.filter(({ kind }) => kind === 'ibc-out');
      if (sent.length > 0) refunds[book] ??= refundsIn(books[book]?.entries ?? []);
      return { book, entry, shown, refund: sent.map((part) => refunds[book]?.get(packetKey(part))).find(Boolean) };
    });
  return { rows, total: sifted.reduce((sum, { length }) => sum + length, 0) };
}

/** Only a window of the rows crosses to the page, however many there are. */
export async function listActivity(request: Scope & Filter & { main: Window; dust: Window }): Promise<ActivityList> {
  const books = await booksIn(request);
  const sifted = books.map(({ entries, chain }) => sift(entries, chain, request));
  const main = windowOf(
    books,
    sifted.map((each) => each.main),
    request.main,
  );
  const dust = windowOf(
    books,
    sifted.map((each) => each.dust),
    request.dust,
  );
  const all = await namesIn(books);
  const addresses = [...main.rows, ...dust.rows].flatMap(({ entry }) => [
    entry.signer,
    ...entry.parts.flatMap(({ party, validator, source }) => [party, validator, source]),
  ]);
  const names = addresses.flatMap((address) => (address && all.has(address) ? [[address, all.get(address)]] : []));
  return {
    books: books.map(({ state }) => state),
    main,
    dust,
    tokens: tokensIn(books),
    names: Object.fromEntries(names),
  };
}
