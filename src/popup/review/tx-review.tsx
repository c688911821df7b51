import type { ComponentChildren, JSX } from 'preact';
import { writeJson } from '../../core/json.ts';
import { feeSourceOf, type TxContent } from '../../core/tx/content.ts';
import type { Finding } from '../../core/tx/review/index.ts';
import { address, coins } from '../../core/tx/sentence.ts';
import {
  Button,
  Checkbox,
  Code,
  Disclosure,
  Fact,
  Facts,
  formatDate,
  formatNumber,
  Inline,
  Notice,
  Stack,
  Text,
} from '../ui/index.ts';
import { BalanceChange } from './balance-change.tsx';
import { Messages } from './messages.tsx';
import { PreviewView } from './preview.tsx';
import { ForeignText, SentenceView } from './sentence.tsx';
import type { ReviewState } from './use-review.ts';

const TONES = { refuse: 'danger', confirm: 'warning', note: 'neutral' } as const;

interface TxReviewProps {
  review: ReviewState;
  /** Small buttons to stand beside the fee and the memo, where they can be changed. */
  feeAction?: ComponentChildren;
  memoAction?: ComponentChildren;
  /** It can no longer run, so there is nothing to warn of and no balance to foresee. */
  past?: boolean;
  /** The account is not in the wallet, as for a member who has not added the multisig. */
  ofStranger?: boolean;
}

export function EditButton({ what, onClick }: { what: 'fee' | 'memo'; onClick: () => void }): JSX.Element {
  return (
    <Button small kind="secondary" onClick={onClick}>
      Edit<span class="visually-hidden"> {what}</span>
    </Button>
  );
}

function FindingView({ finding, review }: { finding: Finding; review: ReviewState }): JSX.Element {
  const tick = finding.level === 'confirm' && (
    <Checkbox checked={review.isTicked(finding)} onChange={(ticked) => review.setTicked(finding, ticked)}>
      I understand<span class="visually-hidden">: {finding.title}</span>
    </Checkbox>
  );
  return (
    <Notice tone={TONES[finding.level]} title={finding.title} actions={tick}>
      <Stack gap={2}>
        {finding.sentences.map((sentence, at) => (
          <SentenceView key={at} sentence={sentence} cast={review.context} />
        ))}
      </Stack>
    </Notice>
  );
}

function Terms({ content, review, feeAction, memoAction }: TxReviewProps & { content: TxContent }): JSX.Element {
  const { fee, memo, timeoutHeight, timeoutTimestamp } = content;
  const cast = review.context;
  const payer = feeSourceOf(content);
  return (
    <Facts>
      <Fact label="Fee">
        <Inline>
          {fee ? <SentenceView sentence={coins(fee.amount)} cast={cast} /> : 'Set later, by someone else'}
          {feeAction}
        </Inline>
      </Fact>
      {fee && payer && payer !== cast.address && (
        <Fact wide label="Fee paid by">
          <SentenceView sentence={address(payer)} cast={cast} />
        </Fact>
      )}
      <Fact label="Memo" wide={memo.length > 24}>
        <Inline fit="spread">
          {memo ? <ForeignText text={memo} /> : <Text muted>None</Text>}
          {memoAction}
        </Inline>
      </Fact>
      {timeoutHeight > 0n && <Fact label="Expires after">Block {formatNumber(timeoutHeight)}</Fact>}
      {timeoutTimestamp !== undefined && <Fact label="Expires">{formatDate(timeoutTimestamp)}</Fact>}
    </Facts>
  );
}

/** Warnings, what each message does, the balance before and after, fee, memo and raw data. It goes in a `Screen`. */
export function TxReview(props: TxReviewProps): JSX.Element {
  const { review, past, ofStranger } = props;
  const { read, context } = review;
  const findings = past && read ? [] : review.findings;
  // These explain the messages, and above them they would push the amount and its payee out of sight.
  const follows = ({ level, code }: Finding): boolean =>
    level === 'note' && (code === 'contract' || code === 'channel');
  const view = (finding: Finding): JSX.Element => (
    <FindingView key={finding.level + finding.code} finding={finding} review={review} />
  );
  return (
    <Stack>
      {findings.filter((finding) => !follows(finding)).map(view)}
      {read && (
        <>
          <Messages messages={read.content.messages} cast={context} />
          {findings.filter(follows).map(view)}
          {!past && <BalanceChange review={review} read={read} title={ofStranger ? 'Its balance' : 'Your balance'} />}
          {!past && <PreviewView review={review} />}
          <Terms {...props} content={read.content} />
          <Disclosure title="Raw data">
            <Code text={writeJson(read.raw, '  ')} />
          </Disclosure>
        </>
      )}
    </Stack>
  );
}
