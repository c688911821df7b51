import { FileX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { max } from '../../core/bigint.ts';
import type { Chain } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import { useChain } from '../chains/index.ts';
import { useKept } from '../kept.ts';
import { useAccountOn } from '../keyring/index.ts';
import { type LiveView, ProofLine, useView, ViewNotice, type ViewValue } from '../proof/index.ts';
import { Messages } from '../review/index.ts';
import type { ScreenProps } from '../router.ts';
import {
  Address,
  Amount,
  Badge,
  Button,
  Card,
  Empty,
  Fact,
  Facts,
  Foreign,
  Heading,
  Inline,
  Notice,
  Screen,
  Section,
  SkeletonList,
  Stack,
  Text,
} from '../ui/index.ts';
import { type DepositTerms, describeVote, formatPercent } from './ballot.ts';
import { DepositSheet } from './deposit.tsx';
import { whyRejected } from './outcome.ts';
import { withoutMarkdown } from './plain-text.ts';
import { type Rules, useRules } from './rules.ts';
import { Deadline, StageBadge, titleOf } from './stage.tsx';
import { LiveTally, Tally } from './tally.tsx';
import { VoteSheet } from './vote-sheet.tsx';

type Proposal = NonNullable<ViewValue<'governance.proposal'>>;

const FOLDED_LENGTH = 400;
const WEB_ADDRESS = /:\/\/|www\.|\w\.[a-z]{2,}\b/i;

/** Plain text, never markup or links: proposals are a common way to advertise sites that steal. */
function ProposalText({ title, summary: written }: Proposal): JSX.Element {
  const summary = withoutMarkdown(written);
  const [whole, setWhole] = useState(summary.length <= FOLDED_LENGTH);
  return (
    <Section title="What its author says">
      <Card>
        <Foreign multiline text={whole ? summary || 'It has no text.' : `${summary.slice(0, FOLDED_LENGTH)}…`} />
        {!whole && (
          <Button small kind="quiet" onClick={() => setWhole(true)}>
            Read all
          </Button>
        )}
      </Card>
      {WEB_ADDRESS.test(`${title} ${summary}`) && (
        <Notice tone="warning">
          Anyone can write a proposal. Never connect your wallet to a site because one tells you to.
        </Notice>
      )}
    </Section>
  );
}

function stillNeeded(
  { totalDeposit, expedited }: Proposal,
  rules: Rules,
): { needed: Coin; terms: DepositTerms } | undefined {
  const [least] = expedited ? rules.expeditedMinDeposit : rules.minDeposit;
  const paid = totalDeposit.find(({ denom }) => denom === least?.denom)?.amount ?? 0n;
  return (
    least && {
      needed: { ...least, amount: max(least.amount - paid, 0n) },
      terms: { full: least, ratios: [rules.minDepositRatio] },
    }
  );
}

function Terms({
  proposal,
  rules,
  chain,
}: {
  proposal: Proposal;
  rules: Rules | undefined;
  chain: Chain;
}): JSX.Element {
  const { totalDeposit, proposer, stage, expedited } = proposal;
  // The rules may have changed since a past proposal was counted.
  const inForce = stage === 'voting' || stage === 'deposit' ? rules : undefined;
  const threshold = expedited ? inForce?.expeditedThreshold : inForce?.threshold;
  return (
    <Facts>
      <Fact label="Deposited">
        {totalDeposit.length === 0 && 'Nothing'}
        <Stack gap={0}>
          {totalDeposit.map((coin) => (
            <Amount key={coin.denom} coin={coin} chain={chain} />
          ))}
        </Stack>
      </Fact>
      {inForce?.quorum && <Fact label="Turnout needed">{formatPercent(inForce.quorum)} of all stake</Fact>}
      {threshold && <Fact label="Passes with">Over {formatPercent(threshold)} Yes</Fact>}
      {proposer && (
        <Fact label="Proposed by">
          <Address value={proposer} />
        </Fact>
      )}
    </Facts>
  );
}

function Details({
  view,
  proposal,
  rules,
  chain,
}: {
  view: LiveView;
  proposal: Proposal;
  rules: Rules | undefined;
  chain: Chain;
}): JSX.Element {
  const { id, stage, ownVote, actions, finalTallyResult, failedReason } = proposal;
  return (
    <>
      <Stack gap={2}>
        <Heading>
          <Foreign text={titleOf(proposal)} />
        </Heading>
        <Inline fit="wrap">
          <StageBadge stage={stage} />
          {proposal.expedited && <Badge>Expedited</Badge>}
          <Text muted small>
            <Deadline {...proposal} />
          </Text>
        </Inline>
        <ProofLine view={view} />
      </Stack>
      {ownVote && <Notice tone="good">You voted {describeVote(ownVote)}.</Notice>}
      {stage === 'rejected' && finalTallyResult && rules && (
        <Notice title="Why it was rejected, by today’s rules">{whyRejected(finalTallyResult, rules)}</Notice>
      )}
      {stage === 'failed' && failedReason && (
        <Notice tone="warning" title="Why it failed">
          <Foreign text={failedReason} />
        </Notice>
      )}
      <Section title="What it does if it passes">
        {actions.length > 0 ? (
          <Messages messages={actions} cast={{ chain }} />
        ) : (
          <Card>It states an opinion, and changes nothing by itself.</Card>
        )}
      </Section>
      <ProposalText {...proposal} />
      {stage === 'voting' && rules && (
        <LiveTally chainId={chain.id} id={id} version={rules.version} bonded={proposal.bonded} />
      )}
      {stage !== 'voting' && stage !== 'deposit' && finalTallyResult && (
        <Section title="Final count">
          <Tally tally={finalTallyResult} />
          <Text muted small>
            {stage === 'passed' || stage === 'failed'
              ? 'Its deposits went back to those who made them.'
              : 'Its deposits went back, unless the chain burnt them for a veto or too low a turnout.'}{' '}
            The chain deletes single votes when voting ends. Yours is in Activity.
          </Text>
        </Section>
      )}
      <Terms proposal={proposal} rules={rules} chain={chain} />
    </>
  );
}

export function ProposalScreen({ params: { chainId = '', id = '' } }: ScreenProps): JSX.Element {
  const proposalId = /^\d{1,20}$/.test(id) ? BigInt(id) : 0n;
  const chain = useChain(chainId).data;
  const account = useAccountOn(chainId);
  const voter = account.data?.address;
  const view = useView('governance.proposal', voter || account.problem ? { chainId, id: proposalId, voter } : null);
  const rules = useRules(chainId).value;
  const [acting, setActing] = useKept<boolean>('acting');

  const proposal = view.value;
  const needed = proposal?.stage === 'deposit' && rules ? stillNeeded(proposal, rules) : undefined;
  const voting = proposal?.stage === 'voting';
  const action = voter && rules && (voting || needed) && (
    <Button onClick={() => setActing(true)}>{needed ? 'Deposit' : proposal?.ownVote ? 'Change vote' : 'Vote'}</Button>
  );
  const sheet = acting &&
    voter &&
    rules && { voter, version: rules.version, proposalId, onClose: () => setActing(false) };
  return (
    <Screen title={`Proposal ${proposalId}`} back footer={action}>
      <ViewNotice view={view} />
      {proposal === undefined && !view.problem && <SkeletonList rows={3} />}
      {proposal === null && (
        <Empty
          icon={FileX}
          title="No such proposal"
          text="A chain deletes one that is cancelled, or gets too few deposits."
        />
      )}
      {proposal && chain && <Details view={view} proposal={proposal} rules={rules} chain={chain} />}
      {sheet && voting && <VoteSheet {...sheet} chainId={chainId} title={titleOf(proposal)} />}
      {sheet && chain && needed && <DepositSheet {...sheet} chain={chain} depositor={sheet.voter} {...needed} />}
    </Screen>
  );
}
