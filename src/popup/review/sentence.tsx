import type { JSX } from 'preact';
import { assetOf, type Chain } from '../../core/chains/index.ts';
import { isKnownContract } from '../../core/tx/calls/index.ts';
import { destinationOf, isOwnAddress, type ReviewContext } from '../../core/tx/review/index.ts';
import type { Part, Path, Sentence } from '../../core/tx/sentence.ts';
import { Address, Amount, Badge, Code, Foreign, formatDate } from '../ui/index.ts';
import './review.css';

/** Longer text gets a box of its own that scrolls, so it cannot bury what follows. */
const MAX_INLINE_TEXT = 160;
const MAX_INLINE_LINES = 3;

/** With only a chain, addresses are shown without names. */
export type Cast = Pick<ReviewContext, 'chain'> & Partial<ReviewContext> & { names?: Record<string, string> };

const nameIn = ({ names = {} }: Cast, address: string): string | undefined =>
  Object.hasOwn(names, address) ? names[address] : undefined;

/** The names of tokens on the chain that `path` leads to. One that a contract gives itself stands in quotes. */
export function namesIn({ chain, facts, channels }: Cast, path?: Path): Pick<Chain, 'assets'> {
  if (path) return { assets: destinationOf(path, channels)?.assets ?? [] };
  return {
    assets: [...chain.assets, ...(facts?.tokens ?? []).map((each) => ({ ...each, symbol: `“${each.symbol}”` }))],
  };
}

interface LabelProps {
  value: string;
  path: Path | undefined;
  cast: Cast;
}

function AddressLabel({ value, path, cast }: LabelProps): JSX.Element | null {
  const address = value.toLowerCase();
  const known = cast.known?.find((each) => each.address === address);
  if (address === cast.address) return <Badge>This account</Badge>;
  if (isKnownContract(value)) return <Badge>Skip’s contract</Badge>;
  if (!known && cast.known && path && isOwnAddress(value, path, cast)) return <Badge>This account’s key</Badge>;
  const name = nameIn(cast, address);
  if (name) return <Foreign text={name} />;
  if (!known) return cast.known ? <Badge tone="accent">New address</Badge> : null;
  if (known.kind === 'used') return <Badge>Used before</Badge>;
  return (
    <>
      <Badge tone="good">{known.kind === 'own' ? 'Your account' : 'Contact'}</Badge> <Foreign text={known.name} />
    </>
  );
}

function ValidatorLabel({ value, cast }: LabelProps): JSX.Element {
  const moniker = cast.facts?.validators.find(({ address }) => address === value)?.moniker ?? nameIn(cast, value);
  return (
    <>
      <Badge>Validator</Badge> {moniker && <Foreign text={moniker} />}
    </>
  );
}

const needsBox = (text: string): boolean => text.length > MAX_INLINE_TEXT || text.split('\n').length > MAX_INLINE_LINES;

export function ForeignText({ text }: { text: string }): JSX.Element {
  if (needsBox(text)) return <Code text={text} />;
  return (
    <span class="quoted">
      <Foreign text={text} multiline={/[\n\t]/.test(text)} />
    </span>
  );
}

function PartView({ part, cast }: { part: Exclude<Part, string>; cast: Cast }): JSX.Element {
  if (part.kind === 'time') return <time>{formatDate(part.value)}</time>;
  if (part.kind === 'text') return <ForeignText text={part.value} />;
  if (part.kind === 'coin') {
    const names = namesIn(cast, part.path);
    const { symbol } = assetOf(part.value.denom, names);
    const { listed } = assetOf(part.value.denom, part.path ? names : cast.chain);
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
  const far = destinationOf(part.path, cast.channels);
  const Label = part.kind === 'validator' ? ValidatorLabel : AddressLabel;
  return (
    <span class="party">
      <span class="party-label">
        <Label value={part.value} path={part.path} cast={cast} />
        {far && (
          <>
            {' '}
            on <Foreign text={far.name} />
          </>
        )}
      </span>
      <Address value={part.value} full />
    </span>
  );
}

const standsAlone = (part: Part | undefined): boolean =>
  typeof part === 'object' &&
  (part.kind === 'address' || part.kind === 'validator' || (part.kind === 'text' && needsBox(part.value)));

const markAfter = (part: Part | undefined): string => (typeof part === 'string' && /^[,.:)]+/.exec(part)?.[0]) || '';

/** Sextant's words, with others' set apart. An address stands whole on lines of its own, under what is known of it. */
export function SentenceView({ sentence, cast }: { sentence: Sentence; cast: Cast }): JSX.Element {
  return (
    <div class="sentence">
      {sentence.map((part, at) => {
        if (typeof part === 'string')
          return typeof sentence[at - 1] === 'object' ? part.slice(markAfter(part).length) : part;
        const view = <PartView key={at} part={part} cast={cast} />;
        const mark = markAfter(sentence[at + 1]);
        // A line may break after any chip, so its punctuation goes into one box with it. A block needs none.
        return mark && !standsAlone(part) ? (
          <span key={at} class="with-mark">
            {view}
            {mark}
          </span>
        ) : (
          view
        );
      })}
    </div>
  );
}
