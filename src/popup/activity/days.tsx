import { ArrowDown, ArrowUp, CircleDot, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import { STANDING_WORDS, standingOf } from '../../core/standing.ts';
import { toMillis } from '../../core/time.ts';
import { resultOf } from '../../core/tx/history/csv.ts';
import type { HistoryEntry } from '../../core/tx/history/entry.ts';
import { Avatar, formatDate, List, Row, Section, Text } from '../ui/index.ts';
import { Amounts } from './entry-sheet.tsx';

/** Less than a thousandth of a token. */
const DUST_DECIMALS = 3;

/** What strangers send to plant a look-alike address or a memo: unknown tokens, or next to nothing. */
export function isDust({ own, change, fee, reported }: HistoryEntry, chain: Chain): boolean {
  const counts = ({ denom, amount }: Coin): boolean => {
    const { listed, decimals } = assetOf(denom, chain);
    return amount < 0n || (listed && amount >= 10n ** BigInt(Math.max(0, decimals - DUST_DECIMALS)));
  };
  return !own && fee.length === 0 && ![...change, ...reported.change].some(counts);
}

function Mark({ code, change: [first] }: HistoryEntry): JSX.Element {
  if (code) return <Avatar icon={X} tone="danger" />;
  if (!first) return <Avatar icon={CircleDot} />;
  return first.amount > 0n ? <Avatar icon={ArrowDown} tone="good" /> : <Avatar icon={ArrowUp} />;
}

interface DaysProps {
  entries: HistoryEntry[];
  chain: Chain;
  onOpen: (entry: HistoryEntry) => void;
}

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

function EntryRow({ entry, chain, onOpen }: Omit<DaysProps, 'entries'> & { entry: HistoryEntry }): JSX.Element {
  const { change, reported, basis, code } = entry;
  const coins = change.length > 0 ? change : reported.change;
  const standing = change.length === 0 && coins.length > 0 ? 'reported' : standingOf(basis);
  // Anyone can call a denom ATOM, so an unlisted one is named only in the entry's own sheet.
  const named = coins.filter(({ denom }) => assetOf(denom, chain).listed).slice(0, 1);
  const rest = coins.length - named.length;
  return (
    <Row
      lead={<Mark {...entry} />}
      title={entry.title}
      detail={
        <span class="inline wrap gap-1">
          <span>{CLOCK.format(toMillis(entry.time))}</span>
          {code !== 0 && <Text tone={code ? 'danger' : 'warning'}>{resultOf(entry)}</Text>}
          {standing !== 'proven' && <Text tone="warning">{STANDING_WORDS[standing]}</Text>}
        </span>
      }
      value={coins.length > 0 && (named.length > 0 ? <Amounts brief coins={named} chain={chain} /> : 'Unknown token')}
      valueDetail={named.length > 0 && rest > 0 && `and ${rest} more`}
      onClick={() => onOpen(entry)}
    />
  );
}

export function Days({ entries, ...row }: DaysProps): JSX.Element {
  const days = new Map<string, HistoryEntry[]>();
  for (const entry of entries) {
    const day = new Date(toMillis(entry.time)).toDateString();
    days.get(day)?.push(entry) ?? days.set(day, [entry]);
  }
  return (
    <>
      {[...days].map(([day, ofDay]) => (
        <Section key={day} title={formatDate(ofDay[0]?.time ?? 0n, false)}>
          <List>
            {ofDay.map((entry) => (
              <EntryRow key={entry.hash} entry={entry} {...row} />
            ))}
          </List>
        </Section>
      ))}
    </>
  );
}
