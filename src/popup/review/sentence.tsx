import type { JSX } from 'preact';
import { assetOf } from '../../core/chains/index.ts';
import type { ReviewContext } from '../../core/tx/review/index.ts';
import type { Part, Sentence } from '../../core/tx/sentence.ts';
import { Address, Amount, Badge, Code, Foreign, formatDate } from '../ui/index.ts';
import './review.css';

/** Longer text gets a box of its own that scrolls, so it cannot bury what follows. */
const MAX_INLINE_TEXT = 160;

/** With only a chain, addresses are shown without names. */
export type Cast = Pick<ReviewContext, 'chain'> & Partial<ReviewContext>;

function AddressLabel({ value, cast }: { value: string; cast: Cast }): JSX.Element | null {
  const address = value.toLowerCase();
  const known = cast.known?.find((each) => each.address === address);
  if (address === cast.address) return <Badge>This account</Badge>;
  if (!known) return cast.known ? <Badge tone="accent">New address</Badge> : null;
  if (known.kind === 'used') return <Badge>Used before</Badge>;
  return (
    <>
      <Badge tone="good">{known.kind === 'own' ? 'Your account' : 'Contact'}</Badge> <Foreign text={known.name} />
    </>
  );
}

function ValidatorLabel({ value, cast }: { value: string; cast: Cast }): JSX.Element {
  const moniker = cast.facts?.validators.find(({ address }) => address === value)?.moniker;
  return (
    <>
      <Badge>Validator</Badge> {moniker && <Foreign text={moniker} />}
    </>
  );
}

export function ForeignText({ text }: { text: string }): JSX.Element {
  if (text.length > MAX_INLINE_TEXT) return <Code text={text} />;
  return (
    <span class="quoted">
      <Foreign text={text} />
    </span>
  );
}

function PartView({ part, cast }: { part: Exclude<Part, string>; cast: Cast }): JSX.Element {
  if (part.kind === 'time') return <time>{formatDate(part.value)}</time>;
  if (part.kind === 'text') return <ForeignText text={part.value} />;
  if (part.kind === 'coin') {
    const names = part.path ? { assets: [] } : cast.chain;
    const { symbol, listed } = assetOf(part.value.denom, names);
    return (
      <strong>
        {part.nameOnly ? <Foreign text={symbol} /> : <Amount coin={part.value} chain={names} />}
        {/* Anyone can call a denom ATOM. */}
        {!listed && (
          <>
            {' '}
            <Badge tone="warning">Unknown token</Badge>
          </>
        )}
      </strong>
    );
  }
  const Label = part.kind === 'validator' ? ValidatorLabel : AddressLabel;
  return (
    <span class="party">
      <span class="party-label">
        <Label value={part.value} cast={cast} />
      </span>
      <Address value={part.value} full />
    </span>
  );
}

const standsAlone = (part: Part | undefined): boolean =>
  typeof part === 'object' && (part.kind === 'address' || part.kind === 'validator');

/** Sextant's words, with others' set apart. An address stands whole on lines of its own, under what is known of it. */
export function SentenceView({ sentence, cast }: { sentence: Sentence; cast: Cast }): JSX.Element {
  return (
    <div class="sentence">
      {sentence.map((part, at) => {
        if (typeof part !== 'string') return <PartView key={at} part={part} cast={cast} />;
        return standsAlone(sentence[at - 1]) ? part.replace(/^[,.] ?/, '') : part;
      })}
    </div>
  );
}
