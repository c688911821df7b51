import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import {
  assetOf,
  chainNameOfPrefix,
  decodeAddress,
  encodeAddress,
  formatAmount,
  parseAddress,
} from '../../core/chains/index.ts';
import * as p from '../../core/proto/index.ts';
import { MsgSend } from '../../core/tx/messages/index.ts';
import { useEnabledChains } from '../chains/index.ts';
import { RecipientPicker } from '../contacts/index.ts';
import { useAction, useQuery } from '../hooks.ts';
import { DoubtLine, ViewNotice } from '../proof/index.ts';
import { navigate, type ScreenProps } from '../router.ts';
import { Button, Foreign, Inline, Screen, Stack, Text, TextField } from '../ui/index.ts';
import { type FormProps, WithDraft } from './draft.tsx';
import { AmountField, amountIn, MemoField, memoError, TokenField } from './fields.tsx';
import { startTransaction } from './start.ts';
import { readTyped } from './typed.ts';

/** Stands in until a recipient is typed. Nobody holds it, so its gas is that of the dearer case, a new account. */
const NOBODY = new Uint8Array(20).fill(0x5e);

function OtherChainButton({
  chain,
  draft,
  amount,
}: Pick<FormProps, 'chain' | 'draft'> & { amount: string }): JSX.Element | null {
  const to = draft.recipient.replace(/[\s\p{Cf}]/gu, '').toLowerCase();
  const { prefix } = decodeAddress(to);
  const name = useEnabledChains().data?.find((each) => each.prefix === prefix)?.name ?? chainNameOfPrefix(prefix);
  if (!name) return null;
  return (
    <Inline>
      <Button
        small
        kind="secondary"
        onClick={() =>
          navigate('/ibc', {
            chainId: chain.id,
            denom: draft.denom,
            to,
            amount,
            id: draft.id,
            max: draft.max ? 'yes' : undefined,
          })
        }
      >
        <span>
          Send to <Foreign text={name} />…
        </span>
      </Button>
    </Inline>
  );
}

function SendForm({ chain, account, balances, draft, edit }: FormProps): JSX.Element {
  const { id, denom, memo, max } = draft;
  // A field is not scolded while it is first being typed.
  const [checked, setChecked] = useState({ recipient: !!draft.recipient, amount: !!draft.amount });
  const recipient = readTyped(() => parseAddress(draft.recipient, chain));
  const sendOf = (toAddress: string, amount: bigint): p.Any[] => [
    p.pack(MsgSend, { fromAddress: account.address, toAddress, amount: [{ denom, amount }] }),
  ];

  const trial = { chainId: chain.id, messages: sendOf(recipient.value ?? encodeAddress(chain.prefix, NOBODY), 1n) };
  const most = useQuery('send.max', max ? trial : null);
  const maxAmount = most.data?.prepared && most.data.maxAmount;
  const maxProblem = max ? (most.problem ?? most.data?.problem) : undefined;
  const amountText = max ? (maxAmount ? formatAmount(maxAmount, assetOf(denom, chain).decimals) : '') : draft.amount;
  const token = { chain, denom, balances: balances.value };
  const amount = amountIn(amountText, token);

  const known = useQuery('contacts.known', { chainId: chain.id }, { on: ['contacts'] }).data;
  const saved = known?.filter(({ address }) => address === recipient.value) ?? [];
  const contact = saved.find((each) => each.memo === memo) ?? saved[0];

  const review = useAction(async () => {
    setChecked({ recipient: true, amount: true });
    // The review works the maximum out again, for the fee that is chosen there.
    const value = max ? 1n : amount.value;
    if (!recipient.value || !value || memoError(memo)) return;
    await startTransaction({
      id,
      chainId: chain.id,
      title: 'Review',
      messages: sendOf(recipient.value, value),
      memo,
      max,
    });
  });

  const otherChain = recipient.fault?.code === 'address-other-chain';
  return (
    <Screen
      title="Send"
      back
      actions={
        <Button small kind="quiet" onClick={() => navigate('/send/many', { chainId: chain.id }, { replace: true })}>
          Send to many
        </Button>
      }
      submit={{ label: 'Review', ...review }}
    >
      <Stack gap={2}>
        <TextField
          label="Recipient"
          aside={
            <>
              on <Foreign text={chain.name} />
            </>
          }
          look="mono"
          placeholder={`${chain.prefix}1…`}
          maxLength={2000}
          autoFocus
          value={draft.recipient}
          error={checked.recipient || otherChain ? recipient.fault?.message : undefined}
          hint={
            contact && (
              <>
                <Foreign text={contact.name} />
                {contact.memo && contact.memo !== memo && (
                  <Text tone="warning">
                    {' '}
                    is saved with the memo “<Foreign text={contact.memo} />
                    ”, which this send lacks.
                  </Text>
                )}
              </>
            )
          }
          end={
            <RecipientPicker
              chainId={chain.id}
              onPick={(picked) =>
                edit({ recipient: picked.address, memo: picked.memo || (contact?.memo === memo ? '' : memo) })
              }
            />
          }
          onInput={(text) => edit({ recipient: text })}
          onBlur={() => setChecked((now) => ({ ...now, recipient: !!draft.recipient }))}
        />
        {otherChain && <OtherChainButton chain={chain} draft={draft} amount={amountText} />}
      </Stack>
      <TokenField {...token} onChange={(chosen) => edit({ denom: chosen })} />
      <AmountField
        {...token}
        value={amountText}
        busy={max && most.loading}
        error={max ? maxProblem?.message : checked.amount ? amount.fault?.message : undefined}
        hint={max ? 'All that can be sent, after the fee.' : undefined}
        onInput={(text) => edit({ amount: text, max: false })}
        onBlur={() => setChecked((now) => ({ ...now, amount: !!draft.amount }))}
        onMax={() => (max ? most.refresh() : edit({ max: true }))}
      />
      <MemoField value={memo} onInput={(text) => edit({ memo: text })} />

      <ViewNotice view={balances} />
      <DoubtLine view={balances} />
    </Screen>
  );
}

export function SendScreen({ params }: ScreenProps): JSX.Element {
  return (
    <WithDraft title="Send" params={params}>
      {(props) => <SendForm {...props} />}
    </WithDraft>
  );
}
