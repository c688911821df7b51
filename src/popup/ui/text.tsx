import type { ComponentChildren, JSX } from 'preact';
import { assetOf, type Chain, displayAmount } from '../../core/chains/index.ts';
import { revealInLines, revealInvisible } from '../../core/text.ts';
import { classes, type Tone } from './style.ts';

export const Heading = ({ children }: { children: ComponentChildren }): JSX.Element => (
  <h2 class="heading">{children}</h2>
);

interface TextProps {
  children: ComponentChildren;
  muted?: boolean;
  small?: boolean;
  mono?: boolean;
  tone?: Tone;
}

export function Text({ children, muted, small, mono, tone }: TextProps): JSX.Element {
  return (
    <span class={classes('text', muted && 'muted', small && 'small', mono && 'mono', tone && `toned tone-${tone}`)}>
      {children}
    </span>
  );
}

/** Text that someone else wrote: a memo, a denom, a name. It cannot hide characters or reorder its neighbours. */
export function Foreign({ text, multiline }: { text: string; multiline?: boolean }): JSX.Element {
  return (
    <bdi class={classes('foreign', multiline && 'multiline')}>
      {multiline ? revealInLines(text) : revealInvisible(text)}
    </bdi>
  );
}

/** Raw data, such as JSON. */
export function Code({ text }: { text: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <pre class="code" tabIndex={0} translate={false}>
      {revealInLines(text)}
    </pre>
  );
}

export const shorten = (text: string, head = 10, tail = 6): string =>
  text.length > head + tail + 1 ? `${text.slice(0, head)}…${text.slice(-tail)}` : text;

/** An address or a hash. Wherever money depends on it, show it `full`: a look-alike shares its start and end. */
export function Address({ value, full }: { value: string; full?: boolean }): JSX.Element {
  const shown = revealInvisible(value);
  const prefix = /^[a-z]+1/.exec(shown)?.[0] ?? '';
  // The gaps are margins and not spaces, so a copy is the address itself.
  const groups = [prefix, ...(shown.slice(prefix.length).match(/.{1,4}/gu) ?? [])].filter(Boolean);
  return (
    <bdi class={classes('address', full && 'full')} dir="ltr" translate={false} title={full ? undefined : shown}>
      {full
        ? groups.map((group, at) => (
            <span key={at} class="address-group">
              {group}
            </span>
          ))
        : shorten(shown, prefix.length + 4)}
    </bdi>
  );
}

interface AmountProps {
  coin: { denom: string; amount: bigint };
  chain: Pick<Chain, 'assets'>;
  large?: boolean;
  /** Writes a plus before a gain. */
  signed?: boolean;
  /** Leaves the symbol out, where it stands nearby. */
  bare?: boolean;
  /** Cuts a long fraction, and shows that it did. Never for an amount that is about to be signed. */
  brief?: boolean;
}

const BRIEF_DECIMALS = 6;

/** Beyond this a number would fit on a line only in letters too small to read. */
const MAX_WHOLE_DIGITS = 30;
/** A longer one, such as a denom, may go to the next line. */
const MAX_ATTACHED_SYMBOL = 10;
/** In em, in the widest fallback font. */
const WIDTHS = { digit: 0.7, mark: 0.35, letter: 0.85, lesser: 18 / 32 };

function widthOf(digits: string): number {
  const marks = digits.match(/[.\s]/g)?.length ?? 0;
  return (digits.length - marks) * WIDTHS.digit + marks * WIDTHS.mark;
}

/** The digits before the mark, those from it on, and whether some were left out. */
function digitsOf(exact: string, brief: boolean | undefined): [whole: string, rest: string, cut: boolean] {
  const [whole = '', fraction = ''] = exact.split('.');
  const digits = whole.replace(/\D/g, '');
  if (digits.length > MAX_WHOLE_DIGITS) {
    const sign = whole.startsWith('−') ? '−' : '';
    return [sign + digits[0], `.${digits.slice(1, 1 + BRIEF_DECIMALS)}… × 10^${digits.length - 1}`, true];
  }
  if (brief && fraction.length > BRIEF_DECIMALS) return [whole, `.${fraction.slice(0, BRIEF_DECIMALS)}…`, true];
  return [whole, fraction && `.${fraction}`, false];
}

/**
 * Never rounded, and never broken: one that is longer than a line is drawn smaller. A denom that the chain does not
 * list is shown as itself, in base units.
 */
export function Amount({ coin, chain, large, signed, bare, brief }: AmountProps): JSX.Element {
  const { symbol, decimals } = assetOf(coin.denom, chain);
  const exact = displayAmount(coin.amount, decimals).replace('-', '−');
  const [whole, rest, cut] = digitsOf(exact, brief);
  const integer = signed && coin.amount > 0n ? `+${whole}` : whole;
  const attached = !bare && symbol.length <= MAX_ATTACHED_SYMBOL;
  const lesser = widthOf(rest) + (attached ? WIDTHS.mark + symbol.length * WIDTHS.letter : 0);
  const width = widthOf(integer) + lesser * (large ? WIDTHS.lesser : 1);
  const unit = !bare && (
    <>
      {' '}
      <bdi class="amount-symbol">{revealInvisible(symbol)}</bdi>
    </>
  );
  return (
    <span class={classes('amount', large && 'large')} translate={false} title={cut ? exact : undefined}>
      <span class="amount-number" style={{ '--width': width.toFixed(2) }}>
        {integer}
        {rest && <span class="amount-fraction">{rest}</span>}
        {attached && unit}
      </span>
      {!attached && unit}
    </span>
  );
}

/** A block's height, or any other whole number that is not money. It is grouped as amounts are. */
export const formatNumber = (number: bigint): string => displayAmount(number, 0);

/** "1 node", "2 nodes". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Rounded down, so that a share is never overstated. */
export function formatShare(part: bigint, whole: bigint): string {
  return `${displayAmount(whole > 0n ? (part * 10_000n) / whole : 0n, 2)}%`;
}
