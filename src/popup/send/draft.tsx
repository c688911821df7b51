import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Params, Result } from '../../background/api.ts';
import type { Chain } from '../../core/chains/index.ts';
import { ignore } from '../../core/promises.ts';
import { useChain } from '../chains/index.ts';
import { call } from '../client.ts';
import { useCurrentChain } from '../current-chain.tsx';
import { useQuery } from '../hooks.ts';
import { useAccountOn } from '../keyring/index.ts';
import { type LiveView, useView } from '../proof/index.ts';
import type { ScreenParams } from '../router.ts';
import { Loading, Screen } from '../ui/index.ts';
import type { Balances } from './fields.tsx';

export type SendDraft = Params<'send.saveDraft'>;

export interface FormProps {
  chain: Chain;
  account: Result<'keyring.account'>;
  balances: LiveView<Balances>;
  draft: SendDraft;
  edit(change: Partial<SendDraft>): void;
}

interface DraftProps extends Pick<FormProps, 'chain' | 'account'> {
  saved: SendDraft | null;
  denom: string | undefined;
  children: (props: FormProps) => ComponentChildren;
}

function firstDraft({ chain, account, saved, denom }: DraftProps): SendDraft {
  const own = saved?.accountId === account.id && saved.chainId === chain.id ? saved : undefined;
  if (own && (!denom || denom === own.denom)) return own;
  const usual = chain.stakeDenom ?? chain.feeTokens[0]?.denom ?? '';
  const blank = { accountId: account.id, chainId: chain.id, recipient: '', rows: '', memo: '' };
  return { ...blank, ...own, id: crypto.randomUUID(), denom: denom ?? usual, amount: '', max: false };
}

function Drafting(props: DraftProps): ComponentChildren {
  const { chain, account, children } = props;
  const [draft, setDraft] = useState(() => firstDraft(props));
  const latest = useRef(draft);
  const balances = useView('balances.view', { chainId: chain.id, address: account.address }, { on: ['outbox'] });
  const edit = (change: Partial<SendDraft>): void => {
    latest.current = { ...latest.current, ...change, id: crypto.randomUUID() };
    setDraft(latest.current);
    // The popup can close at any moment. A draft that could not be saved is still on the screen.
    call('send.saveDraft', latest.current).catch(ignore);
    // Coming back from the review must not undo the choice of another token.
    if (change.denom) history.replaceState(history.state, '', location.hash.replace(/&denom=[^&]*/, ''));
  };
  return children({ chain, account, balances, draft, edit });
}

/** Gives a form its chain, its account, and whatever was typed into it before the popup last closed. */
export function WithDraft({
  title,
  params,
  children,
}: { title: string; params: ScreenParams } & Pick<DraftProps, 'children'>): JSX.Element {
  const current = useCurrentChain().chain;
  const chainId = params.chainId ?? current?.id;
  const chain = useChain(chainId);
  const account = useAccountOn(chainId);
  const saved = useQuery('send.draft', {});
  if (chain.data && account.data && !saved.loading) {
    return (
      <Drafting
        key={account.data.id}
        chain={chain.data}
        account={account.data}
        saved={saved.data ?? null}
        denom={params.denom}
      >
        {children}
      </Drafting>
    );
  }
  const problem = chain.problem ?? account.problem;
  return (
    <Screen title={title} back>
      <Loading problem={problem} rows={3} />
    </Screen>
  );
}
