import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Result } from '../../../background/api.ts';
import { type Chain, formatCoin } from '../../../core/chains/index.ts';
import { revealInvisible } from '../../../core/text.ts';
import { useQuery } from '../../hooks.ts';
import { Standing } from '../../proof/index.ts';
import { TxReview, useReview } from '../../review/index.ts';
import { Amount, Card, Disclosure, Foreign, ProblemNotice, RetryButton, Spinner, Stack, Text } from '../../ui/index.ts';
import type { Holder } from '../totals.ts';
import { Coins } from './coins.tsx';

/** The time limit is part of what is reviewed, so a review that is left open is made afresh. */
const REPLAN_MS = 90_000;

type Claim = Result<'portfolio.prepareClaim'>;
type Part = Claim['parts'][number];

/** A transaction as it stands on the screen. */
export interface Shown extends Part, Pick<ReturnType<typeof useReview>, 'obstacle' | 'identity'> {
  chain: Chain;
  account: Holder['account'];
  fee: Part['rewards'];
}

/** By a key of the reporter's own: a transaction, `preparing` while one may be to come, or undefined for none. */
export type Report = (key: string, state: Shown | 'preparing' | undefined) => void;

interface ClaimProps {
  reviewId: string;
  chain: Chain;
  account: Holder['account'];
  /** It has been confirmed, and must stay as it is. */
  frozen: boolean;
  onReport: Report;
}

const Line = ({ label, children }: { label: string; children: ComponentChildren }): JSX.Element => (
  <div class="claim-line">
    <Text muted>{label}</Text>
    <strong>{children}</strong>
  </div>
);

function PartReview({
  part,
  address,
  chain,
  account,
  onReport,
}: ClaimProps & { part: Part; address: string }): JSX.Element {
  const subject = { ...part.reviewed, chainId: chain.id };
  const review = useReview({ chain, address, subject, queued: true, displaced: part.displaced });
  const { obstacle, identity, findings, read } = review;
  const fee = read?.content.fee?.amount ?? [];
  // biome-ignore lint/correctness/useExhaustiveDependencies: the identity stands for the part
  useLayoutEffect(() => {
    onReport(part.id, { ...part, chain, account, fee, obstacle, identity });
    return () => onReport(part.id, undefined);
  }, [identity, obstacle, part]);
  return (
    <Stack gap={1}>
      <Line label="Rewards">
        <Coins coins={part.rewards} chain={chain} />
      </Line>
      <Line label="Fee">
        <span class="stack">
          {fee.length > 0 ? fee.map((coin) => <Amount key={coin.denom} coin={coin} chain={chain} />) : 'None'}
        </span>
      </Line>
      {obstacle === 'refused' && <Text tone="danger">This one is left out.</Text>}
      {findings.some(({ level }) => level !== 'note') ? (
        <TxReview review={review} />
      ) : (
        <Disclosure title="Details">
          <TxReview review={review} />
        </Disclosure>
      )}
    </Stack>
  );
}

function reasonOf(leftOut: Claim['leftOut'][number], chain: Chain): string {
  switch (leftOut.why) {
    case 'below-fee':
      return leftOut.fee.length > 0
        ? `It is less than its fee of ${leftOut.fee.map((coin) => formatCoin(coin, chain)).join(' and ')}.`
        : 'It is only in unknown tokens.';
    case 'paid-elsewhere':
      return 'It would be paid to another address. See which under Staking, and claim it there.';
    case 'on-its-way':
      return 'A claim is already on its way.';
    case 'problem':
      return leftOut.problem.message;
  }
}

/** One account's claim on one chain. Each is prepared by itself, so that a chain in trouble holds up no other. */
export function AccountClaim(props: ClaimProps): JSX.Element {
  const { reviewId, chain, account, frozen, onReport } = props;
  const wanted = frozen ? null : { reviewId, chainId: chain.id, accountId: account.id };
  const query = useQuery('portfolio.prepareClaim', wanted, { everyMs: REPLAN_MS });
  const kept = useRef(query);
  if (!frozen && (query.data || query.problem)) kept.current = query;
  // An earlier plan that could not be made afresh is running out of time.
  const { problem, data } = kept.current;
  const claim = problem ? undefined : data;
  const preparing = !frozen && query.loading && !problem;
  const key = `${chain.id} ${account.id}`;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the function is new each time, and does the same
  useLayoutEffect(() => {
    onReport(key, preparing ? 'preparing' : undefined);
    return () => onReport(key, undefined);
  }, [preparing]);

  return (
    <Card>
      <div class="holding-head">
        <strong>
          <Foreign text={`${chain.name} · ${account.name}`} />
        </strong>
        {claim && <Standing basis={claim.basis} />}
        {!claim && !problem && (
          <span class="standing" role="status">
            <Spinner size={13} /> Checking…
          </span>
        )}
      </div>
      <ProblemNotice
        problem={problem}
        tone="warning"
        title="Left out"
        actions={<RetryButton busy={query.loading} onClick={query.refresh} />}
      />
      {claim && claim.parts.length > 1 && (
        <Text muted small>
          It is too long for the Ledger to show, and goes as {claim.parts.length} transactions.
        </Text>
      )}
      {claim?.parts.map((part) => (
        <PartReview key={part.id} {...props} part={part} address={claim.address} />
      ))}
      {claim?.leftOut.map((each, at) => (
        <Stack key={at} gap={0}>
          <Line label="Left out">
            <Coins coins={each.rewards} chain={chain} />
          </Line>
          <Text muted small>
            {revealInvisible(reasonOf(each, chain))}
          </Text>
        </Stack>
      ))}
      {claim?.parts.length === 0 && claim.leftOut.length === 0 && <Text muted>No rewards yet.</Text>}
    </Card>
  );
}
