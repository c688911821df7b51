import { CircleCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import { formatCoin } from '../../core/chains/index.ts';
import { UNAVAILABLE } from '../../core/failures/unavailable.ts';
import { type FailureCode, hasCode, isFault, type Problem } from '../../core/fault.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { ignore } from '../../core/promises.ts';
import type { Options } from '../../core/tx/delivery/options.ts';
import type { PreparedTx } from '../../core/tx/factory.ts';
import type { Finding } from '../../core/tx/review/index.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { EditButton, ReviewActions, SignerLine, TxReview, useReview } from '../review/index.ts';
import { goHome, navigate, type ScreenProps } from '../router.ts';
import {
  Button,
  Empty,
  Foreign,
  formatNumber,
  Loading,
  Notice,
  ProblemNotice,
  Screen,
  Sheet,
  SkeletonList,
  Text,
} from '../ui/index.ts';
import { AdvancedSheet, type Waiting } from './advanced.tsx';
import { AllowanceOffer, FeeChoice, type Plan } from './fee-choice.tsx';
import { NodeWords } from './node-words.tsx';
import { openUnsigned } from './open-unsigned.ts';
import { reportQueued, showSent } from './start.ts';

/** The time limit is part of what is reviewed, so a review that is left open is made afresh. */
const REPLAN_MS = 90_000;
/** The chain has moved on since the review was made. Only a new one can be sent, and only at the user's word. */
const OUTDATED: FailureCode[] = ['turn-used', 'turn-taken', 'timed-out'];
const NOTHING = { bodyBytes: new Uint8Array() };

type Opened = Result<'send.job'>;

function endOf(
  { account }: Opened,
  { end = 'send' }: Options,
  prepared: PreparedTx | undefined,
): NonNullable<Options['end']> {
  const signsAlone = canSign(account) && (prepared?.signers.length ?? 1) === 1;
  return end === 'send' && !signsAlone ? 'save' : end;
}

/** A trial is run with the sequence that the node expects, and checks neither the account's number nor a deadline. */
const UNTRIED = ['sequence-used', 'sequence-ahead', 'account-number', 'expired'];

function EndNotice({
  end,
  prepared,
  findings,
}: {
  end: Options['end'];
  prepared: PreparedTx;
  findings: Finding[];
}): JSX.Element | null {
  if (end === 'save')
    return <Notice>Nothing is sent now. It is kept under Transactions, to be signed here or elsewhere.</Notice>;
  if (end !== 'dry-run') return null;
  const [used, limit] = [prepared.gasUsed ?? 0n, prepared.fee.gasLimit];
  const isBlocked = findings.some(({ code }) => UNTRIED.includes(code));
  const failure = isBlocked ? 'not run now, for the reason below' : used > limit && 'run out of gas';
  return (
    <Notice tone={failure ? 'danger' : 'neutral'} title={`Dry run: it would ${failure || 'succeed'}`}>
      It uses {formatNumber(used)} gas, with a limit of {formatNumber(limit)}. That is one node’s word, not proven.
      Nothing was signed or sent.
    </Notice>
  );
}

function Confirm({ opened, reopen }: { opened: Opened; reopen(): void }): JSX.Element {
  const { job, chain, account } = opened;
  const [options, setOptions] = useState(job.options);
  const [waiting, setWaiting] = useState<Waiting>('sync');
  const [sheet, setSheet] = useState<'fee' | 'advanced'>();
  const close = (): void => setSheet(undefined);
  const planned = useQuery('send.plan', { id: job.id, options }, { everyMs: REPLAN_MS });
  // The last plan stays on screen while another choice is worked out, but cannot be sent.
  const last = useRef<Plan | undefined>(undefined);
  last.current = planned.data ?? (planned.problem ? undefined : last.current);
  const plan = last.current;
  const prepared = plan?.prepared;
  const end = endOf(opened, options, prepared);

  const own = prepared?.signers.find(({ address }) => address === account.address);
  const reviewed = prepared &&
    own && {
      bodyBytes: prepared.tx.bodyBytes,
      authInfoBytes: prepared.tx.authInfoBytes,
      accountNumber: own.accountNumber,
    };
  const subject = reviewed ? { ...reviewed, chainId: chain.id } : NOTHING;
  const review = useReview({
    chain,
    address: account.address,
    subject,
    queued: options.sequence === undefined,
    displaced: plan?.displaced,
  });

  const [unsent, setUnsent] = useState(false);
  const finish = useAction(async () => {
    setUnsent(false);
    if (!prepared || !reviewed) return;
    if (end === 'save') {
      await openUnsigned(prepared);
      // Left on Home as an unfinished send, it would invite a second payment.
      return call('send.dropDraft', { id: job.id });
    }
    try {
      const entry = await call('send.confirm', { id: job.id, reviewed, mode: waiting });
      reportQueued(job.id);
      showSent(entry);
    } catch (error) {
      // It may have been queued before the worker stopped, which the job will show.
      const now = await call('send.job', { id: job.id }).catch(ignore);
      setUnsent(!!now && !now.sent && !isFault(error, 'interrupted', 'already-sent'));
      reopen();
      planned.refresh();
      throw error;
    }
  });
  const choose = (chosen: Options): void => {
    finish.clear();
    setOptions(chosen);
  };

  const problem = plan?.problem ?? (plan ? undefined : planned.problem);
  const log = plan?.problem?.log;
  const retry = (
    <Button kind="secondary" busy={planned.loading} onClick={planned.refresh}>
      Try again
    </Button>
  );
  const toNodes = (cause: Problem | undefined): JSX.Element | undefined =>
    cause && (cause.node || cause.code in UNAVAILABLE) ? (
      <Button small kind="secondary" onClick={() => navigate('/chains/nodes', { chainId: chain.id })}>
        Nodes
      </Button>
    ) : undefined;
  const onward = (
    <Button kind="secondary" onClick={() => choose({ ...options, end: 'send' })}>
      Go on to send
    </Button>
  );
  const actions = (
    <ReviewActions
      review={review}
      label={end === 'save' ? 'Save unsigned' : 'Confirm'}
      busy={finish.busy}
      disabled={planned.loading && !finish.busy}
      onApprove={finish.run}
    />
  );
  const feeChoice = plan && <FeeChoice chain={chain} plan={plan} options={options} onChange={choose} />;
  // Without a fee to edit, the choice stands in the open: another token may be all that the transaction lacks.
  const editFee = reviewed && plan.tiers && <EditButton what="fee" onClick={() => setSheet('fee')} />;
  const outdated = hasCode(finish.problem, ...OUTDATED);

  return (
    <Screen
      title={job.title}
      back
      actions={
        <Button small kind="quiet" onClick={() => setSheet('advanced')}>
          Advanced
        </Button>
      }
      footer={reviewed ? (end === 'dry-run' ? onward : actions) : problem && retry}
    >
      <SignerLine name={account.name} address={account.address} chain={chain} />
      {job.about && (
        <Text muted>
          <Foreign text={job.about} />
        </Text>
      )}
      <ProblemNotice
        problem={finish.problem}
        tone={outdated ? 'warning' : 'danger'}
        title={outdated ? 'Nothing was sent. Check it once more' : unsent ? 'Nothing was sent' : undefined}
        actions={toNodes(finish.problem)}
      />
      {!plan && !problem && <SkeletonList rows={4} />}
      <ProblemNotice
        problem={problem}
        title={log ? 'A node says that this would fail' : 'This cannot be sent yet'}
        actions={toNodes(problem)}
      />
      <NodeWords log={log} />
      {prepared && planned.data && <EndNotice end={end} prepared={prepared} findings={review.findings} />}
      {!!plan?.reserved.length && (
        <Notice>
          Earlier transactions are still on their way. They will take{' '}
          {plan.reserved.map((coin) => formatCoin(coin, chain)).join(' and ')} before this one runs.
        </Notice>
      )}
      {plan && <AllowanceOffer plan={plan} options={options} onChange={choose} />}
      {reviewed && <TxReview review={review} feeAction={editFee} />}
      {!editFee && sheet !== 'fee' && feeChoice}
      {sheet === 'fee' && (
        <Sheet title="Choose a fee" onClose={close} submit={{ label: 'Done', run: close }}>
          {feeChoice ?? <ProblemNotice problem={problem} />}
        </Sheet>
      )}
      {sheet === 'advanced' && (
        <AdvancedSheet
          chain={chain}
          feeDenom={options.feeDenom ?? plan?.feeDenom ?? chain.feeTokens[0]?.denom ?? ''}
          options={options}
          waiting={waiting}
          onClose={close}
          onApply={(applied, wait) => {
            choose(applied);
            setWaiting(wait);
            close();
          }}
        />
      )}
    </Screen>
  );
}

export function ConfirmScreen({ params: { id = '' } }: ScreenProps): JSX.Element {
  const { data, problem, refresh } = useQuery('send.job', { id });
  if (data && !data.sent) return <Confirm opened={data} reopen={refresh} />;
  return (
    <Screen title="Review" back={goHome}>
      {data?.sent ? (
        <Empty icon={CircleCheck} title="You have already sent this" text="It was not sent a second time.">
          <Button
            onClick={() =>
              showSent({ chainId: data.chain.id, address: data.account.address, hash: data.sent as string })
            }
          >
            See how it went
          </Button>
        </Empty>
      ) : (
        <Loading problem={problem} rows={4} />
      )}
    </Screen>
  );
}
