import { Plus, Vote } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ChainSwitcher, WithCurrentChain } from '../current-chain.tsx';
import { useAccountOn } from '../keyring/index.ts';
import { Whose } from '../keyring/whose.tsx';
import { IfOffered } from '../proof/if-offered.tsx';
import { ProofLine, useView, ViewNotice } from '../proof/index.ts';
import { navigate } from '../router.ts';
import {
  Badge,
  Button,
  Disclosure,
  Empty,
  Foreign,
  Inline,
  List,
  Notice,
  Row,
  Screen,
  Section,
  SkeletonList,
  Stack,
  Text,
} from '../ui/index.ts';
import { describeVote } from './ballot.ts';
import { Deadline, type Listed, StageBadge, titleOf } from './stage.tsx';

const PAST_REFRESH_MS = 60_000;

function Proposals({ chainId, items }: { chainId: string; items: Listed[] }): JSX.Element {
  return (
    <List>
      {items.map((proposal) => (
        <Row
          key={proposal.id}
          title={<Foreign text={titleOf(proposal)} />}
          detail={
            <Inline fit="wrap" gap={1}>
              <span>
                #{`${proposal.id}`} · <Deadline {...proposal} />
              </span>
              {proposal.ownVote && (
                <Badge tone="good">
                  {proposal.ownVote.length > 1 ? 'You split your vote' : `You voted ${describeVote(proposal.ownVote)}`}
                </Badge>
              )}
              {proposal.stage !== 'voting' && proposal.stage !== 'deposit' && <StageBadge {...proposal} />}
            </Inline>
          }
          onClick={() => navigate('/proposal', { chainId, id: `${proposal.id}` })}
        />
      ))}
    </List>
  );
}

/** One page of ids, which leads on to the next when asked. */
function PastPage({ chainId, before }: { chainId: string; before?: bigint }): JSX.Element {
  const view = useView('governance.past', { chainId, before }, { everyMs: PAST_REFRESH_MS });
  const [more, setMore] = useState(false);
  if (!view.value) return view.problem ? <ViewNotice view={view} /> : <SkeletonList />;
  const { items, next } = view.value;
  return (
    <>
      {items.length > 0 && <Proposals chainId={chainId} items={items} />}
      {items.length === 0 && !next && !before && <Text muted>None has ended yet.</Text>}
      <ProofLine view={view} />
      {next && more && <PastPage chainId={chainId} before={next} />}
      {next && !more && (
        <Button kind="quiet" onClick={() => setMore(true)}>
          Show older
        </Button>
      )}
    </>
  );
}

function Overview({ chainId }: { chainId: string }): JSX.Element {
  const account = useAccountOn(chainId);
  const voter = account.data?.address;
  const view = useView('governance.open', voter || account.problem ? { chainId, voter } : null);
  const open = view.value;
  return (
    <>
      <ViewNotice view={view} />
      <Section title="Open for voting" aside={<ProofLine view={view} />}>
        {!open && !view.problem && <SkeletonList />}
        {open?.voting.length === 0 && (
          <Empty icon={Vote} title="Nothing to vote on" text="No proposal is open for voting now." />
        )}
        {!!open?.voting.length && <Proposals chainId={chainId} items={open.voting} />}
      </Section>
      {open?.complete === false && <Notice title="The list is cut short">Those that end soonest are shown.</Notice>}
      <Stack gap={2}>
        {!!open?.deposit.length && (
          <Disclosure title={`${open.deposit.length} waiting for deposits`}>
            <Text muted small>
              Anyone can put a proposal here for little money, and many are scams.
            </Text>
            <Proposals chainId={chainId} items={open.deposit} />
          </Disclosure>
        )}
        <Disclosure title="Past proposals">
          <PastPage chainId={chainId} />
        </Disclosure>
      </Stack>
      {voter && (
        <Button kind="secondary" icon={Plus} onClick={() => navigate('/proposal/new', { chainId })}>
          New proposal
        </Button>
      )}
    </>
  );
}

export function GovernanceScreen(): JSX.Element {
  return (
    <Screen title="Vote" actions={<ChainSwitcher />}>
      <Whose />
      <WithCurrentChain>
        {(chain) => (
          <IfOffered chain={chain} what="voting">
            <Overview key={chain.id} chainId={chain.id} />
          </IfOffered>
        )}
      </WithCurrentChain>
    </Screen>
  );
}
