import type { JSX } from 'preact';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import { looksLikePhrase } from '../../core/keys/phrase.ts';
import { revealInvisible } from '../../core/text.ts';
import type { ViewValue } from '../proof/index.ts';
import { shorten, TextField } from '../ui/index.ts';

export type Balances = ViewValue<'balances.view'>;

export const symbolOf = (denom: string, chain: Chain): string =>
  revealInvisible(shorten(assetOf(denom, chain).symbol, 22, 8));

export const memoError = (memo: string): string | undefined =>
  looksLikePhrase(memo)
    ? 'This looks like a recovery phrase. A memo is public for ever: never put one in it.'
    : undefined;

interface MemoProps {
  value: string;
  hint?: string | undefined;
  onInput: (memo: string) => void;
}

export function MemoField({
  hint = 'Anyone can read it. Exchanges often require one.',
  ...field
}: MemoProps): JSX.Element {
  return (
    <TextField {...field} label="Memo" aside="Optional" hint={hint} maxLength={4096} error={memoError(field.value)} />
  );
}
