import { CircleX, ReceiptText } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Result } from '../../../background/api.ts';
import { ignore } from '../../../core/promises.ts';
import { caveatOf, standingOf } from '../../../core/standing.ts';
import { call } from '../../client.ts';
import { useQuery } from '../../hooks.ts';
import { goHome, navigate, place } from '../../router.ts';
import { WAKE_MS } from '../../send/sent.tsx';
import { LOOKS } from '../../send/wording.ts';
import { Avatar, Button, Empty, Foreign, List, Row, Screen, Text } from '../../ui/index.ts';
import type { Shown } from './account-claim.tsx';
import { Coins } from './coins.tsx';

type Outcome = Shown & Result<'send.confirmAll'>[number];

/** The page's last claim. What was sent outlives the page, in the outbox. */
let outcomes: Outcome[] = [];

export function showResults(latest: Outcome[]): void {
  outcomes = latest;
  if (place.value.path === '/claim') navigate('/claim/results', {}, { replace: true });
}

function SentRow({ outcome, address, hash }: { outcome: Outcome; address: string; hash: string }): JSX.Element {
  const at = { chainId: outcome.chain.id, address, hash };
  const { progress } = useQuery('send.entry', at, { on: ['outbox'], everyMs: WAKE_MS }).data?.entry ?? {};
  const stage = progress?.stage ?? 'signed';
  // Any other ending stays on Home until it has been opened.
  // biome-ignore lint/correctness/useExhaustiveDependencies: the hash stands for the rest
  useEffect(() => {
    if (stage === 'succeeded') call('send.seen', at).catch(ignore);
  }, [stage, hash]);
  const { icon, tone, title } = LOOKS[stage];
  const caveat = progress && 'basis' in progress ? caveatOf(standingOf(progress.basis)) : '';
  return (
    <Row
      lead={<Avatar icon={icon} tone={tone} />}
      title={<Foreign text={outcome.chain.name} />}
      detail={<Foreign text={`${outcome.account.name} · ${stage === 'succeeded' ? 'Claimed' : title}${caveat}`} />}
      value={<Coins coins={outcome.rewards} chain={outcome.chain} />}
      onClick={() => navigate('/sent', at)}
    />
  );
}

export function ClaimResultsScreen(): JSX.Element {
  return (
    <Screen title="Your claims" footer={<Button onClick={goHome}>Done</Button>}>
      {outcomes.length === 0 ? (
        <Empty
          icon={ReceiptText}
          title="Nothing to show here"
          text="What you sent is listed on Home and in Activity."
        />
      ) : (
        <>
          <div aria-live="polite">
            <List>
              {outcomes.map((outcome) =>
                outcome.sent ? (
                  <SentRow key={outcome.id} outcome={outcome} address={outcome.sent.address} hash={outcome.sent.hash} />
                ) : (
                  <Row
                    key={outcome.id}
                    lead={<Avatar icon={CircleX} tone="danger" />}
                    title={<Foreign text={outcome.chain.name} />}
                    detail={<Foreign text={`${outcome.account.name} · Not sent. ${outcome.problem.message}`} />}
                  />
                ),
              )}
            </List>
          </div>
          <Text muted small>
            The amounts are those of the review. Rewards grow until the claim runs, so a little more may arrive.
          </Text>
        </>
      )}
    </Screen>
  );
}
