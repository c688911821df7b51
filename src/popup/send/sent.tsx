import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { ignore } from '../../core/promises.ts';
import { isPending } from '../../core/tx/delivery/pending-tx.ts';
import { MsgSend, MsgTransfer } from '../../core/tx/messages/index.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { SaveContactButton } from '../contacts/index.ts';
import { useAction, useQuery } from '../hooks.ts';
import { ProofLine } from '../proof/index.ts';
import { Messages, useValidatorNames } from '../review/index.ts';
import { goToLastTab, navigate, type ScreenProps } from '../router.ts';
import { TransferProgress } from '../transfers/index.ts';
import {
  Address,
  Avatar,
  Button,
  Card,
  CopyButton,
  ExplorerLink,
  Fact,
  Facts,
  Foreign,
  Heading,
  Inline,
  Loading,
  ProblemNotice,
  Screen,
  Stack,
  Steps,
  Text,
} from '../ui/index.ts';
import { NodeWords } from './node-words.tsx';
import { showSent } from './start.ts';
import { contentOf, explain, LOOKS, stepsOf } from './wording.ts';

const TITLE = 'Transaction';
/** Changes are announced. This only wakes a worker that the browser has stopped. */
export const WAKE_MS = 5000;

function Sent({
  chain,
  entry,
  mayRetry,
  successor,
  trouble,
  about,
}: Result<'send.entry'> & { chain: Chain }): JSX.Element {
  const { progress, address, hash } = entry;
  const { stage } = progress;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the hash stands for the bytes
  const content = useMemo(() => contentOf(entry, chain), [hash, chain]);
  const names = useValidatorNames(
    chain.id,
    content.messages.map(({ sentence }) => sentence),
  );
  const at = { chainId: chain.id, address, hash };
  const unseen = !isPending(entry) && !entry.seen;
  useEffect(() => {
    if (unseen) call('send.seen', { chainId: chain.id, address, hash }).catch(ignore);
  }, [unseen, chain.id, address, hash]);

  const again = useAction(async () => {
    if (stage === 'unknown') await call('send.checkAgain', at);
    else navigate('/confirm', { id: await call('send.retry', at) });
  });
  const next = stage === 'unknown' ? 'Check again' : mayRetry && !successor && 'Send again';
  const footer = (
    <Inline fit="even">
      <Button kind={next || successor || isPending(entry) ? 'secondary' : 'primary'} onClick={goToLastTab}>
        Done
      </Button>
      {next && (
        <Button busy={again.busy} onClick={again.run}>
          {next}
        </Button>
      )}
      {successor && !next && <Button onClick={() => showSent({ ...at, hash: successor })}>See the next try</Button>}
    </Inline>
  );

  const { icon, tone, title } = LOOKS[stage];
  const steps = stepsOf(entry);
  const finalHash = 'hash' in progress ? progress.hash : hash;
  const travels = stage === 'succeeded' && content.messages.some(({ type }) => type === MsgTransfer.typeUrl);
  const [only, ...others] = content.messages;
  const payee = only?.type === MsgSend.typeUrl && others.length === 0 ? only.recipients[0] : undefined;
  return (
    <Screen title={TITLE} footer={footer}>
      <Stack center gap={2}>
        <div class="stack center gap-2" role="status">
          <Avatar icon={icon} tone={tone} size={52} />
          <Heading>{travels ? <Foreign text={`Sent from ${chain.name}`} /> : title}</Heading>
          {!travels && <Text muted>{explain(entry, content, chain)}</Text>}
        </div>
        {'basis' in progress && <ProofLine view={{ chainId: chain.id, basis: progress.basis }} settled />}
      </Stack>
      <ProblemNotice problem={again.problem} />
      <ProblemNotice problem={trouble} tone="warning" title="No news yet. Sextant keeps trying" />
      {travels ? (
        <TransferProgress chainId={chain.id} hash={finalHash} />
      ) : (
        steps && (
          <Card>
            <Steps steps={steps} />
          </Card>
        )
      )}
      <Messages messages={content.messages} cast={{ chain, address, names }} />
      {about && (
        <Text muted>
          <Foreign text={about} />
        </Text>
      )}
      <Facts>
        {content.memo && (
          <Fact wide label="Memo">
            <Foreign text={content.memo} />
          </Fact>
        )}
        <Fact wide label="Transaction hash">
          <Inline fit="spread">
            <Address value={finalHash} full />
            <CopyButton text={finalHash} what="Hash" />
          </Inline>
        </Fact>
      </Facts>
      {'hash' in progress && <ExplorerLink chain={chain} tx={finalHash} />}
      <NodeWords log={'reason' in progress ? progress.reason?.log : undefined} />
      {stage === 'succeeded' && payee && <SaveContactButton address={payee} memo={content.memo} />}
    </Screen>
  );
}

export function SentScreen({ params: { chainId = '', address = '', hash = '' } }: ScreenProps): JSX.Element {
  const chain = useChain(chainId);
  const found = useQuery('send.entry', { chainId, address, hash }, { on: ['outbox'], everyMs: WAKE_MS });
  if (chain.data && found.data) return <Sent chain={chain.data} {...found.data} />;
  const problem = chain.problem ?? found.problem;
  return (
    <Screen title={TITLE} back>
      <Loading problem={problem} rows={3} />
    </Screen>
  );
}
