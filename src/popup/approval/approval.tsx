import { Globe, Inbox } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { KeyringGate } from '../keyring/gate.tsx';
import { Avatar, Button, Empty, Loading, Origin, ProblemNotice, RetryButton, Screen, Text } from '../ui/index.ts';
import { AddChain } from './add-chain.tsx';
import { AddToken } from './add-token.tsx';
import { Connect, ListChains } from './connect.tsx';
import { RejectButton, RequestScreen, useApprove, type Waiting } from './frame.tsx';
import { SignData } from './sign-data.tsx';
import { SignTransaction } from './sign-transaction.tsx';
import { SwitchOn } from './switch-on.tsx';
import './approval.css';

const ASKS: Record<Waiting['request']['kind'], string> = {
  unlock: 'is waiting for you to unlock Sextant',
  connect: 'wants to connect',
  'switch-on': 'needs a chain that is switched off',
  'list-chains': 'wants to know which chains you use',
  'add-chain': 'wants to add a chain',
  'add-token': 'wants to add a token',
  sign: 'asks you to approve a transaction',
  'sign-data': 'asks you to sign a message',
};

/** Behind the gate the wallet is unlocked, which is all that was asked. */
function Unlocked({ id }: { id: string }): JSX.Element {
  const { run, problem } = useApprove(id);
  // biome-ignore lint/correctness/useExhaustiveDependencies: once for each request
  useEffect(() => void run(), []);
  return (
    <RequestScreen title="Unlocked" footer={undefined}>
      <Loading problem={problem} />
    </RequestScreen>
  );
}

function RequestView({ id, request }: Pick<Waiting, 'id' | 'request'>): JSX.Element {
  switch (request.kind) {
    case 'unlock':
      return <Unlocked id={id} />;
    case 'connect':
      return <Connect id={id} request={request} />;
    case 'switch-on':
      return <SwitchOn id={id} request={request} />;
    case 'list-chains':
      return <ListChains id={id} request={request} />;
    case 'add-chain':
      return <AddChain id={id} request={request} />;
    case 'add-token':
      return <AddToken id={id} request={request} />;
    case 'sign':
      return <SignTransaction id={id} request={request} />;
    case 'sign-data':
      return <SignData id={id} request={request} />;
  }
}

/** It does not scroll, so the site's name is in view whenever the buttons are. */
function Asker({ origin, request, waiting, isPestering }: Waiting): JSX.Element {
  const rejectAll = useAction(() => call('approvals.reject', {}));
  const block = useAction(() => call('approvals.block', { origin }));
  return (
    <header class="asker">
      <div class="inline gap-3">
        <Avatar icon={Globe} tone="accent" size={38} />
        <div class="stack" aria-live="polite">
          <strong class="asker-name">
            <Origin origin={origin} />
          </strong>
          <Text muted>{ASKS[request.kind]}</Text>
        </div>
      </div>
      {(waiting > 1 || isPestering) && (
        <div class="asker-queue inline wrap gap-1">
          <Text small>{waiting > 1 ? `1 of ${waiting} requests` : 'This site keeps asking'}</Text>
          {isPestering && (
            <Button small kind="quiet" busy={block.busy} onClick={() => block.run()}>
              Block for a minute
            </Button>
          )}
          {waiting > 1 && (
            <Button small kind="quiet" busy={rejectAll.busy} onClick={() => rejectAll.run()}>
              Reject all
            </Button>
          )}
        </div>
      )}
    </header>
  );
}

export function ApprovalScreen(): JSX.Element {
  const { data: next, problem, refresh } = useQuery('approvals.next', {}, { on: ['approvals', 'rejections'] });
  if (!next) {
    return (
      <Screen title="Sextant">
        <ProblemNotice problem={problem} actions={<RetryButton onClick={refresh} />} />
        {next === null && <Empty icon={Inbox} title="No request is waiting" />}
      </Screen>
    );
  }
  return (
    <>
      <Asker {...next} />
      <KeyringGate whileLocked={<RejectButton id={next.id} />}>
        {/* The key gives each request a fresh screen: no tick, edit or armed button carries over. */}
        <RequestView key={next.id} id={next.id} request={next.request} />
      </KeyringGate>
    </>
  );
}
