import { HandCoins } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { sumCoins } from '../../../core/coins.ts';
import { useEnabledChains } from '../../chains/index.ts';
import { call } from '../../client.ts';
import { useAction } from '../../hooks.ts';
import { ArmedButton } from '../../review/index.ts';
import { Amount, counted, Empty, ProblemNotice, Screen, SkeletonList, Text } from '../../ui/index.ts';
import { Trouble } from '../notices.tsx';
import { type Portfolio, WithPortfolio } from '../portfolio.tsx';
import { AccountClaim, type Report, type Shown } from './account-claim.tsx';
import { showResults } from './results.tsx';

/** How long the others wait for a chain that is slow. It still joins them, if it is ready before the click. */
const PATIENCE_MS = 15_000;
const MAX_FEE_LINES = 3;

interface ClaimsProps {
  portfolio: Portfolio;
  reviewId: string;
  frozen: boolean;
  onReport: Report;
}

function Claims({ portfolio, ...shared }: ClaimsProps): JSX.Element {
  const enabled = useEnabledChains().data;
  const reading = !enabled || portfolio.coverage.unread.some(({ problem }) => !problem);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the function is new each time, and does the same
  useEffect(() => shared.onReport('portfolio', reading ? 'preparing' : undefined), [reading]);
  const claims = portfolio.chains.flatMap(({ id, holdings }) => {
    const chain = enabled?.find((each) => each.id === id);
    const earning = holdings?.holders.filter(({ positions }) => positions.some((each) => each.staked || each.rewards));
    return chain && earning
      ? earning.map(({ account, address }) => (
          <AccountClaim key={`${id} ${address}`} {...shared} {...{ chain, account }} />
        ))
      : [];
  });
  return (
    <>
      <Trouble portfolio={portfolio} />
      {claims}
      {reading && <SkeletonList rows={1} />}
      {!reading && claims.length === 0 && (
        <Empty icon={HandCoins} title="Nothing to claim" text="Rewards come from staking." />
      )}
    </>
  );
}

/** It stays beside the button, however long the list. */
function Fees({ claims }: { claims: Shown[] }): JSX.Element {
  const sums = [...new Set(claims.map(({ chain }) => chain.id))].flatMap((id) => {
    const own = claims.filter(({ chain }) => chain.id === id);
    const { chain } = own[0] as Shown;
    return sumCoins(own.flatMap(({ fee }) => fee)).map((coin) => (
      <Amount key={`${id} ${coin.denom}`} coin={coin} chain={chain} />
    ));
  });
  const shown = sums.length > MAX_FEE_LINES ? MAX_FEE_LINES - 1 : MAX_FEE_LINES;
  return (
    <div class="review-total">
      <Text muted>You pay in fees</Text>
      <strong class="stack">
        {sums.length > 0 ? sums.slice(0, shown) : 'Nothing'}
        {sums.length > shown && <span>and {sums.length - shown} more</span>}
      </strong>
    </div>
  );
}

function useTimeUp(waiting: boolean): boolean {
  const [up, setUp] = useState(false);
  useEffect(() => {
    setUp(false);
    const timer = waiting ? setTimeout(() => setUp(true), PATIENCE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [waiting]);
  return up;
}

/** Every reward of the shown accounts, on every chain, under one confirmation. */
export function ClaimScreen(): JSX.Element {
  const [reviewId] = useState(() => crypto.randomUUID());
  const [states, setStates] = useState(new Map<string, Parameters<Report>[1]>([['portfolio', 'preparing']]));
  const report: Report = (key, state) => setStates((earlier) => new Map(earlier).set(key, state));
  const all = [...states.values()];
  const shown = all.filter((state): state is Shown => typeof state === 'object');
  // Those behind a refused one have sequences that could never run.
  const sendable = shown.filter(
    ({ chain, account }) =>
      !shown.some(
        (other) => other.obstacle === 'refused' && other.chain.id === chain.id && other.account.id === account.id,
      ),
  );
  const waiting = all.includes('preparing');
  const isTimeUp = useTimeUp(waiting);
  const preparing = (waiting && !isTimeUp) || sendable.some(({ obstacle }) => obstacle === 'checking');
  const unticked = sendable.some(({ obstacle }) => obstacle === 'ticks');

  const confirm = useAction(async () => {
    const results = await call('send.confirmAll', { jobs: sendable.map(({ id, reviewed }) => ({ id, reviewed })) });
    showResults(sendable.map((claim, at) => ({ ...claim, ...(results[at] as (typeof results)[number]) })));
  });
  const chains = new Set(sendable.map(({ chain }) => chain.id)).size;
  const summary = preparing
    ? 'Checking every chain…'
    : sendable.length > 0
      ? `${counted(sendable.length, 'transaction')} on ${counted(chains, 'chain')}`
      : 'Nothing is worth claiming now.';
  const footer = (
    <>
      <ProblemNotice problem={confirm.problem} />
      <div class="review-total" role="status">
        {unticked ? <Text tone="warning">Read and tick the warnings to go on.</Text> : <Text muted>{summary}</Text>}
      </div>
      {sendable.length > 0 && <Fees claims={sendable} />}
      <ArmedButton
        identity={sendable.map(({ identity }) => identity).join()}
        disabled={preparing || unticked || sendable.length === 0}
        busy={confirm.busy}
        onClick={confirm.run}
      >
        Confirm
      </ArmedButton>
    </>
  );
  return (
    <Screen title="Claim everything" back footer={footer}>
      <WithPortfolio>
        {(portfolio) => <Claims {...{ portfolio, reviewId }} frozen={confirm.busy} onReport={report} />}
      </WithPortfolio>
    </Screen>
  );
}
