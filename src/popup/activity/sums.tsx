import { CircleCheck, CircleHelp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, tokenKey } from '../../core/chains/index.ts';
import { OWN_PLACES, type OwnPlace } from '../../core/history/model.ts';
import type { TokenSum } from '../../core/history/reconcile.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { ProofLine } from '../proof/index.ts';
import {
  Amount,
  Button,
  counted,
  Disclosure,
  Foreign,
  formatNumber,
  List,
  Notice,
  ProblemNotice,
  Row,
  Section,
  Sheet,
  Spinner,
  Text,
} from '../ui/index.ts';
import { type Book, keyOf } from './book.ts';

const GAPS_SHOWN = 3;
/** Of one account's tokens on one chain. Strangers can send any number. */
const TOKENS_SHOWN = 30;

const PLACE_WORDS: Record<OwnPlace, string> = {
  balance: 'balance',
  stake: 'stake',
  unstaking: 'amount being unstaked',
  deposit: 'amount on deposit',
};

const isListed = ({ denom }: TokenSum, { chain }: Book): boolean => assetOf(denom, chain).listed;
const hasGap = ({ checked, addsUp }: TokenSum): boolean => checked && !addsUp;

/** Known tokens first, and within those the ones that do not add up. */
function sumsIn(book: Book, token: string | undefined): TokenSum[] {
  const all = book.reconciliation?.tokens ?? [];
  const rank = (sum: TokenSum): number => (isListed(sum, book) ? 0 : 2) + Number(sum.addsUp);
  return all
    .filter(({ denom }) => token === undefined || tokenKey(denom, book.chain) === token)
    .map((sum) => ({ sum, rank: rank(sum) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ sum }) => sum);
}

function Gaps({ sum, book, whose }: { sum: TokenSum; book: Book; whose?: string }): JSX.Element {
  return (
    <>
      {OWN_PLACES.filter((place) => sum.unexplained[place] !== 0n).map((place) => {
        const gap = sum.unexplained[place];
        return (
          <div key={place}>
            <strong>
              <Amount coin={{ denom: sum.denom, amount: gap < 0n ? -gap : gap }} chain={book.chain} />
            </strong>
            {!isListed(sum, book) && ' (an unknown token)'} is unexplained{whose && <Foreign text={` for ${whose}`} />}:
            the {PLACE_WORDS[place]} is that much {gap < 0n ? 'lower' : 'higher'} than the entries give.
          </div>
        );
      })}
    </>
  );
}

function BookSums({ book, token }: { book: Book; token: string | undefined }): JSX.Element {
  const { chain, accountName, reconciliation } = book;
  const sums = sumsIn(book, token);
  return (
    <Section title={<Foreign text={`${accountName} on ${chain.name}`} />}>
      {sums.length > 0 ? (
        <List>
          {sums.slice(0, TOKENS_SHOWN).map((sum) => {
            const amount = OWN_PLACES.reduce((total, place) => total + sum.held[place], 0n);
            const verdict = sum.addsUp ? <Text tone="good">Adds up</Text> : <Gaps sum={sum} book={book} />;
            return (
              <Row
                key={sum.denom}
                title={
                  sum.checked ? (
                    <Amount coin={{ denom: sum.denom, amount }} chain={chain} />
                  ) : (
                    <Foreign text={assetOf(sum.denom, chain).symbol} />
                  )
                }
                detail={
                  <>
                    {!isListed(sum, book) && <div>Unknown token</div>}
                    {sum.checked ? verdict : 'Not checked: what you hold of it cannot be proven'}
                  </>
                }
              />
            );
          })}
        </List>
      ) : (
        <Text muted>
          {reconciliation ? 'Nothing was held or moved.' : 'Not checked: its history has not been read to the end.'}
        </Text>
      )}
      {sums.length > TOKENS_SHOWN && (
        <Text muted small>
          An export has the other {sums.length - TOKENS_SHOWN}.
        </Text>
      )}
      <ProofLine view={{ chainId: chain.id, basis: reconciliation?.basis }} settled />
    </Section>
  );
}

interface SumsProps {
  books: Book[];
  token: string | undefined;
}

function AskEveryNode({ books }: { books: Book[] }): JSX.Element {
  const ask = useAction(() =>
    Promise.all(books.map((book) => call('activity.read', { ...keyOf(book), everyNode: true }))),
  );
  return (
    <Button small kind="secondary" busy={ask.busy} onClick={() => ask.run()}>
      Ask every node
    </Button>
  );
}

function SumsSheet({ books, token, onClose }: SumsProps & { onClose: () => void }): JSX.Element {
  const forget = useAction(async () => {
    for (const book of books) {
      await call('activity.forgetUnproven', keyOf(book));
      void call('activity.read', keyOf(book)).catch(() => undefined);
    }
    onClose();
  });
  const used = books.filter((book) => book.count > 0 || !book.whole || sumsIn(book, token).length > 0);
  return (
    <Sheet title="Does it add up?" onClose={onClose}>
      <Text muted>
        Each token’s entries are summed, and compared with what the chain proves that you hold: the balance, stakes and
        deposits. A gap means that a node left something out, or that the chain moved tokens in a way that Sextant
        cannot read.
      </Text>
      {used.map((book) => (
        <BookSums key={`${book.chainId} ${book.address}`} book={book} token={token} />
      ))}
      <Disclosure title="If an entry is false">
        <Text muted small>
          Remove the node that gave it, under Settings. Then drop all that is not proven, and read it again. What no
          node keeps any more is lost, so export it first.
        </Text>
        <ProblemNotice problem={forget.problem} />
        <Button kind="danger" busy={forget.busy} onClick={() => forget.run()}>
          Drop what is not proven
        </Button>
      </Disclosure>
    </Sheet>
  );
}

function Verdict({ books, token, onOpen }: SumsProps & { onOpen: () => void }): JSX.Element | null {
  const gaps = books.flatMap((book) => sumsIn(book, token).flatMap((sum) => (hasGap(sum) ? { sum, book } : [])));
  const lacking = books.filter(({ missing }) => missing > 0n);
  if (gaps.length + lacking.length > 0) {
    // Anyone can call a denom ATOM, so only the sheet names an unknown one.
    const named = gaps.filter(({ sum, book }) => isListed(sum, book)).slice(0, GAPS_SHOWN);
    const missing = lacking.reduce((sum, book) => sum + book.missing, 0n);
    const actions = (
      <>
        <AskEveryNode books={[...new Set([...gaps.map(({ book }) => book), ...lacking])]} />
        <Button small kind="secondary" onClick={onOpen}>
          Details
        </Button>
      </>
    );
    return (
      <Notice
        tone="warning"
        title={gaps.length > 0 ? 'This history does not add up' : 'This history has gaps'}
        actions={actions}
      >
        {named.map(({ sum, book }) => (
          <Gaps key={`${book.chainId} ${book.address} ${sum.denom}`} sum={sum} book={book} whose={book.whose} />
        ))}
        {gaps.length > named.length && (
          <div>
            There is a gap in {counted(gaps.length - named.length, named.length > 0 ? 'other token' : 'unknown token')}.
          </div>
        )}
        {missing > 0n && (
          <div>
            {formatNumber(missing)} of your own transactions {missing === 1n ? 'is' : 'are'} not listed.
          </div>
        )}
      </Notice>
    );
  }
  const [basis, ...bases] = books.flatMap(({ reconciliation }) => reconciliation?.basis ?? []);
  if (!basis || books.every(({ count }) => count === 0) || books.some(({ whole, reading }) => reading && !whole))
    return null;
  const isAll = books.every((book) => book.reconciliation && sumsIn(book, token).every(({ checked }) => checked));
  const standing = standingOf(basis, ...bases);
  const isStale = books.some(({ problem }) => problem);
  const words = !isAll
    ? 'Adds up as far as it was checked'
    : isStale
      ? 'Added up when it was last checked'
      : 'Adds up to what you hold';
  return (
    <button type="button" class="proof-line" onClick={onOpen}>
      <span class={`standing ${standing}`}>
        {isAll ? <CircleCheck size={14} /> : <CircleHelp size={14} />}
        {words}
        {caveatOf(standing)}
      </span>
    </button>
  );
}

/** How far the reading has come, and whether the entries sum to what is held. */
export function Sums({ books, token }: SumsProps): JSX.Element {
  const [open, setOpen] = useState(false);
  const found = books.reduce((sum, { count }) => sum + count, 0);
  return (
    <>
      {books.some(({ whole, reading }) => reading && !whole) && (
        <span class="proof-line standing" role="status">
          <Spinner size={13} /> Reading the history…
          {found > 0 && <span aria-live="off">{formatNumber(BigInt(found))} so far</span>}
        </span>
      )}
      <Verdict books={books} token={token} onOpen={() => setOpen(true)} />
      {open && <SumsSheet books={books} token={token} onClose={() => setOpen(false)} />}
    </>
  );
}
