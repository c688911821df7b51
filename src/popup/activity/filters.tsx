import { ChevronDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { assetOf, type Chain, tokenKey } from '../../core/chains/index.ts';
import type { Kind, TokenChoice } from '../../core/history/filter.ts';
import { href, type ScreenParams } from '../router.ts';
import { Button, Foreign, Inline, List, Row, Sheet } from '../ui/index.ts';

const KIND_LABELS: Record<Kind, string> = {
  sent: 'Sent',
  received: 'Received',
  staking: 'Staking',
  rewards: 'Rewards',
  swaps: 'Swaps',
  ibc: 'Between chains',
  deposits: 'Deposits',
  failed: 'Failed',
  other: 'Votes and others',
};

export const ALL = 'all';

export interface Filters {
  /** An account's id, `ALL`, or absent for the selected account. */
  account?: string | undefined;
  chainId?: string | undefined;
  token?: string | undefined;
  kind?: Kind | undefined;
}

/** They are kept in the page's address, so that going back from a transaction finds them again. */
export function useFilters(params: ScreenParams, chains: Chain[]): [Filters, (change: Filters) => void] {
  const [filters, setFilters] = useState((): Filters => {
    const { account, denom, token, kind = '' } = params;
    const chain = chains.find(({ id }) => id === params.chainId);
    return {
      account,
      chainId: chain?.id,
      token: chain && denom ? tokenKey(denom, chain) : token,
      kind: Object.hasOwn(KIND_LABELS, kind) ? (kind as Kind) : undefined,
    };
  });
  function change(changed: Filters): void {
    const next = { ...filters, ...changed };
    history.replaceState(history.state, '', href('/activity', next));
    setFilters(next);
  }
  return [filters, change];
}

interface ChooserProps {
  name: string;
  /** The choice that leaves nothing out. */
  all: string;
  /** Shows that choice on the button too, in place of `name`. */
  spelt?: boolean;
  value: string | undefined;
  options: { value: string; label: string; detail?: string | undefined }[];
  onChange(value: string | undefined): void;
}

export function Chooser({ name, all, spelt, value, options, onChange }: ChooserProps): JSX.Element {
  const [open, setOpen] = useState(false);
  const shown = options.find((option) => option.value === value)?.label ?? (spelt ? all : undefined);
  const choose = (chosen?: string): void => {
    onChange(chosen);
    setOpen(false);
  };
  return (
    <>
      <Button small kind={shown && !spelt ? 'primary' : 'secondary'} onClick={() => setOpen(true)}>
        {shown && <span class="visually-hidden">{name}:</span>}
        <span class="clipped">{shown ? <Foreign text={shown} /> : name}</span>
        <ChevronDown size={14} />
      </Button>
      {open && (
        <Sheet title={name} onClose={() => setOpen(false)}>
          <List>
            <Row title={all} chosen={value === undefined} onClick={() => choose()} />
            {options.map((option) => (
              <Row
                key={option.value}
                title={<Foreign text={option.label} />}
                detail={option.detail && <Foreign text={option.detail} />}
                chosen={option.value === value}
                onClick={() => choose(option.value)}
              />
            ))}
          </List>
        </Sheet>
      )}
    </>
  );
}

interface FilterBarProps {
  filters: Filters;
  chains: Chain[];
  tokens: TokenChoice[];
  onChange(change: Filters): void;
}

export function FilterBar({
  filters: { chainId, token, kind },
  chains,
  tokens,
  onChange,
}: FilterBarProps): JSX.Element {
  function optionOf({ key, symbol }: Partial<TokenChoice> & { key: string }): ChooserProps['options'][number] {
    const [origin, denom = ''] = key.split(' ');
    const issuer = chains.find(({ id }) => id === origin);
    const asset = issuer && assetOf(denom, issuer);
    // Anyone can call a denom ATOM.
    const label = symbol ?? (asset?.listed ? asset.symbol : 'Unknown token');
    return { value: key, label, detail: chains.length > 1 ? `Issued on ${issuer?.name ?? origin}` : undefined };
  }
  const isOffered = token === undefined || tokens.some(({ key }) => key === token);
  return (
    <Inline fit="wrap">
      {chains.length > 1 && (
        <Chooser
          name="Chain"
          all="All chains"
          value={chainId}
          options={chains.map(({ id, name }) => ({ value: id, label: name }))}
          onChange={(chosen) => onChange({ chainId: chosen })}
        />
      )}
      <Chooser
        name="Token"
        all="All tokens"
        value={token}
        options={[...tokens, ...(isOffered ? [] : [{ key: token }])].map(optionOf)}
        onChange={(chosen) => onChange({ token: chosen })}
      />
      <Chooser
        name="Kind"
        all="All kinds"
        value={kind}
        options={Object.entries(KIND_LABELS).map(([value, label]) => ({ value, label }))}
        onChange={(chosen) => onChange({ kind: chosen as Kind | undefined })}
      />
    </Inline>
  );
}
