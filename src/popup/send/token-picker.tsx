import { ChevronDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, contractOf, tokenKey } from '../../core/chains/index.ts';
import { useEnabledChains } from '../chains/index.ts';
import { useAccountOn } from '../keyring/index.ts';
import { DoubtLine, untilKnown, useView } from '../proof/index.ts';
import {
  Amount,
  counted,
  Foreign,
  List,
  Row,
  Section,
  Sheet,
  SkeletonList,
  Text,
  TextField,
  TokenLogo,
} from '../ui/index.ts';
import { symbolOf } from './fields.tsx';
import './send.css';

export interface TokenChoice {
  chainId: string;
  denom: string;
}

interface PickerProps {
  /** The one in use. */
  chain?: Chain;
  denom?: string;
  /** Leaves out contract tokens. */
  bankOnly?: boolean;
  onChange(token: TokenChoice): void;
}

const Logo = ({ denom, chain }: { denom: string; chain: Chain }): JSX.Element => (
  <TokenLogo token={{ ...assetOf(denom, chain), key: tokenKey(denom, chain) }} />
);

function ChainTokens({ on, search, ...picker }: PickerProps & { on: Chain; search: string }): JSX.Element | null {
  const account = useAccountOn(on.id);
  const view = useView('balances.view', account.data ? { chainId: on.id, address: account.data.address } : null, {
    everyMs: untilKnown,
  });
  const [unfolded, setUnfolded] = useState(false);
  const matches = (text: string): boolean =>
    search.split(/\s+/).every((word) => `${text} ${on.name}`.toLowerCase().includes(word));
  const isChosen = (denom: string): boolean => on.id === picker.chain?.id && denom === picker.denom;
  const found = (view.value?.coins ?? [])
    .map((coin) => ({ coin, ...assetOf(coin.denom, on) }))
    .filter(({ denom, symbol }) => matches(symbol) && !(picker.bankOnly && contractOf(denom)))
    .sort(
      (a, b) =>
        Number(b.listed) - Number(a.listed) || Number(b.denom === on.stakeDenom) - Number(a.denom === on.stakeDenom),
    );
  const shown = found.filter(({ listed, denom }) => listed || unfolded || search || isChosen(denom));
  if (account.problem || (view.value ? found.length === 0 : !matches(''))) return null;
  return (
    <Section title={<Foreign text={on.name} />}>
      {!view.value && (view.problem ? <Text muted>Its balances could not be read.</Text> : <SkeletonList rows={1} />)}
      {view.value && (
        <List>
          {shown.map(({ coin, denom, listed }) => (
            <Row
              key={denom}
              lead={<Logo denom={denom} chain={on} />}
              title={
                <>
                  <bdi>{symbolOf(denom, on)}</bdi>
                  <span class="visually-hidden">
                    {' '}
                    on <Foreign text={on.name} />
                  </span>
                </>
              }
              detail={listed ? contractOf(denom) && 'Contract token' : 'Unknown token'}
              value={<Amount brief bare coin={{ denom, amount: coin.spendable ?? coin.amount }} chain={on} />}
              chosen={isChosen(denom)}
              onClick={() => picker.onChange({ chainId: on.id, denom })}
            />
          ))}
          {shown.length < found.length && (
            <Row title={counted(found.length - shown.length, 'unknown token')} onClick={() => setUnfolded(true)} />
          )}
        </List>
      )}
      <DoubtLine view={view} />
    </Section>
  );
}

function TokenSheet({ onClose, ...picker }: PickerProps & { onClose(): void }): JSX.Element {
  const [search, setSearch] = useState('');
  const isOwn = ({ id }: Chain): number => Number(id === picker.chain?.id);
  const chains = useEnabledChains().data?.toSorted((a, b) => isOwn(b) - isOwn(a));
  return (
    <Sheet title="Choose a token" onClose={onClose}>
      <TextField
        label="Search"
        hideLabel
        type="search"
        placeholder="Search by token or chain"
        autoFocus
        value={search}
        onInput={setSearch}
      />
      <div class="token-choices stack gap-4">
        {chains?.map((on) => (
          <ChainTokens key={on.id} on={on} search={search.trim().toLowerCase()} {...picker} />
        ))}
        {chains && <p class="text muted">{search ? 'Nothing matches.' : 'This account holds no tokens yet.'}</p>}
      </div>
    </Sheet>
  );
}

/** Offers what the account holds, on every chain that is on. */
export function TokenField({ onChange, ...picker }: PickerProps): JSX.Element {
  const [open, setOpen] = useState(false);
  const { chain, denom = '' } = picker;
  const choose = (token: TokenChoice): void => {
    setOpen(false);
    onChange(token);
  };
  return (
    <>
      <button type="button" class="control token-field" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {chain ? (
          <>
            <span class="visually-hidden">Token: </span>
            <Logo denom={denom} chain={chain} />
            <span class="row-text">
              <strong class="row-title">{symbolOf(denom, chain)}</strong>{' '}
              <span class="row-detail">
                {assetOf(denom, chain).listed ? 'on' : 'Unknown token on'} <Foreign text={chain.name} />
              </span>
            </span>
          </>
        ) : (
          <strong class="row-text">Choose a token</strong>
        )}
        <ChevronDown size={16} />
      </button>
      {open && <TokenSheet {...picker} onChange={choose} onClose={() => setOpen(false)} />}
    </>
  );
}
