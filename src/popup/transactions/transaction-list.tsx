import { FileSignature, FileWarning, FolderOpen, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Result } from '../../background/api.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { ProofLine } from '../proof/index.ts';
import { navigate } from '../router.ts';
import {
  Address,
  Avatar,
  Badge,
  Button,
  Empty,
  Foreign,
  IconButton,
  List,
  Notice,
  ProblemNotice,
  RelativeTime,
  Row,
  Screen,
  SkeletonList,
  shorten,
} from '../ui/index.ts';
import { lookOf } from './outcome.tsx';

const REFRESH_MS = 60_000;

type Summary = Result<'transactions.list'>[number];

function SummaryRow({ summary, onRemove }: { summary: Summary; onRemove: () => void }): JSX.Element {
  if ('problem' in summary) {
    return (
      <Row
        lead={<Avatar icon={FileWarning} tone="warning" />}
        title="Cannot be shown"
        detail={<Foreign text={summary.problem.message} />}
        action={<IconButton icon={Trash2} label="Remove" onClick={onRemove} />}
      />
    );
  }
  const { id, title, payee, chainName, addedAt, signer, progress, pays, made, needed } = summary;
  const look = progress && lookOf(progress, pays);
  const signatures =
    made === needed ? <Badge tone="good">Signed</Badge> : <Badge tone="accent">{`${made} of ${needed} signed`}</Badge>;
  return (
    <Row
      lead={<Avatar icon={FileSignature} />}
      title={title}
      detail={
        <span class="inline wrap gap-1">
          {payee && (
            <span>
              To <Address value={payee} />
            </span>
          )}
          <span>
            <Foreign text={chainName} /> · <RelativeTime time={addedAt} />
          </span>
          {signer && (
            <span>
              <Foreign text={signer.name ?? shorten(signer.address)} />
              {signer.sequence !== undefined && `, sequence ${signer.sequence}`}
            </span>
          )}
          {look ? <Badge tone={look.tone}>{look.words}</Badge> : signatures}
        </span>
      }
      onClick={() => navigate('/transactions/one', { id })}
    />
  );
}

export function TransactionList(): JSX.Element {
  const { data, problem } = useQuery('transactions.list', {}, { on: ['transactions', 'outbox'] });
  const check = useQuery('transactions.lookUpAll', {}, { everyMs: REFRESH_MS });
  const unchecked = check.data?.unchecked;
  const remove = useAction((id: string) => call('transactions.remove', { id }));
  const footer = (
    <Button icon={FolderOpen} onClick={() => navigate('/transactions/open')}>
      Open a transaction
    </Button>
  );
  return (
    <Screen title="Transactions" back footer={footer}>
      <ProblemNotice problem={problem ?? remove.problem} />
      {!!unchecked && (
        <Notice tone="warning" title="This list may be out of date">
          {unchecked} of these could not be checked against the chain, and may have been paid meanwhile.
        </Notice>
      )}
      {!data && !problem && <SkeletonList />}
      {data?.length === 0 && (
        <Empty
          icon={FileSignature}
          title="Nothing waits to be signed"
          text="Open a file from a co-signer, another device or a chain’s command line. A send from a multisig or a watched account waits here too."
        />
      )}
      {!!data?.length && (
        <List>
          {data.map((summary) => (
            <SummaryRow key={summary.id} summary={summary} onRemove={() => remove.run(summary.id)} />
          ))}
        </List>
      )}
      {!!data?.length && !check.data && <ProofLine view={{ chainId: '', basis: undefined, loading: check.loading }} />}
    </Screen>
  );
}
