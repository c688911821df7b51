import type { ComponentChildren, JSX } from 'preact';
import { assetOf } from '../../core/chains/index.ts';
import { negated, sumCoins } from '../../core/coins.ts';
import type { Coin } from '../../core/proto/index.ts';
import { balanceEffect } from '../../core/tx/content.ts';
import { MsgDelegate } from '../../core/tx/messages/index.ts';
import { Amount, Inline, shorten, Text } from '../ui/index.ts';
import { ArmedButton } from './armed-button.tsx';
import { beyondStated } from './preview.tsx';
import { namesIn } from './sentence.tsx';
import type { ReviewState } from './use-review.ts';

const MAX_SUMMED_TOKENS = 2;

function Total({
  label,
  warns,
  coins,
  review,
}: {
  label: string;
  warns: boolean;
  coins: Coin[];
  review: ReviewState;
}): JSX.Element {
  const names = namesIn(review.context);
  // A denom with no name can be as long as the window is wide.
  const shown = (coin: Coin): Coin =>
    assetOf(coin.denom, names).listed ? coin : { ...coin, denom: shorten(coin.denom) };
  return (
    <div class="review-total">
      <Text muted={!warns} tone={warns ? 'warning' : undefined}>
        {label}
      </Text>
      <strong class="stack">
        {coins.slice(0, MAX_SUMMED_TOKENS).map((coin) => (
          <Amount key={coin.denom} coin={shown(coin)} chain={names} />
        ))}
        {coins.length === 0 && (warns ? 'An unknown amount' : 'Nothing')}
        {coins.length > MAX_SUMMED_TOKENS && <span>and {coins.length - MAX_SUMMED_TOKENS} more</span>}
      </strong>
    </div>
  );
}

const leavingIn = (change: Coin[]): Coin[] => negated(change.filter(({ amount }) => amount < 0n));

/** What leaves stays beside the button, so that no length of list can push it out of sight. */
function BottomLine({ review }: { review: ReviewState }): JSX.Element | null {
  const { read, obstacle, findings, context } = review;
  if (obstacle === 'refused' || !read) return null;
  const { change, fee } = balanceEffect(read.content, context.address);
  const isOnlyFee = leavingIn(sumCoins([...change, ...fee])).length === 0;
  const unstated = leavingIn(beyondStated(review));
  const mayLoseMore =
    read.unknowns.some(({ mayLose }) => mayLose) ||
    findings.some(({ code }) => code === 'grant' || code === 'withdraw-address');
  // Staked tokens leave the balance, but are not spent.
  const stakes = read.content.messages.some(({ type }) => type === MsgDelegate.typeUrl);
  function label(): string {
    if (!mayLoseMore) return stakes ? 'From your balance' : 'You pay';
    if (!isOnlyFee) return 'More may leave than';
    return leavingIn(change).length ? 'More may leave than the fee' : 'What may leave';
  }
  return (
    <>
      <Total label={label()} warns={mayLoseMore} coins={leavingIn(change)} review={review} />
      {mayLoseMore && unstated.length > 0 && (
        <Total label="A node says that it also takes" warns coins={unstated} review={review} />
      )}
    </>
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
      <BottomLine review={review} />
      {obstacle === 'ticks' && (
        <div class="review-total" role="status">
          <Text tone="warning">Read and tick {unticked === 1 ? 'the warning' : `${unticked} warnings`} to go on.</Text>
        </div>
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
