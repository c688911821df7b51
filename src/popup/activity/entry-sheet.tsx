import type { JSX } from 'preact';
import { partSentence } from '../../core/history/describe.ts';
import type { Part } from '../../core/history/model.ts';
import { STANDING_WORDS } from '../../core/standing.ts';
import { reasonOf } from '../../core/tx/delivery/reasons.ts';
import type { Sentence } from '../../core/tx/sentence.ts';
import { ProofLine } from '../proof/index.ts';
import { SentenceView } from '../review/index.ts';
import { TransferProgress } from '../transfers/index.ts';
import {
  Address,
  Amount,
  Badge,
  Button,
  Card,
  copyText,
  Disclosure,
  ExplorerLink,
  Fact,
  Facts,
  Foreign,
  formatDate,
  Notice,
  Sheet,
  Stack,
  Text,
} from '../ui/index.ts';
import type { Book, ListedRow } from './book.ts';
import { mayBeNamed, NO_RESULT } from './days.tsx';
import { titleOf } from './title.ts';

/** A stranger's transaction can have any number. */
const MAX_PARTS = 30;

interface EntrySheetProps {
  row: ListedRow;
  book: Book;
  names: Record<string, string>;
  onClose: () => void;
}

export function EntrySheet({ row: { entry, refund }, book, names, onClose }: EntrySheetProps): JSX.Element {
  const { hash, code, sentences, messageCount, parts, memo, basis, signer } = entry;
  const { chain, address } = book;
  const failure = code ? reasonOf({ ...entry, code }) : undefined;
  const moved = parts.filter(({ kind }) => kind !== 'fee');
  // Where the whole entry is a node's word, it is said once.
  const mark = ({ proven }: Part): JSX.Element | false =>
    !proven && basis.kind === 'proven' && <Badge tone="warning">{STANDING_WORDS.reported}</Badge>;
  const view = (sentence: Sentence, at: number, isNamed = true): JSX.Element => (
    <SentenceView key={at} sentence={sentence} cast={{ chain, address, names: isNamed ? names : {} }} />
  );
  const asked = (
    <Card>
      {sentences.map((sentence, at) => view(sentence, at))}
      {messageCount === 0 && <Text muted>Sextant cannot read this transaction.</Text>}
      {messageCount > sentences.length && <Text muted>And {messageCount - sentences.length} more messages.</Text>}
    </Card>
  );
  const copy = hash && (
    <Button kind="secondary" onClick={() => copyText(hash, 'Hash')}>
      Copy hash
    </Button>
  );
  return (
    <Sheet title={titleOf(entry)} onClose={onClose} footer={copy}>
      {failure && (
        <Notice tone="danger" title="It failed, so nothing moved but the fee">
          {failure.message} That reason is the node’s word: <Foreign text={failure.log} />
        </Notice>
      )}
      {refund && (
        <Notice tone="warning" title="Refunded">
          The transfer {refund.reason === 'timeout' ? 'timed out' : 'was refused'}, and{' '}
          <Amount coin={refund.coin} chain={chain} /> came back.
        </Notice>
      )}
      {moved.length > 0 && (
        <Card>
          {moved.slice(0, MAX_PARTS).map((part, at) => (
            <Stack key={at} gap={1}>
              {view(partSentence(part), at, mayBeNamed(part, book))}
              {part.until !== undefined && (
                <Text muted small>
                  Free from {formatDate(part.until)}
                </Text>
              )}
              {mark(part) && <span>{mark(part)}</span>}
            </Stack>
          ))}
          {moved.length > MAX_PARTS && <Text muted>And {moved.length - MAX_PARTS} more, which an export lists.</Text>}
        </Card>
      )}
      {entry.own && (moved.length > 0 ? <Disclosure title="What was signed">{asked}</Disclosure> : asked)}
      {hash && !refund && entry.own && moved.some(({ kind }) => kind === 'ibc-out') && (
        <TransferProgress chainId={chain.id} hash={hash} />
      )}
      {basis.kind === 'reported' ? (
        <Notice tone="warning" title={STANDING_WORDS.reported}>
          This is the word of <Foreign text={basis.node} />. Its block is too old to check, or no node has what proves
          it.
        </Notice>
      ) : (
        parts.some(({ proven }) => !proven) && (
          <Text muted small>
            {hash
              ? 'Only the node’s records show what is marked.'
              : 'What is marked was worked out, or is a node’s word.'}{' '}
            Your balance on Home does not rest on it.
          </Text>
        )
      )}
      <Facts>
        <Fact label="Account">
          <Foreign text={`${book.accountName} on ${chain.name}`} />
        </Fact>
        {signer && !moved.some(({ party }) => party === signer) && (
          <Fact wide label="Signed by">
            {Object.hasOwn(names, signer) && <Foreign text={`${names[signer]} `} />}
            <Address value={signer} full />
          </Fact>
        )}
        {hash ? (
          <Fact label="Result">{code === undefined ? NO_RESULT : code ? 'Failed' : 'Succeeded'}</Fact>
        ) : (
          <Fact label="Done by">The chain, with no transaction</Fact>
        )}
        <Fact label={entry.timeIsEstimate ? 'Time, estimated' : 'Time'}>{formatDate(entry.time)}</Fact>
        {parts
          .filter(({ kind }) => kind === 'fee')
          .map((part) => (
            <Fact key={part.coin.denom} label="Fee">
              <Amount coin={part.coin} chain={chain} /> {mark(part)}
            </Fact>
          ))}
        {memo && (
          <Fact wide label={entry.own ? 'Memo' : 'Memo, written by the sender'}>
            <Foreign text={memo} />
          </Fact>
        )}
        {hash && (
          <Fact wide label="Transaction hash">
            <Address value={hash} full />
          </Fact>
        )}
      </Facts>
      {basis.kind === 'proven' && <ProofLine view={{ chainId: chain.id, basis }} settled />}
      {hash && <ExplorerLink chain={chain} tx={hash} />}
    </Sheet>
  );
}
