import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { contractOf } from '../../core/chains/index.ts';
import { paymentMessage } from '../../core/tx/messages/payment.ts';
import { call } from '../client.ts';
import { KINDS, type Picked } from '../contacts/index.ts';
import { useAction, useQuery } from '../hooks.ts';
import { DoubtLine, ViewNotice } from '../proof/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { Button, Foreign, ProblemNotice, Screen } from '../ui/index.ts';
import { AmountField, useAmount } from './amount.tsx';
import { type FormProps, WithDraft } from './draft.tsx';
import { MemoField, memoError } from './fields.tsx';
import { MemoAbroad, MemoMissing, MemoRemoved } from './memo-notices.tsx';
import { addressIn, memoAfter, memosMissed } from './memo-rules.ts';
import { RecipientField, useRecipient } from './recipient.tsx';
import { RouteCard, RouteOptions, useRoute } from './route.tsx';
import { startTransaction } from './start.ts';
import { useTicks } from './ticks.tsx';
import { TokenField } from './token-picker.tsx';

const TITLE = 'Send';
const MEMO_ABROAD = 'Anyone can read it. Exchanges often miss what comes from another chain.';

/** One payment, on the token's own chain or to another. */
function SendForm(form: FormProps): JSX.Element {
  const { chain, account, contacts, balances, draft, edit, choose } = form;
  const { id, denom, memo, max } = draft;
  const [tried, setTried] = useState(false);
  const [removed, setRemoved] = useState<string>();
  const recipient = useRecipient(chain, draft);
  const { address } = recipient;
  const route = useRoute(form, recipient);
  const amount = useAmount(form, address, route);

  const known = useQuery('contacts.known', recipient.chain ? { chainId: recipient.chain.id } : null, {
    on: ['contacts'],
  });
  const named = known.data?.filter((payee) => payee.address === address) ?? [];
  const payee = named.find((each) => each.memo === memo) ?? named[0];
  const isOwn = named.some(({ kind }) => kind === 'account');
  const missed = memosMissed(address, memo, contacts);
  const mayGoUnseen = route && memo.trim() !== '' && !isOwn;
  const ticks = useTicks({
    route: route?.consent,
    missed: missed.length ? `${address} ${memo}` : undefined,
    unseen: mayGoUnseen ? `${address} ${route.to.id}` : undefined,
  });

  const setMemo = (text: string): void => {
    setRemoved(undefined);
    edit({ memo: text, memoFor: addressIn(draft.recipient) });
  };
  const setRecipient = (typed: string, picked?: Picked): void => {
    const { removed: taken, ...kept } = memoAfter(draft, typed, contacts, picked?.memo);
    if (taken) setRemoved(taken);
    const isSame = !picked && addressIn(typed) === addressIn(draft.recipient);
    edit({ ...kept, recipient: typed, ...(!isSame && { toChainId: picked?.chainId, channel: undefined }) });
  };

  const review = useAction(async () => {
    setTried(true);
    const order = amount.value && route?.order?.(amount.value, memo);
    if (!address || !amount.value || memoError(memo) || (recipient.abroad && !order) || !ticks.check()) return;
    const message = order
      ? await call('ibc.message', order)
      : paymentMessage(account.address, address, { denom, amount: amount.value });
    const title = route ? `Send to ${route.to.name}`.slice(0, 60) : 'Review';
    await startTransaction({ id, chainId: chain.id, title, messages: [message], memo, max });
  });

  // A mistake in the address is shown on submitting. A route that is not there yet leaves nothing to submit.
  const waits =
    recipient.abroad && !recipient.problem && !route?.order && (!!recipient.meant || !recipient.candidates.length);
  const listToken = { chainId: chain.id, denom: contractOf(denom) ? undefined : denom };
  const toMany = (
    <Button small kind="quiet" onClick={() => navigate('/send/many', listToken, { replace: true })}>
      Send to many
    </Button>
  );
  return (
    <Screen
      title={TITLE}
      back
      actions={toMany}
      submit={{ label: 'Review', ...review, disabled: waits, above: ticks.reminder }}
    >
      <TokenField
        chain={chain}
        denom={denom}
        onChange={(token) =>
          choose.run(token, {
            toChainId: recipient.meant?.id,
            ...(token.chainId !== chain.id && { channel: undefined }),
          })
        }
      />
      <ProblemNotice problem={choose.problem} />
      <RecipientField
        {...form}
        recipient={recipient}
        tried={tried}
        hint={payee && <Foreign text={[payee.name, KINDS[payee.kind]].filter(Boolean).join(' · ')} />}
        onChange={setRecipient}
      />
      <AmountField {...form} amount={amount} tried={tried} />
      {route && <RouteCard from={chain} route={route} tick={ticks.box('route', 'Send it this way')} />}
      <MemoField value={memo} hint={route && !isOwn ? MEMO_ABROAD : undefined} onInput={setMemo} />
      {removed && <MemoRemoved memo={removed} onRestore={() => setMemo(removed)} />}
      {missed.length > 0 && (
        <MemoMissing contacts={missed} tick={ticks.box('missed', 'Send without that memo')} onUse={setMemo} />
      )}
      {mayGoUnseen && (
        <MemoAbroad
          to={route.to}
          tick={ticks.box('unseen', 'This recipient takes transfers from other chains')}
          onOwnAddress={(own) => setRecipient(own, { address: own, memo: '', chainId: route.to.id })}
        />
      )}
      {route && <RouteOptions route={route} draft={draft} edit={edit} />}
      <ViewNotice view={balances} />
      <DoubtLine view={balances} />
    </Screen>
  );
}

export function SendScreen({ params }: ScreenProps): JSX.Element {
  return (
    <WithDraft title={TITLE} form="one" params={params}>
      {(props) => <SendForm {...props} />}
    </WithDraft>
  );
}
