import type { JSX } from 'preact';
import { assetOf } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import type { BalanceRow, Review } from '../../core/tx/review/index.ts';
import { ProofLine } from '../proof/index.ts';
import {
  Amount,
  Badge,
  Foreign,
  Inline,
  Notice,
  ProblemNotice,
  RetryButton,
  Section,
  Skeleton,
  shorten,
  Text,
} from '../ui/index.ts';
import { type Cast, namesIn } from './sentence.tsx';
import type { Check, ReviewState } from './use-review.ts';

type Read = NonNullable<Review['read']>;

/** A voucher's or a contract's denom would take three lines. One that only names itself keeps all of it. */
const LONGEST_WHOLE = 40;

/** Always with the denom, since two tokens may share a symbol. */
const tokenName = ({ denom, symbol, listed }: ReturnType<typeof assetOf>, { chain }: Cast): string =>
  listed
    ? `${symbol} (${denom.length > LONGEST_WHOLE && assetOf(denom, chain).listed ? shorten(denom, 16, 8) : denom})`
    : denom;

export function ChangeLine({ coin, cast }: { coin: Coin; cast: Cast }): JSX.Element {
  const names = namesIn(cast);
  const asset = assetOf(coin.denom, names);
  return (
    <Inline fit="spread">
      <Text muted small>
        <Foreign text={tokenName(asset, cast)} />
      </Text>
      <strong class={coin.amount > 0n ? 'toned tone-good' : undefined}>
        <Amount signed bare={!asset.listed} coin={coin} chain={names} />
      </strong>
    </Inline>
  );
}

function BeforeAndAfter({ row, read, review }: { row: BalanceRow; read: Read; review: ReviewState }): JSX.Element {
  const { denom, before, change } = row;
  if (before === undefined)
    return review.check.state === 'checking' ? <Skeleton width={120} /> : <>Balance not known</>;
  const figure = (amount: bigint): JSX.Element => (
    <Amount bare coin={{ denom, amount }} chain={namesIn(review.context)} />
  );
  function after(): JSX.Element | string {
    if (read.unknowns.some(({ mayLose }) => mayLose)) return 'unknown';
    const amount = (before ?? 0n) + change;
    if (amount < 0n) return read.unknowns.length ? 'unknown' : 'not enough';
    return read.unknowns.length ? <>at least {figure(amount)}</> : figure(amount);
  }
  return (
    <>
      <span>Now {figure(before)}</span> <span>After {after()}</span>
    </>
  );
}

function NotChecked({ check }: { check: Check }): JSX.Element | null {
  if (check.state !== 'unchecked') return null;
  const title = 'The balance and the account were not checked';
  if (!check.problem) return <Notice title={title}>No node has answered yet. You can sign without waiting.</Notice>;
  const retry = <RetryButton busy={check.loading} onClick={check.retry} />;
  return <ProblemNotice tone="warning" title={title} problem={check.problem} actions={retry} />;
}

export function BalanceChange({
  review,
  read,
  title,
}: {
  review: ReviewState;
  read: Read;
  title: string;
}): JSX.Element {
  const { check, context } = review;
  const { chain } = context;
  const { balances, unknowns } = read;
  const standing =
    check.state === 'unchecked' || check.state === 'offline' ? (
      <Badge tone="warning">Not checked</Badge>
    ) : (
      <ProofLine view={{ chainId: chain.id, basis: check.state === 'done' ? check.basis : undefined, loading: true }} />
    );
  return (
    <Section title={title} aside={standing}>
      <ul class="list">
        {balances.map((row) => (
          <li key={row.denom} class="balance-row">
            <ChangeLine coin={{ denom: row.denom, amount: row.change }} cast={context} />
            <div class="balance-figures">
              <BeforeAndAfter row={row} read={read} review={review} />
            </div>
          </li>
        ))}
        {unknowns.map(({ reason, mayLose }) => (
          <li key={reason} class="balance-row">
            <Text small muted={!mayLose} tone={mayLose ? 'warning' : undefined}>
              {reason}
            </Text>
          </li>
        ))}
        {balances.length + unknowns.length === 0 && <li class="balance-row">No tokens move now.</li>}
      </ul>
      <NotChecked check={check} />
    </Section>
  );
}
