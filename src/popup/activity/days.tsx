import { ArrowDown, ArrowLeftRight, ArrowUp, CircleDot, Gift, Layers, Undo2, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { assetOf } from '../../core/chains/index.ts';
import { sumCoins } from '../../core/coins.ts';
import { type Entry, type Part, signedAmount, standingOfPart } from '../../core/history/model.ts';
import { STANDING_WORDS, standingOf } from '../../core/standing.ts';
import { toMillis } from '../../core/time.ts';
import { Address, Amount, Avatar, Foreign, formatDate, List, Section, Text } from '../ui/index.ts';
import type { Book, ListedRow } from './book.ts';
import { titleOf } from './title.ts';

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

export const NO_RESULT = 'Result not yet proven';

function Mark({ entry, shown: [part] }: ListedRow): JSX.Element {
  if (entry.code) return <Avatar icon={X} tone="danger" />;
  if (!part) return <Avatar icon={CircleDot} />;
  if (part.kind === 'swap') return <Avatar icon={ArrowLeftRight} tone="accent" />;
  if (part.kind === 'refund') return <Avatar icon={Undo2} tone="warning" />;
  if (part.kind === 'reward') return <Avatar icon={Gift} tone="good" />;
  const change = signedAmount(part);
  if (change === 0n) return <Avatar icon={Layers} tone="accent" />;
  return change > 0n ? <Avatar icon={ArrowDown} tone="good" /> : <Avatar icon={ArrowUp} />;
}

/** A packet names its sender, and over a channel that is not known anyone can write any. */
export const mayBeNamed = (part: Part, { chain }: Book): boolean =>
  part.kind !== 'ibc-in' || assetOf(part.coin.denom, chain).listed;

function prepositionOf({ kind, from, party }: Part): string {
  if (kind === 'swap') return 'Through';
  if (kind === 'refund') return 'Was to';
  if (party) return from === 'outside' ? 'From' : 'To';
  return kind === 'moved' ? 'To' : kind === 'staked' || kind === 'rounding' ? 'With' : kind === 'slash' ? 'By' : 'From';
}

interface Cast {
  book: Book;
  names: Record<string, string>;
}

function Party({ parts, book, names }: Cast & { parts: Part[] }): JSX.Element | null {
  const named = parts.filter(({ party, validator }) => party ?? validator);
  const addresses = [...new Set(named.map(({ party, validator }) => party ?? validator ?? ''))];
  const [[part], [address]] = [named, addresses];
  if (!part || !address)
    return parts[0]?.proposal === undefined ? null : <span>Proposal {`${parts[0].proposal}`}</span>;
  const name = Object.hasOwn(names, address) && mayBeNamed(part, book) && names[address];
  return (
    <span class="activity-line">
      {prepositionOf(part)}{' '}
      {addresses.length > 1 ? (
        `${addresses.length} ${part.party ? 'addresses' : 'validators'}`
      ) : name ? (
        <Foreign text={name} />
      ) : (
        <Address value={address} />
      )}
    </span>
  );
}

/** Gains first, then losses, then what only moved between the account's own places. Each token once in each. */
function totalsOf(parts: Part[]): { coin: Part['coin']; signed: boolean }[] {
  const of = (sign: bigint): ReturnType<typeof totalsOf> => {
    const alike = parts.filter((part) => signedAmount(part) === sign * part.coin.amount);
    const coins = sumCoins(alike.map(({ coin }) => coin));
    return coins.map((coin) => ({ coin: { ...coin, amount: (sign || 1n) * coin.amount }, signed: sign !== 0n }));
  };
  return [1n, -1n, 0n].flatMap(of);
}

/** Only the amounts that the row shows count. Its sheet marks any other. */
function doubtOf(entry: Entry, shown: Part[]): string | undefined {
  const standings = [standingOf(entry.basis), ...shown.map((part) => standingOfPart(entry, part))];
  const weakest = standings.includes('reported') ? 'reported' : standings[0];
  return weakest && weakest !== 'proven' ? STANDING_WORDS[weakest] : undefined;
}

function EntryRow({ row, onOpen, ...cast }: Cast & { row: ListedRow; onOpen: () => void }): JSX.Element {
  const { entry, shown, refund } = row;
  const { chain, whose } = cast.book;
  const totals = totalsOf(shown);
  // Anyone can call a denom ATOM, so an unlisted one is named only in the entry's own sheet.
  const named = totals.filter(({ coin }) => assetOf(coin.denom, chain).listed).slice(0, 2);
  const rest = totals.length - named.length;
  const doubt = doubtOf(entry, shown);
  const amounts = named.map(({ coin, signed }, at) => (
    <Amount key={at} brief signed={signed} coin={coin} chain={chain} />
  ));
  return (
    <li class="row">
      <button type="button" class="row-main" onClick={onOpen}>
        <Mark {...row} />
        <span class="activity-row">
          <span class="activity-head">
            <span class="row-title">{titleOf(entry)}</span>
            {totals.length > 0 && (
              <span class="activity-amounts">
                {named.length > 0 ? amounts : 'Unknown token'}
                {named.length > 0 && rest > 0 && <span class="row-detail">and {rest} more</span>}
              </span>
            )}
          </span>
          <span class="row-detail">
            <Party parts={shown} {...cast} />
            <span class="inline wrap spread">
              <span class="activity-line">
                {entry.timeIsEstimate ? 'Date estimated' : CLOCK.format(toMillis(entry.time))}
                {whose && (
                  <>
                    {' · '}
                    <Foreign text={whose} />
                  </>
                )}
              </span>
              <span class="inline wrap gap-2">
                {entry.code !== 0 && (
                  <Text tone={entry.code ? 'danger' : 'warning'}>{entry.code ? 'Failed' : NO_RESULT}</Text>
                )}
                {refund && <Text tone="warning">Refunded</Text>}
                {doubt && <Text tone="warning">{doubt}</Text>}
              </span>
            </span>
          </span>
        </span>
      </button>
    </li>
  );
}

interface DaysProps {
  rows: ListedRow[];
  books: (Book | undefined)[];
  names: Record<string, string>;
  onOpen: (row: ListedRow, book: Book) => void;
}

export function Days({ rows, books, names, onOpen }: DaysProps): JSX.Element {
  const days = new Map<string, ListedRow[]>();
  for (const row of rows) {
    const day = new Date(toMillis(row.entry.time)).toDateString();
    days.get(day)?.push(row) ?? days.set(day, [row]);
  }
  return (
    <>
      {[...days].map(([day, ofDay]) => (
        <Section key={day} title={formatDate(ofDay[0]?.entry.time ?? 0n, false)}>
          <List>
            {ofDay.map((row) => {
              const book = books[row.book];
              const key = `${book?.chainId} ${book?.address} ${row.entry.id}`;
              return (
                book && <EntryRow key={key} row={row} book={book} names={names} onOpen={() => onOpen(row, book)} />
              );
            })}
          </List>
        </Section>
      ))}
    </>
  );
}
