import type { JSX } from 'preact';
import type { Chain } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import { reasonOf } from '../../core/tx/delivery/reasons.ts';
import { resultOf } from '../../core/tx/history/csv.ts';
import type { HistoryEntry } from '../../core/tx/history/entry.ts';
import { ProofLine } from '../proof/index.ts';
import { SentenceView } from '../review/index.ts';
import { TransferProgress } from '../transfers/index.ts';
import {
  Address,
  Amount,
  Button,
  Card,
  copyText,
  Fact,
  Facts,
  Foreign,
  formatDate,
  Notice,
  Sheet,
  Stack,
  Text,
} from '../ui/index.ts';

export function Amounts({ coins, chain, brief }: { coins: Coin[]; chain: Chain; brief?: boolean }): JSX.Element {
  return (
    <Stack gap={0}>
      {coins.map((coin) => (
        <Amount key={coin.denom} signed brief={brief} coin={coin} chain={chain} />
      ))}
    </Stack>
  );
}

interface EntrySheetProps {
  entry: HistoryEntry;
  chain: Chain;
  address: string;
  onClose: () => void;
}

export function EntrySheet({ entry, chain, address, onClose }: EntrySheetProps): JSX.Element {
  const { hash, code, sentences, messageCount, change, fee, memo, reported } = entry;
  const failure = code ? reasonOf({ code, ...reported }) : undefined;
  const copy = (
    <Button kind="secondary" onClick={() => copyText(hash, 'Hash')}>
      Copy hash
    </Button>
  );
  return (
    <Sheet title={entry.title} onClose={onClose} footer={copy}>
      {failure && (
        <Notice tone="danger" title="It failed, so nothing moved but the fee">
          {failure.message} That reason is the node’s word: <Foreign text={failure.log} />
        </Notice>
      )}
      <Card>
        {sentences.map((sentence, at) => (
          <SentenceView key={at} sentence={sentence} cast={{ chain, address }} />
        ))}
        {messageCount === 0 && <Text muted>Sextant cannot read this transaction.</Text>}
        {messageCount > sentences.length && <Text muted>And {messageCount - sentences.length} more messages.</Text>}
      </Card>
      {entry.travels && <TransferProgress chainId={chain.id} hash={hash} />}
      {reported.change.length > 0 && (
        <Notice tone="warning" title="Not proven">
          <Amounts coins={reported.change} chain={chain} />
          Only the node’s records show this amount. Your balance on Home does not rest on them.
        </Notice>
      )}
      <Facts>
        {entry.from && (
          <Fact wide label="From">
            <Address value={entry.from} full />
          </Fact>
        )}
        <Fact label="Result">{resultOf(entry)}</Fact>
        <Fact label="Time">{formatDate(entry.time)}</Fact>
        {change.length > 0 && (
          <Fact label="Balance">
            <Amounts coins={change} chain={chain} />
          </Fact>
        )}
        {fee.map((coin) => (
          <Fact key={coin.denom} label="Fee">
            <Amount coin={coin} chain={chain} />
          </Fact>
        ))}
        {memo && (
          <Fact wide label={entry.own ? 'Memo' : 'Memo, written by the sender'}>
            <Foreign text={memo} />
          </Fact>
        )}
        <Fact wide label="Transaction hash">
          <Address value={hash} full />
        </Fact>
      </Facts>
      <ProofLine view={{ chainId: chain.id, basis: entry.basis }} settled />
    </Sheet>
  );
}
