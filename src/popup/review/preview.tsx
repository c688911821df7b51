import type { JSX } from 'preact';
import { amountOf, sumCoins } from '../../core/coins.ts';
import type { Coin } from '../../core/proto/index.ts';
import { balanceEffect } from '../../core/tx/content.ts';
import { Badge, Code, Section, Skeleton, Text } from '../ui/index.ts';
import { ChangeLine } from './balance-change.tsx';
import type { ReviewState } from './use-review.ts';

/** What the node's changes add to those that the messages state. */
export function beyondStated({ read, preview, context }: ReviewState): Coin[] {
  if (!read || !preview?.data || 'failure' in preview.data) return [];
  const { change, fee } = balanceEffect(read.content, context.address);
  const stated = sumCoins([...change, ...fee]);
  return sumCoins(
    preview.data.change.map(({ denom, amount }) => ({ denom, amount: amount - amountOf(stated, denom) })),
  );
}

function Outcome({ review }: { review: ReviewState }): JSX.Element {
  const { data, problem } = review.preview ?? {};
  const line = (text: string): JSX.Element => (
    <li class="balance-row">
      <Text small>{text}</Text>
    </li>
  );
  if (!review.preview) return line('A node cannot try a message that Sextant cannot read in amino mode.');
  if (!data)
    return problem ? (
      line('No node has tried it, so there is no preview.')
    ) : (
      <li class="balance-row">
        <Skeleton width={160} />
      </li>
    );
  if ('failure' in data) {
    return (
      <li class="balance-row stack gap-2">
        <Text small tone="warning">
          The node says that it would fail.
        </Text>
        <Code text={data.failure} />
      </li>
    );
  }
  return (
    <>
      {data.change.map((coin) => (
        <li key={coin.denom} class="balance-row">
          <ChangeLine coin={coin} cast={review.context} />
        </li>
      ))}
      {data.change.length === 0 && line('The node reports no tokens moving now.')}
      {!data.complete && line('More tokens move than are listed.')}
    </>
  );
}

/** It only ever adds to the review. Where nothing can be lost beyond what is stated, it shows only if it has news. */
export function PreviewView({ review }: { review: ReviewState }): JSX.Element | null {
  const messages = review.read?.content.messages ?? [];
  const mayLose = messages.some(({ unknowns }) => unknowns.some((unknown) => unknown.mayLose));
  const hasNews = beyondStated(review).length > 0;
  if (review.check.state === 'offline' || !(mayLose || hasNews)) return null;
  return (
    <Section title="A node’s preview" aside={<Badge tone="warning">Not proven</Badge>}>
      <ul class="list">
        <Outcome review={review} />
      </ul>
      <Text muted small>
        One node’s word, without the fee. The real run can differ{mayLose && ', and NFTs and permissions do not show'}.
      </Text>
    </Section>
  );
}
