import { FileSignature, HandCoins, LockOpen, ShieldAlert, Vote, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { max } from '../../core/bigint.ts';
import { canSign } from '../../core/keys/signing-method.ts';
import { systemClock } from '../../core/time.ts';
import { useQuery } from '../hooks.ts';
import { useSelectedAccount } from '../keyring/index.ts';
import { navigate } from '../router.ts';
import { Avatar, Button, counted, Foreign, IconButton, List, RelativeTime, Row, Section } from '../ui/index.ts';
import { openAs } from './act-as.ts';
import { Figure } from './figure.tsx';
import { type Needs, needsOf } from './needs.ts';
import type { Portfolio } from './portfolio.tsx';
import type { Token } from './totals.ts';

const SHOWN_AT_FIRST = 2;
const DISMISSED_AS = 'unstakings-seen';

function firstOf(amounts: { token: Token; amount: bigint }[]): ComponentChildren {
  const [first, ...more] = amounts;
  return (
    <>
      {first && <Figure token={first.token} amount={first.amount} />}
      {more.length > 0 && ` and\u00a0${more.length}\u00a0more`}
    </>
  );
}

function RewardsRow({ rewards }: Pick<Needs, 'rewards'>): JSX.Element {
  const selected = useSelectedAccount();
  // An account that others sign for claims chain by chain, since each claim leaves as a file.
  const claim = (): unknown =>
    canSign(selected) ? navigate('/claim') : openAs(selected, rewards[0]?.holdings[0]?.chain.id ?? '', '/stake');
  return (
    <Row
      lead={<Avatar icon={HandCoins} tone="good" />}
      title="Rewards"
      detail={firstOf(rewards.map(({ token, rewards: amount }) => ({ token, amount })))}
      action={
        <Button small kind="secondary" onClick={claim}>
          Claim
        </Button>
      }
    />
  );
}

function useWaitingCount(): number {
  const { data = [] } = useQuery('transactions.list', {}, { on: ['transactions', 'outbox'] });
  return data.filter((each) => 'made' in each && !each.progress && each.made < each.needed).length;
}

export function NeedsYou({ portfolio }: { portfolio: Portfolio }): JSX.Element | null {
  const [all, setAll] = useState(false);
  const [dismissedAt, setDismissedAt] = useState(() =>
    BigInt(/^\d+$/.exec(localStorage.getItem(DISMISSED_AS) ?? '')?.[0] ?? 0),
  );
  const { jailed, votes, rewards, ended } = needsOf(portfolio.chains, systemClock.now(), dismissedAt);
  const waiting = useWaitingCount();
  const dismiss = (): void => {
    const latest = ended.reduce((time, { noticedAt }) => max(noticedAt, time), 0n);
    localStorage.setItem(DISMISSED_AS, String(latest));
    setDismissedAt(latest);
  };
  const rows = [
    rewards.length > 0 && <RewardsRow key="rewards" rewards={rewards} />,
    ...jailed.map(({ chain, account, address, name }) => (
      <Row
        key={`${chain.id} ${address}`}
        lead={<Avatar icon={ShieldAlert} tone="danger" />}
        title={<Foreign text={`${name} is jailed`} />}
        detail={<Foreign text={`${chain.name} · it earns you nothing`} />}
        onClick={() => openAs(account, chain.id, '/stake/validator', { address })}
      />
    )),
    waiting > 0 && (
      <Row
        key="waiting"
        lead={<Avatar icon={FileSignature} tone="accent" />}
        title={`${counted(waiting, 'transaction')} to sign`}
        detail="Saved, and not sent"
        onClick={() => navigate('/transactions')}
      />
    ),
    ended.length > 0 && (
      <Row
        key="ended"
        lead={<Avatar icon={LockOpen} tone="good" />}
        title="Unstaking has ended"
        detail={<>{firstOf(ended)} came back</>}
        action={<IconButton icon={X} label="Dismiss" onClick={dismiss} />}
      />
    ),
    ...votes.map(({ chain, account, id, title, endsAt }) => (
      <Row
        key={`${chain.id} ${id}`}
        lead={<Avatar icon={Vote} tone="accent" />}
        title={`Vote on proposal ${id}`}
        detail={
          <>
            <span class="home-proposal">
              <Foreign text={title} />
            </span>
            <Foreign text={chain.name} />
            {endsAt !== undefined && (
              <>
                {' '}
                · ends <RelativeTime time={endsAt} />
              </>
            )}
          </>
        }
        onClick={() => openAs(account, chain.id, '/proposal', { id: String(id) })}
      />
    )),
  ].filter(Boolean);
  if (rows.length === 0) return null;
  const more = rows.length > SHOWN_AT_FIRST && (
    <Button small kind="quiet" onClick={() => setAll(!all)}>
      {all ? 'Show fewer' : `Show all ${rows.length}`}
    </Button>
  );
  return (
    <div class="home-section">
      <Section title="Needs you" aside={more}>
        <List>{rows.slice(0, all ? undefined : SHOWN_AT_FIRST)}</List>
      </Section>
    </div>
  );
}
