import type { ComponentChildren, JSX } from 'preact';
import type { Params } from '../../background/api.ts';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import type { Plan } from '../../core/ibc/plan.ts';
import { MINUTE } from '../../core/time.ts';
import { type Query, useQuery } from '../hooks.ts';
import { navigate } from '../router.ts';
import {
  Button,
  Disclosure,
  Fact,
  Facts,
  Foreign,
  Notice,
  ProblemNotice,
  RetryButton,
  Select,
  Spinner,
  Text,
  TextField,
} from '../ui/index.ts';
import type { FormProps } from './draft.tsx';
import type { Recipient } from './recipient.tsx';

/** In minutes. A transaction that others must sign first needs longer. */
const DEADLINES = [
  { value: '30', label: '30 minutes' },
  { value: '360', label: '6 hours' },
  { value: '1440', label: '1 day' },
  { value: '10080', label: '7 days' },
] as const;

const minutesOf = (chosen: string | undefined): string =>
  (DEADLINES.find(({ value }) => value === chosen) ?? DEADLINES[0]).value;

/** As people write one: "channel-12", "Channel 12" or "12". Undefined for anything else. */
function parseChannel(typed: string): string | undefined {
  const [, number] = /^\s*(?:channel[-\s]?)?(\d{1,20})\s*$/i.exec(typed) ?? [];
  return number && `channel-${BigInt(number)}`;
}

/** How a send reaches another chain. */
export interface Route {
  to: Chain;
  plan: Query<Plan>;
  channelError: string | undefined;
  /** What the user must agree to: one token arriving as one other. */
  consent: string | undefined;
  /** Undefined until the way is checked. */
  order: ((amount: bigint, memo: string) => Params<'ibc.message'>) | undefined;
}

/** Undefined unless the recipient is on another chain. */
export function useRoute({ chain, account, draft }: FormProps, recipient: Recipient): Route | undefined {
  const { denom, channel: typed = '' } = draft;
  const { address: receiver, chain: to, abroad } = recipient;
  const between = abroad && receiver && to ? { chainId: chain.id, toChainId: to.id } : undefined;
  const channel = parseChannel(typed);
  const channelError = typed.trim() && !channel ? 'A channel is written as channel-0.' : undefined;
  const plan = useQuery('ibc.plan', between && !channelError ? { ...between, denom, channel } : null, {
    on: ['chains'],
  });
  if (!between || !receiver || !to) return undefined;
  const way = plan.problem ? undefined : plan.data;
  const needsConsent = way?.course === 'detour' || (way?.trust === 'checked' && way.course !== 'returns');
  const terms = { ...between, sender: account.address, receiver, patience: BigInt(minutesOf(draft.minutes)) * MINUTE };
  return {
    to,
    plan,
    channelError,
    consent: needsConsent ? way.farDenom : undefined,
    order: way && ((amount, memo) => ({ ...terms, channel: way.channel, token: { denom, amount }, memo })),
  };
}

interface CardProps {
  from: Chain;
  route: Route;
  tick: ComponentChildren;
}

/** The way that a token will take and what it will be on arrival, or why it cannot go. */
export function RouteCard({ from, route: { to, plan, channelError, consent }, tick }: CardProps): JSX.Element | null {
  if (channelError) return null;
  if (plan.problem) {
    const retry = <RetryButton busy={plan.loading} onClick={plan.refresh} />;
    const pin = plan.problem.code === 'ibc-uncheckable' && (
      <Button small kind="secondary" onClick={() => navigate('/chains/channels', { chainId: from.id })}>
        Pin a channel
      </Button>
    );
    return <ProblemNotice problem={plan.problem} title="This cannot be sent" actions={pin || retry} />;
  }
  if (!plan.data) {
    return (
      <div role="status">
        <Text muted small>
          <Spinner size={13} /> Checking the route to <Foreign text={to.name} />…
        </Text>
      </div>
    );
  }

  const { channel, trust, course, farDenom } = plan.data;
  const arrival = assetOf(farDenom, to);
  return (
    <>
      <Facts>
        <Fact label="Transfer">
          <Foreign text={from.name} /> to <Foreign text={to.name} />
        </Fact>
        <Fact label="Arrives as">{arrival.listed ? <Foreign text={arrival.symbol} /> : 'A token with no name'}</Fact>
        <Fact label="Route">
          {trust === 'pinned' ? 'The usual one' : 'Checked by Sextant'} <Text muted>({channel})</Text>
        </Fact>
      </Facts>
      {consent && (
        <Notice tone="warning" title={`Others on ${to.name} may not accept it`} actions={tick}>
          {course === 'detour'
            ? 'This token came from another chain. It arrives as a different token than if it were sent from there.'
            : `This route really leads to ${to.name}, but is not a well-known one. Tokens that arrive by different routes count as different tokens.`}
        </Notice>
      )}
    </>
  );
}

export function RouteOptions({
  route,
  draft,
  edit,
}: { route: Route } & Pick<FormProps, 'draft' | 'edit'>): JSX.Element {
  return (
    <Disclosure title="Advanced" startOpen={!!draft.channel}>
      <Select
        label="Refund it if not delivered within"
        value={minutesOf(draft.minutes)}
        options={DEADLINES}
        onChange={(minutes) => edit({ minutes })}
      />
      <TextField
        label="Channel"
        aside="Optional"
        hint="The route between the two chains. Leave it empty for Sextant to choose."
        look="mono"
        placeholder={route.plan.data?.channel ?? 'channel-0'}
        maxLength={40}
        value={draft.channel ?? ''}
        error={route.channelError}
        onInput={(channel) => edit({ channel })}
      />
    </Disclosure>
  );
}
