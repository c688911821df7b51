import type { JSX } from 'preact';
import { useActivity } from '../chains/index.ts';
import { type Schedule, useQuery } from '../hooks.ts';
import { inTurn, settling } from '../proof/index.ts';
import { type Book, keyOf } from './book.ts';

/** The chains whose node is listened to. The others are read in turn, as on Home. */
const LIVE_CHAINS = 3;
const NEXT_BLOCK_MS = 3000;

function Reader({ book, live, schedule }: { book: Book; live: boolean; schedule: Schedule }): null {
  const topic = useActivity(book.chainId, live ? book.address : undefined);
  useQuery('activity.read', keyOf(book), {
    on: live ? [topic, 'outbox', 'views', 'chains'] : ['views'],
    everyMs: (streak) => (book.waiting && streak.failures === 0 ? NEXT_BLOCK_MS : schedule(streak)),
  });
  return null;
}

/** Keeps the books up to date while they are on screen, the chain in focus first. It draws nothing. */
export function Readers({
  books,
  chainId,
  accountId,
}: {
  books: Book[];
  chainId: string;
  accountId: string;
}): JSX.Element {
  const ordered = books.toSorted((a, b) => Number(b.chainId === chainId) - Number(a.chainId === chainId));
  // A chain has one subscription, and so one live account.
  const liveAccount = books.some((book) => book.accountId === accountId) ? accountId : books[0]?.accountId;
  const live = ordered.filter((book) => book.accountId === liveAccount).slice(0, LIVE_CHAINS);
  const others = ordered.filter((book) => !live.includes(book));
  return (
    <>
      {[...live, ...others].map((book, at) => (
        <Reader
          key={`${book.chainId} ${book.address}`}
          book={book}
          live={at < live.length}
          schedule={at < live.length ? settling : inTurn(at - live.length, others.length)}
        />
      ))}
    </>
  );
}
