import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Params, Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { ignore } from '../../core/promises.ts';
import { call } from '../client.ts';
import { useCurrentChain, WithCurrentChain } from '../current-chain.tsx';
import { type Action, useAction, useQuery } from '../hooks.ts';
import { useAccountOn, useSelectedAccount } from '../keyring/index.ts';
import { type LiveView, useView } from '../proof/index.ts';
import { navigate, place, type ScreenParams } from '../router.ts';
import { Notice, ProblemNotice, Screen, SkeletonList } from '../ui/index.ts';
import type { Balances } from './fields.tsx';
import { type TokenChoice, TokenField } from './token-picker.tsx';

export type SendDraft = Params<'send.saveDraft'>;

export interface FormProps {
  chain: Chain;
  account: Result<'keyring.account'>;
  contacts: Result<'contacts.list'>;
  balances: LiveView<Balances>;
  draft: SendDraft;
  edit(change: Partial<SendDraft>): void;
  /** Opens the form anew on that token and its chain, with all that was typed. */
  choose: Action<[token: TokenChoice, change?: Partial<SendDraft>]>;
}

interface DraftProps extends Pick<FormProps, 'chain' | 'account' | 'contacts'> {
  form: SendDraft['form'];
  saved: SendDraft | undefined;
  denom: string | undefined;
  children: (props: FormProps) => ComponentChildren;
}

function firstDraft({ chain, account, form, saved, denom }: DraftProps): SendDraft {
  // A list's token says what its amounts mean, so only the user's own choice changes it.
  if (saved && (!denom || denom === saved.denom || form === 'many')) return saved;
  const usual = chain.stakeDenom ?? chain.feeTokens[0]?.denom ?? '';
  const id = crypto.randomUUID();
  const blank = { key: id, form, accountId: account.id, chainId: chain.id, recipient: '', rows: '', memo: '' };
  return { ...blank, ...saved, id, denom: denom ?? usual, amount: '', max: false };
}

const reopenOn = (token: TokenChoice): void => navigate(place.value.path, { ...token }, { replace: true });

function Drafting(props: DraftProps): ComponentChildren {
  const { chain, account, contacts, children } = props;
  const [draft, setDraft] = useState(() => firstDraft(props));
  const latest = useRef(draft);
  const balances = useView('balances.view', { chainId: chain.id, address: account.address }, { on: ['outbox'] });
  const edit = (change: Partial<SendDraft>): void => {
    latest.current = { ...latest.current, ...change, id: crypto.randomUUID() };
    setDraft(latest.current);
    // The popup can close at any moment. A draft that could not be saved is still on the screen.
    call('send.saveDraft', latest.current).catch(ignore);
  };
  const choose = useAction(async (token: TokenChoice, change?: Partial<SendDraft>) => {
    if (token.chainId === chain.id && token.denom === draft.denom) return;
    const amount = draft.max ? '' : draft.amount;
    const id = crypto.randomUUID();
    await call('send.saveDraft', { ...latest.current, ...change, ...token, id, amount, max: false });
    reopenOn(token);
  });
  return children({ chain, account, contacts, balances, draft, edit, choose });
}

type OpeningProps = { title: string; params: ScreenParams } & Pick<DraftProps, 'form' | 'children'>;

function Opening({ title, params, form, children }: OpeningProps): JSX.Element {
  const { chain: current, chains } = useCurrentChain();
  const saved = useQuery('send.draft', { chainId: params.chainId, form });
  const contacts = useQuery('contacts.list', {}, { on: ['contacts'] });
  const wanted = chains.data?.find(({ id }) => id === (params.chainId ?? saved.data?.chainId));
  const chain = params.chainId ? wanted : saved.loading ? undefined : (wanted ?? current);
  const account = useAccountOn(chain?.id);
  if (chain && account.data && !saved.loading && (contacts.data || contacts.problem)) {
    return (
      <Drafting
        form={form}
        chain={chain}
        account={account.data}
        contacts={contacts.data ?? []}
        saved={saved.data?.chainId === chain.id ? saved.data : undefined}
        denom={params.denom}
      >
        {children}
      </Drafting>
    );
  }
  const isOff = params.chainId && chains.data && !wanted;
  return (
    <Screen title={title} back>
      <WithCurrentChain>
        {() =>
          isOff || account.problem ? (
            <>
              {isOff && <Notice>That chain is not switched on.</Notice>}
              <ProblemNotice problem={account.problem} />
              <TokenField onChange={reopenOn} />
            </>
          ) : (
            <SkeletonList rows={3} />
          )
        }
      </WithCurrentChain>
    </Screen>
  );
}

/** Gives a form its chain, its account, and whatever was typed into it before the popup last closed. */
export function WithDraft(props: OpeningProps): JSX.Element {
  return <Opening key={useSelectedAccount().id} {...props} />;
}
