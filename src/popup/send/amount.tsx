import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fromUtf8 } from '../../core/bytes.ts';
import { assetOf, encodeAddress, formatAmount, formatCoin } from '../../core/chains/index.ts';
import type { Coin } from '../../core/proto/index.ts';
import { paymentMessage } from '../../core/tx/messages/payment.ts';
import { useQuery } from '../hooks.ts';
import { untilKnown, useView } from '../proof/index.ts';
import { Amount, Button, counted, Foreign, Notice, TextField } from '../ui/index.ts';
import { amountIn, reserveFor, spendableIn, tooMuch } from './amount-rules.ts';
import type { FormProps } from './draft.tsx';
import { symbolOf } from './fields.tsx';
import type { Route } from './route.tsx';
import { readTyped } from './typed.ts';

/** Stands in until a recipient is typed. Nobody holds it, so its gas is that of the dearer case, a new account. */
const NOBODY = new Uint8Array(20).fill(0x5e);

/** A memo's length costs gas. Its words reach no node before the review, and each letter starts no new trial. */
const fillerFor = (memo: string): string => 'x'.repeat(Math.ceil(fromUtf8(memo).length / 16) * 16);

export interface SendAmount {
  /** What the message is to carry. For Max it is the least: the review works that out for the fee chosen there. */
  value: bigint | undefined;
  text: string;
  error: string | undefined;
  /** The most that can be sent, where that was asked. */
  most: bigint | undefined;
  busy: boolean;
  /** What to keep, where this would leave nothing for fees. */
  reserve: Coin | undefined;
  refresh(): void;
}

export function useAmount(form: FormProps, to: string | undefined, route: Route | undefined): SendAmount {
  const { chain, account, balances, draft } = form;
  const { denom, max } = draft;
  const held = balances.value;
  const typed = readTyped(() => amountIn(draft.amount, denom, chain));
  const isOver = !max && !!typed.value && typed.value > (spendableIn(held, denom) ?? typed.value);
  const coin = max ? { denom } : typed.value && !isOver ? { denom, amount: typed.value } : undefined;
  const reserve = coin && held && reserveFor(coin, chain, held);

  const wanted = max || isOver || !!reserve;
  const memo = fillerFor(draft.memo);
  const transfer = useQuery('ibc.message', wanted && route?.order ? route.order(1n, memo) : null);
  const payee = (!route && to) || encodeAddress(chain.prefix, NOBODY);
  const message = route ? transfer.data : paymentMessage(account.address, payee, { denom, amount: 1n });
  const plan = useQuery('send.max', wanted && message ? { chainId: chain.id, messages: [message], memo } : null);
  const found = plan.data?.prepared && plan.data;
  const most = found?.maxAmount;
  const problem = transfer.problem ?? plan.problem ?? plan.data?.problem;

  function errorOf(): string | undefined {
    if (max) return problem?.message;
    if (!isOver || !held) return typed.fault?.message;
    const refusal = tooMuch(denom, chain, held, most ? { amount: most, fee: found.prepared.fee.amount } : undefined);
    return plan.data?.problem ? `${refusal} ${plan.data.problem.message}` : refusal;
  }
  return {
    value: max ? 1n : isOver ? undefined : typed.value,
    text: max ? (most ? formatAmount(most, assetOf(denom, chain).decimals) : '') : draft.amount,
    error: errorOf(),
    most,
    busy: max && !most && !problem && (!route || !!route.order),
    reserve,
    refresh: plan.refresh,
  };
}

interface AmountProps extends FormProps {
  amount: SendAmount;
}

/** Draws nothing where the account would be left with nothing that needs a fee. */
function NothingForFees({
  chain,
  account,
  balances,
  edit,
  amount,
  reserve,
}: AmountProps & { reserve: Coin }): JSX.Element | null {
  const stakes = useView('staking.stakes', { chainId: chain.id, address: account.address }, { everyMs: untilKnown });
  const tokens = balances.value?.coins.filter(({ denom }) => denom !== reserve.denom).length ?? 0;
  const stranded = [
    tokens > 0 && `send your ${counted(tokens, 'other token').replace(/^1 /, '')}`,
    !!stakes.value?.delegations.length && 'claim rewards or unstake',
  ].filter(Boolean);
  if (stranded.length === 0) return null;
  const less = (amount.most ?? 0n) - reserve.amount;
  const keep = less > 0n && (
    <Button
      small
      kind="secondary"
      onClick={() => edit({ amount: formatAmount(less, assetOf(reserve.denom, chain).decimals), max: false })}
    >
      <Foreign text={`Keep ${formatCoin(reserve, chain)}`} />
    </Button>
  );
  return (
    <Notice tone="warning" title="This leaves nothing for fees" actions={keep}>
      Until the account has {symbolOf(reserve.denom, chain)} again, you cannot {stranded.join(', nor ')} on{' '}
      <Foreign text={chain.name} />.
    </Notice>
  );
}

export function AmountField(props: AmountProps & { tried: boolean }): JSX.Element {
  const { chain, balances, draft, edit, amount, tried } = props;
  const { denom, max } = draft;
  const [left, setLeft] = useState(!!draft.amount);
  const available = spendableIn(balances.value, denom);
  const unlisted =
    !assetOf(denom, chain).listed && 'Sextant does not know this token, so it is counted in its smallest unit.';
  return (
    <>
      <TextField
        label="Amount"
        look="large"
        inputMode="decimal"
        placeholder="0"
        maxLength={200}
        value={amount.text}
        error={max || tried || left ? amount.error : undefined}
        hint={max ? 'All that can be sent, after the fee.' : unlisted}
        aside={
          balances.value?.unproven?.includes(denom)
            ? 'Balance cannot be proven'
            : available !== undefined && (
                <>
                  Available: <Amount brief bare={!!unlisted} coin={{ denom, amount: available }} chain={chain} />
                </>
              )
        }
        end={
          <Button
            small
            kind="secondary"
            busy={amount.busy}
            onClick={() => (max ? amount.refresh() : edit({ max: true }))}
          >
            Max
          </Button>
        }
        onInput={(text) => edit({ amount: text, max: false })}
        onBlur={() => setLeft(!!draft.amount)}
      />
      {amount.reserve && <NothingForFees {...props} reserve={amount.reserve} />}
    </>
  );
}
