import { entropyToMnemonic, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { Fault } from '../fault.ts';

export const PHRASE_LENGTHS = [12, 15, 18, 21, 24] as const;
export const MAX_PHRASE_CHARACTERS = 2000;

/** Four letters tell every BIP-39 word apart, so metal backups hold no more. */
const STEM = 4;
const WORDS = new Set(wordlist);
const BY_STEM = new Map(wordlist.map((word) => [word.slice(0, STEM), word]));

export const isPhraseWord = (word: string): boolean => WORDS.has(word);

export function newPhrase(length: 12 | 24): string {
  return entropyToMnemonic(crypto.getRandomValues(new Uint8Array((length / 3) * 4)), wordlist);
}

interface Entry {
  word: string;
  /** The number written before the word, if any. */
  label: number | undefined;
}

function entriesOf(text: string): Entry[] {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\u00ad/g, '');
  const entries: Entry[] = [];
  let label: number | undefined;
  for (const [, digits, word] of plain.matchAll(/(\d+)|(\p{L}[\p{L}\p{M}\d]*)/gu)) {
    if (word) entries.push({ word, label });
    label = digits ? Number(digits) : undefined;
  }
  return entries;
}

/** A grid copied row by row reads `1. … 7. … 2. … 8. …`: where each word has its own number, the numbers decide. */
function inLabelOrder(entries: Entry[]): Entry[] {
  const sorted = entries.toSorted((a, b) => (a.label ?? 0) - (b.label ?? 0));
  return sorted.every(({ label }, index) => label === index + 1) ? sorted : entries;
}

/** Only where the whole phrase is cut short: in any other, a short unknown word is a typing error. */
function withStemsCompleted(words: string[]): string[] {
  const abridged = words.length >= PHRASE_LENGTHS[0] && words.every((word) => word.length <= STEM);
  return abridged ? words.map((stem) => BY_STEM.get(stem) ?? stem) : words;
}

/** The words of a phrase as people keep it: in any case, with any separators, numbered or not. Nothing is checked. */
export function phraseWords(text: string): string[] {
  return withStemsCompleted(inLabelOrder(entriesOf(text)).map(({ word }) => word));
}

function unknownWordsFault(words: string[], places: number[]): Fault {
  if (places.length > 3 && places.length * 2 > words.length) {
    return new Fault(
      'phrase-language',
      'Most of these words are unknown. Sextant reads English recovery phrases only.',
    );
  }
  const subject =
    places.length === 1 ? `Word ${places[0]} is` : `Words ${places.slice(0, -1).join(', ')} and ${places.at(-1)} are`;
  return new Fault('phrase-word', `${subject} not in the list of recovery words. Check the spelling.`);
}

/** The one spelling that keys are derived from. A refusal names a word by its place, since the word is a secret. */
export function parsePhrase(text: string): string {
  if (text.length > MAX_PHRASE_CHARACTERS) {
    throw new Fault('phrase-count', 'This text is far longer than a recovery phrase.');
  }
  const words = phraseWords(text);
  const unknown = words.flatMap((word, index) => (isPhraseWord(word) ? [] : [index + 1]));
  if (unknown.length > 0) throw unknownWordsFault(words, unknown);
  if (!PHRASE_LENGTHS.some((length) => length === words.length)) {
    throw new Fault('phrase-count', `A recovery phrase has 12, 15, 18, 21 or 24 words. This one has ${words.length}.`);
  }
  const phrase = words.join(' ');
  if (!validateMnemonic(phrase, wordlist)) {
    throw new Fault(
      'phrase-checksum',
      'These are all recovery words, but the checksum fails: a word is wrong, or they are in the wrong order.',
    );
  }
  return phrase;
}

/** So many recovery words among `span` words in a row make a text suspect. */
const SUSPECT_RUNS = [
  { span: 9, known: 9 },
  { span: 12, known: 10 },
];
/** No recovery word is shorter. Prose is full of such words, which is what tells it from a mistyped phrase. */
const SHORTEST_WORD = 3;

/** For text that is about to become public. It also finds a phrase that is partial, mistyped or inside other text. */
export function looksLikePhrase(text: string): boolean {
  const words = phraseWords(text);
  return SUSPECT_RUNS.some(({ span, known }) =>
    words.some((_, start) => {
      const run = words.slice(start, start + span);
      return run.every((word) => word.length >= SHORTEST_WORD) && run.filter(isPhraseWord).length >= known;
    }),
  );
}
