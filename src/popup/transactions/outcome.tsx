import type { JSX } from 'preact';
import { caveatOf, standingOf } from '../../core/standing.ts';
import type { Progress } from '../../core/tx/delivery/index.ts';
import { movesTokens } from '../../core/tx/payment.ts';
import { call } from '../client.ts';
import { useAction } from '../hooks.ts';
import { ProofLine } from '../proof/index.ts';
import { Button, formatNumber, Notice, ProblemNotice, Stack, type Tone } from '../ui/index.ts';
import type { Transaction } from './use-transaction.ts';

const ON_ITS_WAY = { tone: 'accent', words: 'On its way' } as const;

const LOOKS: Record<Progress['stage'], { tone: Tone; words: string }> = {
  signed: ON_ITS_WAY,
  sent: ON_ITS_WAY,
  included: ON_ITS_WAY,
  refused: { tone: 'warning', words: 'Turned away' },
  succeeded: { tone: 'good', words: 'Paid' },
  failed: { tone: 'danger', words: 'Failed' },
  dead: { tone: 'warning', words: 'Displaced' },
  unknown: { tone: 'warning', words: 'Result unknown' },
};

/** `pays` is whether the transaction moves tokens. */
export function lookOf(progress: Progress, pays: boolean): { tone: Tone; words: string } {
  let { tone, words } = LOOKS[progress.stage];
  if (progress.stage === 'dead' && progress.cause === 'expired') words = 'Expired';
  if (progress.stage === 'succeeded' && !pays) words = 'Carried out';
  const standing = 'basis' in progress ? standingOf(progress.basis) : 'proven';
  return standing === 'proven' ? { tone, words } : { tone: 'warning', words: words + caveatOf(standing) };
}

const ONLY_ONCE = 'While it keeps its sequence, sending it again cannot make it run twice.';

function explain(progress: Progress, ended: boolean): string {
  switch (progress.stage) {
    case 'signed':
    case 'sent':
    case 'included':
      return `Sextant is following it. ${ONLY_ONCE}`;
    case 'refused':
      return `${progress.reason.message} Nothing has moved so far. ${ONLY_ONCE}`;
    case 'succeeded':
      return `The chain carried it out in block ${formatNumber(progress.height)}. There is nothing more to sign or send.`;
    case 'failed':
      return `It failed in block ${formatNumber(progress.height)}. The fee was paid, and nothing else moved. A node gives this reason: ${progress.reason.message}`;
    case 'dead':
      return progress.cause === 'expired'
        ? 'Its time limit passed. It moved nothing, and can never run now.'
        : 'Another transaction from this account used its sequence. This one moved nothing, and cannot run as it is.';
    case 'unknown':
      return ended
        ? 'Its turn is over, and Sextant could not prove what took it. It may have been paid: look under Activity before you pay again.'
        : 'It was sent, and no result is known. It may have been paid.';
  }
}

interface OutcomeProps {
  transaction: Transaction;
  progress: Progress;
  onRenew: () => void;
}

/** What became of a transaction that was sent, or whose sequence was used. */
export function Outcome({ transaction, progress, onRenew }: OutcomeProps): JSX.Element {
  const { id, chain, offline, content, status, checks, lookUp } = transaction;
  const check = useAction(() => call('transactions.lookUp', { id, again: true }));
  const { tone, words } = lookOf(progress, movesTokens(content));
  const isUnpaid = progress.stage === 'failed' || (progress.stage === 'dead' && progress.cause === 'replaced');
  const [first] = checks;
  const next = lookUp.data?.sequences.find(({ address }) => address === first?.address)?.sequence;
  const hasSentMore = next !== undefined && !content.unordered && next > (first?.sequence ?? next) + 1n;
  const action =
    progress.stage === 'unknown' && !offline ? (
      <Button kind="secondary" small busy={check.busy} onClick={() => check.run()}>
        Check again
      </Button>
    ) : (
      isUnpaid &&
      !content.unordered && (
        <Button kind="secondary" small onClick={onRenew}>
          Use a new sequence
        </Button>
      )
    );
  return (
    <>
      <Notice tone={tone === 'accent' ? 'neutral' : tone} title={words} actions={action}>
        <Stack gap={1}>
          <span>{explain(progress, status.ended)}</span>
          {isUnpaid && hasSentMore && (
            <span>The account has sent more since. Look under Activity in case one of those made this payment.</span>
          )}
          {'basis' in progress && status.ended && (
            <ProofLine view={{ chainId: chain.id, basis: progress.basis }} settled />
          )}
        </Stack>
      </Notice>
      <ProblemNotice problem={check.problem} />
    </>
  );
}
