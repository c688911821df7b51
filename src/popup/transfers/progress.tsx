import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { hasCode, type Problem } from '../../core/fault.ts';
import { hasEnded, type Journey, type Transfer } from '../../core/ibc/follow.ts';
import { ignore } from '../../core/promises.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { type LiveView, ProofLine, useView, ViewNotice } from '../proof/index.ts';
import { Card, ProblemNotice, RelativeTime, Section, SkeletonList, Stack, Steps } from '../ui/index.ts';
import { stepsOf } from './steps.ts';

const WAITING_MS = 2000;
const RESTING_MS = 60_000;

type LiveJourney = LiveView<Journey> & { ended: boolean };

/** No node's fault, so asking again soon, or asking another, would not help. */
const isLasting = (problem: Problem | undefined): boolean => hasCode(problem, 'ibc-*', 'chain-*');

export function useJourney(chainId: string, hash: string): LiveJourney {
  const view = useView('ibc.journey', { chainId, hash }, { everyMs: RESTING_MS });
  const ended = view.value?.transfers.every(hasEnded) ?? false;
  const due = !ended && !view.loading && !isLasting(view.problem);
  // biome-ignore lint/correctness/useExhaustiveDependencies: every `refresh` of one view does the same
  useEffect(() => {
    if (!due) return;
    const timer = setInterval(() => document.hidden || view.refresh(), WAITING_MS);
    return () => clearInterval(timer);
  }, [due]);
  return { ...view, ended };
}

function TransferSteps({ transfer, view }: { transfer: Transfer; view: LiveView }): JSX.Element {
  const { to, fate, fateBasis, timeoutTimestamp } = transfer;
  const toName = useChain(to.chainId).data?.name ?? to.chainId;
  const proofs = { sender: view, receiver: { chainId: to.chainId, basis: fateBasis } };
  const steps = stepsOf(transfer, toName).map(({ state, title, detail, shownBy }) => ({
    state,
    title,
    detail: (
      <Stack gap={1}>
        {detail && <span>{detail}</span>}
        {fate === 'travelling' && timeoutTimestamp > 0n && (
          <span>
            Refunded unless it arrives by its deadline, <RelativeTime time={timeoutTimestamp} />.
          </span>
        )}
        <span>
          <ProofLine view={proofs[shownBy]} />
        </span>
      </Stack>
    ),
  }));
  return (
    <Card>
      <Steps steps={steps} />
    </Card>
  );
}

export function Delivery({ journey: view, hash }: { journey: LiveJourney; hash: string }): JSX.Element | null {
  const transfers = view.value?.transfers;
  const seenToEnd = view.ended && transfers?.length !== 0;
  // Should this fail, the transfer only stays on the home screen.
  useEffect(() => void (seenToEnd && call('ibc.putAway', { hash }).catch(ignore)), [seenToEnd, hash]);
  if (transfers?.length === 0) return null;
  return (
    <Section title="Delivery">
      {isLasting(view.problem) ? (
        <ProblemNotice tone="warning" title="Sextant cannot follow this transfer" problem={view.problem} />
      ) : (
        <ViewNotice view={view} />
      )}
      {!transfers && !view.problem && <SkeletonList rows={1} />}
      {transfers?.map((transfer) => (
        <TransferSteps key={`${transfer.channel} ${transfer.sequence}`} transfer={transfer} view={view} />
      ))}
    </Section>
  );
}

/** What became of the transfers in a transaction that succeeded. `hash` is in upper-case hex. */
export function TransferProgress({ chainId, hash }: { chainId: string; hash: string }): JSX.Element {
  return <Delivery journey={useJourney(chainId, hash)} hash={hash} />;
}
