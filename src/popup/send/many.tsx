import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatCoin } from '../../core/chains/index.ts';
import { sumCoins } from '../../core/coins.ts';
import * as p from '../../core/proto/index.ts';
import { decodeTextFile } from '../../core/text.ts';
import { MsgMultiSend } from '../../core/tx/messages/index.ts';
import { type BadRow, MAX_PAYMENTS_BYTES, readPayments } from '../../core/tx/payments/payments.ts';
import { useAction } from '../hooks.ts';
import { ViewNotice } from '../proof/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import {
  Amount,
  Button,
  counted,
  Fact,
  Facts,
  FileButton,
  Foreign,
  Notice,
  ProblemNotice,
  readFile,
  Screen,
  Stack,
  shorten,
  Text,
  TextField,
} from '../ui/index.ts';
import { spendableIn } from './amount-rules.ts';
import { type FormProps, type SendDraft, WithDraft } from './draft.tsx';
import { MemoField, memoError, symbolOf } from './fields.tsx';
import { ListColumns } from './list-columns.tsx';
import { MemoMissing } from './memo-notices.tsx';
import { memosMissed } from './memo-rules.ts';
import { startTransaction } from './start.ts';
import { useTicks } from './ticks.tsx';
import { TokenField } from './token-picker.tsx';
import { readTyped } from './typed.ts';

const TITLE = 'Send to many';

function BadRows({ bad, rows }: { bad: BadRow[]; rows: string }): JSX.Element {
  const lines = rows.split('\n');
  return (
    <Notice tone="danger">
      <ul class="stack gap-1">
        {bad.map(({ line, message }) => (
          <li key={line}>
            <Stack gap={0}>
              <span>
                <strong>Line {line}:</strong> {message}
              </span>
              <Text muted mono>
                <Foreign text={shorten((lines[line - 1] ?? '').replace(/\s+/g, ' '), 14, 18)} />
              </Text>
            </Stack>
          </li>
        ))}
      </ul>
    </Notice>
  );
}

function ManyForm({ chain, account, contacts, balances, draft, edit, choose }: FormProps): JSX.Element {
  const { id, denom, rows, memo, columns: choice } = draft;
  const [tried, setTried] = useState(false);
  const list = useMemo(() => {
    const held = balances.value?.coins.map((coin) => coin.denom) ?? [];
    return readTyped(() => readPayments(rows, { chain, denom, held, columns: choice }));
  }, [rows, chain, denom, choice, balances.value]);
  const { payments = [], bad = [], columns = [], question } = list.value ?? {};
  const totals = sumCoins(payments.map(({ coin }) => coin));
  const short = totals.filter((total) => total.amount > (spendableIn(balances.value, total.denom) ?? total.amount));
  const repeats = payments.filter(
    (payment, at) => payments.findIndex(({ address }) => address === payment.address) < at,
  );

  const missed = payments.flatMap(({ address, line }) =>
    memosMissed(address, memo, contacts).map((each) => ({ ...each, line })),
  );
  const ticks = useTicks({ missed: missed.length ? JSON.stringify([missed, memo]) : undefined });

  // A list that stayed under a file's error could be paid in the belief that it is the file's.
  const [earlier, setEarlier] = useState<Pick<SendDraft, 'rows' | 'columns'>>();
  const open = useAction(async (file: File) => {
    if (rows) setEarlier({ rows, columns: choice });
    edit({ rows: '', columns: undefined });
    setTried(false);
    edit({ rows: decodeTextFile(await readFile(file, MAX_PAYMENTS_BYTES), MAX_PAYMENTS_BYTES, { orWindows: true }) });
    setEarlier(undefined);
    setTried(true);
  });
  const setList = (change: Partial<SendDraft>): void => {
    open.clear();
    edit(change);
  };
  const restore = earlier && (
    <Button small kind="secondary" onClick={() => setList(earlier)}>
      Bring back the earlier list
    </Button>
  );
  const review = useAction(async () => {
    setTried(true);
    if (payments.length === 0 || bad.length || short.length || memoError(memo) || !ticks.check()) return;
    const inputs = [{ address: account.address, coins: totals }];
    const outputs = payments.map(({ address, coin }) => ({ address, coins: [coin] }));
    await startTransaction({
      id,
      chainId: chain.id,
      title: 'Review',
      messages: [p.pack(MsgMultiSend, { inputs, outputs })],
      memo,
      lines: payments.map(({ line }) => line),
    });
  });

  const why = question ? 'This list cannot be paid as it is: see below.' : 'There is no payment in this list.';
  const asks = !!question && columns.some(({ role }) => !role);
  const empty = tried && !asks && payments.length + bad.length === 0 ? why : undefined;
  const mistakes = tried && bad.length > 0 ? `${counted(bad.length, 'line')} cannot be read: see below.` : undefined;
  return (
    <Screen
      title={TITLE}
      back
      actions={
        <Button small kind="quiet" onClick={() => navigate('/send', { chainId: chain.id }, { replace: true })}>
          Send to one
        </Button>
      }
      submit={{ label: 'Review', ...review, above: ticks.reminder }}
    >
      <TokenField chain={chain} denom={denom} bankOnly onChange={choose.run} />
      <ProblemNotice problem={choose.problem} />
      <Stack gap={2}>
        <TextField
          label="Payments"
          look="mono"
          rows={5}
          maxLength={MAX_PAYMENTS_BYTES}
          placeholder={`${chain.prefix}1…, 12.5\n${chain.prefix}1…, 3`}
          hint={`One a line: an address, then an amount in ${symbolOf(denom, chain)}.`}
          value={rows}
          error={list.fault?.message ?? empty ?? mistakes}
          onInput={(text) => setList({ rows: text, ...(!text && { columns: undefined }) })}
          onPaste={() => choice && edit({ columns: undefined })}
          onBlur={() => setTried(!!rows)}
        />
        <FileButton accept=".csv,.tsv,.txt" onFile={open.run}>
          Open a CSV file
        </FileButton>
      </Stack>
      <ProblemNotice problem={open.problem} actions={restore} />
      {columns.length > 0 && (
        <ListColumns
          columns={columns}
          question={question}
          open={!!question || columns.some(({ role }) => !role)}
          tried={tried}
          symbol={symbolOf(denom, chain)}
          onChange={(chosen) => edit({ columns: chosen })}
        />
      )}
      {tried && bad.length > 0 && <BadRows bad={bad} rows={rows} />}
      {short.map((total) => (
        <Notice key={total.denom} tone="danger">
          The payments come to {formatCoin(total, chain)} before the fee, and the account can spend{' '}
          {formatCoin({ ...total, amount: spendableIn(balances.value, total.denom) ?? 0n }, chain)}.
        </Notice>
      ))}
      {repeats.length > 0 && (
        <Notice tone="warning">
          An address is paid more than once: see line{' '}
          {repeats
            .slice(0, 10)
            .map(({ line }) => line)
            .join(', ')}
          .
        </Notice>
      )}
      {payments.length > 0 && bad.length === 0 && (
        <Facts>
          <Fact label="Payments">{payments.length}</Fact>
          {totals.map((total) => (
            <Fact key={total.denom} label="Total">
              <Amount coin={total} chain={chain} />
            </Fact>
          ))}
        </Facts>
      )}
      <MemoField value={memo} onInput={(text) => edit({ memo: text })} />
      {missed.length > 0 && <MemoMissing contacts={missed} tick={ticks.box('missed', 'Send without those memos')} />}
      <ViewNotice view={balances} />
    </Screen>
  );
}

export function SendManyScreen({ params }: ScreenProps): JSX.Element {
  return (
    <WithDraft title={TITLE} form="many" params={params}>
      {(props) => <ManyForm {...props} />}
    </WithDraft>
  );
}
