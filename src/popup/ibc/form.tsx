import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Params } from '../../background/api.ts';
import { assetOf, type Chain, formatAmount } from '../../core/chains/index.ts';
import { MINUTE } from '../../core/time.ts';
import { call } from '../client.ts';
import { useAction, useQuery } from '../hooks.ts';
import { DoubtLine, useView, ViewNotice } from '../proof/index.ts';
import { href, type ScreenParams } from '../router.ts';
import { AmountField, amountIn, startTransaction, TokenField } from '../send/index.ts';
import { Disclosure, Screen, Select, TextField } from '../ui/index.ts';
import { needsConsent, RouteCard } from './route-card.tsx';

export const TITLE = 'Send to another chain';

/** In minutes. A transaction that others must sign first needs longer. */
const DEADLINES = [
  { value: '30', label: '30 minutes' },
  { value: '360', label: '6 hours' },
  { value: '1440', label: '1 day' },
  { value: '10080', label: '7 days' },
] as const;

/** As people write one: "channel-12", "Channel 12" or "12". Undefined for anything else. */
function parseChannel(typed: string): string | undefined {
  const [, number] = /^\s*(?:channel[-\s]?)?(\d{1,20})\s*$/i.exec(typed) ?? [];
  return number && `channel-${BigInt(number)}`;
}

interface FormProps {
  from: Chain;
  to: Chain;
  sender: string;
  receiver: string;
  /** What was typed before. */
  params: ScreenParams;
  /** Who gets it, and where. */
  children: JSX.Element;
}

export function TransferForm({ from, to, sender, receiver, params, children }: FormProps): JSX.Element {
  const [typed, setTyped] = useState({
    denom: params.denom ?? from.feeTokens[0]?.denom ?? '',
    amount: params.amount ?? '',
    max: params.max,
    channel: params.channel ?? '',
    minutes: (DEADLINES.find(({ value }) => value === params.minutes) ?? DEADLINES[0]).value,
  });
  const edit = (change: Partial<typeof typed>): void => setTyped({ ...typed, ...change });
  const [checked, setChecked] = useState(typed.amount !== '');
  const { denom, max } = typed;

  const between = { chainId: from.id, toChainId: to.id };
  const channel = parseChannel(typed.channel);
  const channelError = typed.channel.trim() && !channel ? 'A channel is written as channel-0.' : undefined;
  const plan = useQuery('ibc.plan', channelError ? null : { ...between, denom, channel }, { on: ['chains'] });
  const way = plan.problem ? undefined : plan.data;
  // Consent is to one token arriving as one other, and lapses if that changes.
  const [agreedTo, setAgreedTo] = useState<string>();
  const agreed = way !== undefined && agreedTo === way.farDenom;
  const ready = way && (agreed || !needsConsent(way)) ? way : undefined;

  const patience = BigInt(typed.minutes) * MINUTE;
  const orderOf = (over: string, amount: bigint): Params<'ibc.message'> => ({
    ...{ ...between, channel: over, sender, receiver, patience },
    token: { denom, amount },
  });
  const trial = useQuery('ibc.message', max && way ? orderOf(way.channel, 1n) : null);
  const most = useQuery('send.max', trial.data ? { chainId: from.id, messages: [trial.data] } : null);
  const maxAmount = most.data?.prepared && most.data.maxAmount;
  const maxText = maxAmount ? formatAmount(maxAmount, assetOf(denom, from).decimals) : '';
  const maxProblem = trial.problem ?? most.problem ?? most.data?.problem;

  const balances = useView('balances.view', { chainId: from.id, address: sender });
  const token = { chain: from, denom, balances: balances.value };
  const amount = amountIn(typed.amount, token);

  const review = useAction(async () => {
    setChecked(true);
    // The review works the maximum out again, for the fee that is chosen there.
    const value = max ? 1n : amount.value;
    if (!ready || !value) return;
    const messages = [await call('ibc.message', orderOf(ready.channel, value))];
    const job = { id: params.id, chainId: from.id, title: `Send to ${to.name}`, messages, max: !!max };
    // The way back from the review then finds the form as it was left.
    history.replaceState(history.state, '', href('/ibc', { ...params, ...typed, toChainId: to.id }));
    await startTransaction(job);
  });

  return (
    <Screen title={TITLE} back submit={{ label: 'Review', ...review, disabled: !ready }}>
      {children}
      <TokenField {...token} onChange={(chosen) => edit({ denom: chosen })} />
      <AmountField
        {...token}
        value={max ? maxText : typed.amount}
        busy={!!max && !!way && !maxText && !maxProblem}
        error={max ? maxProblem?.message : checked ? amount.fault?.message : undefined}
        hint={max && 'All that can be sent, after the fee.'}
        onInput={(text) => edit({ amount: text, max: undefined })}
        onBlur={() => setChecked(typed.amount !== '')}
        onMax={() => edit({ max: 'yes' })}
      />

      {!channelError && (
        <RouteCard
          plan={plan}
          to={to}
          agreed={agreed}
          onAgree={(yes) => setAgreedTo(yes ? way?.farDenom : undefined)}
        />
      )}
      <Disclosure title="Advanced" startOpen={typed.channel !== ''}>
        <Select
          label="Refund it if not delivered within"
          value={typed.minutes}
          options={DEADLINES}
          onChange={(minutes) => edit({ minutes })}
        />
        <TextField
          label="Channel"
          aside="Optional"
          hint="The route between the two chains. Leave it empty for Sextant to choose."
          look="mono"
          placeholder={way?.channel ?? 'channel-0'}
          maxLength={40}
          value={typed.channel}
          error={channelError}
          onInput={(text) => edit({ channel: text })}
        />
      </Disclosure>
      <ViewNotice view={balances} />
      <DoubtLine view={balances} />
    </Screen>
  );
}
