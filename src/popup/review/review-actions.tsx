import type { ComponentChildren, JSX } from 'preact';
import { MsgDelegate } from '../../core/tx/messages/index.ts';
import { Amount, Inline, Text } from '../ui/index.ts';
import { ArmedButton } from './armed-button.tsx';
import type { ReviewState } from './use-review.ts';

const MAX_SUMMED_TOKENS = 2;

/** What leaves stays beside the button, so that no length of list can push it out of sight. */
function BottomLine({ review }: { review: ReviewState }): JSX.Element | null {
  const { read, obstacle, context } = review;
  if (obstacle === 'refused' || !read) return null;
  const leaving = read.balances.filter(({ change }) => change < 0n);
  const mayLoseMore = read.unknowns.some(({ mayLose }) => mayLose);
  // Staked tokens leave the balance, but are not spent.
  const stakes = read.content.messages.some(({ type }) => type === MsgDelegate.typeUrl);
  const label = stakes ? 'From your balance' : 'You pay';
  const amounts = leaving
    .slice(0, MAX_SUMMED_TOKENS)
    .map(({ denom, change }) => <Amount key={denom} coin={{ denom, amount: -change }} chain={context.chain} />);
  return (
    <div class="review-total">
      <Text muted>{mayLoseMore ? 'You pay at least' : label}</Text>
      <strong class="stack">
        {amounts.length ? amounts : mayLoseMore ? 'An unknown amount' : 'Nothing'}
        {leaving.length > amounts.length && <span>and {leaving.length - amounts.length} more</span>}
      </strong>
    </div>
  );
}

interface ReviewActionsProps {
  review: ReviewState;
  /** Such as "Approve" or "Send". */
  label: string;
  busy?: boolean;
  disabled?: boolean;
  onApprove: () => void;
  /** A button to stand before it, such as "Reject". */
  children?: ComponentChildren;
}

/** The footer under a `TxReview`. Its button works only when the review allows it, and never at once. */
export function ReviewActions({ review, label, busy, disabled, onApprove, children }: ReviewActionsProps): JSX.Element {
  const { obstacle, identity, findings } = review;
  const unticked = findings.filter((finding) => finding.level === 'confirm' && !review.isTicked(finding)).length;
  return (
    <>
      {obstacle === 'ticks' ? (
        <div class="review-total" role="status">
          <Text tone="warning">Read and tick {unticked === 1 ? 'the warning' : `${unticked} warnings`} to go on.</Text>
        </div>
      ) : (
        <BottomLine review={review} />
      )}
      <Inline fit="even">
        {children}
        {obstacle !== 'refused' && (
          <ArmedButton identity={identity} disabled={disabled || !!obstacle} busy={busy} onClick={onApprove}>
            {label}
          </ArmedButton>
        )}
      </Inline>
    </>
  );
}
