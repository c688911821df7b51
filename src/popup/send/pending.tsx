import { PencilLine, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Chain } from '../../core/chains/index.ts';
import { caveatOf, standingOf } from '../../core/standing.ts';
import { MINUTE } from '../../core/time.ts';
import { isPending } from '../../core/tx/delivery/pending-tx.ts';
import { sentenceText } from '../../core/tx/sentence.ts';
import { call } from '../client.ts';
import { useQuery } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { navigate } from '../router.ts';
import {
  Amount,
  Avatar,
  Button,
  Foreign,
  IconButton,
  List,
  now,
  ProblemNotice,
  RelativeTime,
  Row,
  Section,
} from '../ui/index.ts';
import { WAKE_MS } from './sent.tsx';
import { contentOf, type Entry, LOOKS } from './wording.ts';

const SHOWN_AT_FIRST = 3;
/** Good news needs no dismissing. */
const SUCCESS_SHOWN_FOR = 10n * MINUTE;

const needsTelling = (entry: Entry): boolean =>
  isPending(entry) ||
  (!entry.seen && (entry.progress.stage !== 'succeeded' || now.value - entry.queuedAt < SUCCESS_SHOWN_FOR));

function EntryRow({ entry, chain }: { entry: Entry; chain: Chain }): JSX.Element {
  const { address, hash, progress, queuedAt } = entry;
  const { icon, tone, title } = LOOKS[progress.stage];
  // biome-ignore lint/correctness/useExhaustiveDependencies: the hash stands for the bytes
  const summary = useMemo(() => contentOf(entry, chain).messages[0]?.sentence ?? [], [hash]);
  const words = summary.map((part, place) =>
    typeof part === 'object' && part.kind === 'coin' && !part.path && !part.nameOnly ? (
      <Amount key={place} brief coin={part.value} chain={chain} />
    ) : (
      <Foreign key={place} text={sentenceText([part], chain)} />
    ),
  );
  const at = { chainId: chain.id, address, hash };
  return (
    <Row
      lead={<Avatar icon={icon} tone={tone} />}
      title={words}
      detail={
        <>
          {title}
          {'basis' in progress && caveatOf(standingOf(progress.basis))} · <RelativeTime time={queuedAt} />
        </>
      }
      onClick={() => navigate('/sent', at)}
      action={!isPending(entry) && <IconButton icon={X} label="Dismiss" onClick={() => call('send.seen', at)} />}
    />
  );
}

interface PendingProps {
  chain: Chain;
  /** Transactions that the screen already lists, and that are left out here. */
  listed?: { hash: string }[];
}

/** The selected account's unfinished form, what it has on its way, and endings that it has not been shown yet. */
export function PendingSends({ chain, listed = [] }: PendingProps): JSX.Element | null {
  const account = useAccountOn(chain.id).data;
  const list = useQuery('send.list', account ? { chainId: chain.id, address: account.address } : null, {
    on: ['outbox'],
    everyMs: WAKE_MS,
  });
  const draft = useQuery('send.draft', { chainId: chain.id }, { on: ['send-draft', 'selected-account'] }).data;
  const [all, setAll] = useState(false);
  const wentWrong = (entry: Entry): number =>
    Number(LOOKS[entry.progress.stage].tone !== 'good' && LOOKS[entry.progress.stage].tone !== 'accent');
  const isListed = ({ progress }: Entry): boolean =>
    'hash' in progress && listed.some(({ hash }) => hash === progress.hash);
  const entries = (list.data ?? [])
    .filter((entry) => needsTelling(entry) && !isListed(entry))
    .reverse()
    .sort((a, b) => wentWrong(b) - wentWrong(a));
  if (list.problem && list.problem.code !== 'interrupted') return <ProblemNotice problem={list.problem} />;
  if (!draft && entries.length === 0) return null;

  const more = !all && entries.length > SHOWN_AT_FIRST && (
    <Button small kind="quiet" onClick={() => setAll(true)}>
      Show all {entries.length}
    </Button>
  );
  return (
    <Section title="Your transactions" aside={more}>
      <List>
        {draft && (
          <Row
            lead={<Avatar icon={PencilLine} />}
            title="Unfinished send"
            detail="Not sent. Open it to go on."
            onClick={() => navigate(draft.form === 'one' ? '/send' : '/send/many', { chainId: chain.id })}
            action={<IconButton icon={X} label="Discard" onClick={() => call('send.dropDraft', { id: draft.id })} />}
          />
        )}
        {entries.slice(0, all ? undefined : SHOWN_AT_FIRST).map((entry) => (
          <EntryRow key={entry.hash} entry={entry} chain={chain} />
        ))}
      </List>
    </Section>
  );
}
