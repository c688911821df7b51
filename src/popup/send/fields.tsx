import type { JSX } from 'preact';
import { assetOf, type Chain, formatCoin, parseAmount } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { looksLikePhrase } from '../../core/keys/phrase.ts';
import { revealInvisible } from '../../core/text.ts';
import type { ViewValue } from '../proof/index.ts';
import { Amount, Button, Select, shorten, TextField } from '../ui/index.ts';
import { readTyped, type Typed } from './typed.ts';

export type Balances = ViewValue<'balances.view'>;

export const symbolOf = (denom: string, chain: Chain): string =>
  revealInvisible(shorten(assetOf(denom, chain).symbol, 22, 8));

/** Undefined while it is not known. */
export function spendableIn(balances: Balances | undefined, denom: string): bigint | undefined {
  const coin = balances?.coins.find((each) => each.denom === denom);
  return coin ? (coin.spendable ?? coin.amount) : balances?.complete ? 0n : undefined;
}

interface TokenProps {
  chain: Chain;
  denom: string;
  balances: Balances | undefined;
}

/** The account's tokens, those that the chain lists first. */
export function TokenField({
  chain,
  denom,
  balances,
  onChange,
}: TokenProps & { onChange: (denom: string) => void }): JSX.Element {
  const held = balances?.coins.map((coin) => coin.denom) ?? [];
  const denoms = held.includes(denom) ? held : [denom, ...held];
  const options = denoms
    .map((each) => assetOf(each, chain))
    .sort((a, b) => Number(b.listed) - Number(a.listed))
    .map((asset) => ({
      value: asset.denom,
      label: symbolOf(asset.denom, chain) + (asset.listed ? '' : ' (unknown)'),
    }));
  return <Select label="Token" value={denom} options={options} onChange={onChange} />;
}

/** A typed amount in base units: more than nothing, and no more than the account is known to have. */
export function amountIn(text: string, { chain, denom, balances }: TokenProps): Typed<bigint> {
  return readTyped(() => {
    const amount = parseAmount(text, assetOf(denom, chain).decimals);
    if (amount === 0n) throw new Fault('amount-zero', 'Enter an amount above zero.');
    const spendable = spendableIn(balances, denom);
    if (spendable === undefined || amount <= spendable) return amount;
    const locked = balances?.coins.some((coin) => coin.denom === denom && coin.amount > spendable);
    const most = formatCoin({ denom, amount: spendable }, chain);
    throw new Fault(
      'amount-too-high',
      `You can send at most ${most}.${locked ? ' The rest is locked until it vests.' : ''}`,
      { values: { available: { denom, amount: spendable } } },
    );
  });
}

interface AmountProps extends TokenProps {
  value: string;
  error: string | undefined;
  hint?: string;
  /** While the most that can be sent is being worked out. */
  busy?: boolean;
  onInput: (text: string) => void;
  onBlur?: () => void;
  onMax: () => void;
}

export function AmountField({ chain, denom, balances, busy, onMax, hint, ...field }: AmountProps): JSX.Element {
  const amount = spendableIn(balances, denom);
  const unlisted =
    !assetOf(denom, chain).listed && 'Sextant does not know this token, so it is counted in its smallest unit.';
  return (
    <TextField
      {...field}
      label="Amount"
      look="large"
      inputMode="decimal"
      placeholder="0"
      maxLength={200}
      hint={hint || unlisted}
      aside={
        amount !== undefined && (
          <>
            Available: <Amount brief bare={!!unlisted} coin={{ denom, amount }} chain={chain} />
          </>
        )
      }
      end={
        <Button small kind="secondary" busy={busy} onClick={onMax}>
          Max
        </Button>
      }
    />
  );
}

export const memoError = (memo: string): string | undefined =>
  looksLikePhrase(memo)
    ? 'This looks like a recovery phrase. A memo is public for ever: never put one in it.'
    : undefined;

export function MemoField({ value, onInput }: { value: string; onInput: (memo: string) => void }): JSX.Element {
  return (
    <TextField
      label="Memo"
      aside="Optional"
      hint="Anyone can read it. Exchanges often require one."
      maxLength={4096}
      value={value}
      error={memoError(value)}
      onInput={onInput}
    />
  );
}
