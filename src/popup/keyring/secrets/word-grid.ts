import { Fault } from '../../../core/fault.ts';
import { PHRASE_LENGTHS, parsePhrase, phraseWords } from '../../../core/keys/phrase.ts';

export const resized = (words: string[], length: number): string[] =>
  Array.from({ length }, (_, place) => words[place] ?? '');

/** A whole phrase replaces the grid, wherever it is pasted. A part goes in from the field that it was pasted into. */
export function withPasted(words: string[], place: number, text: string): string[] {
  const pasted = phraseWords(text);
  const secondHalf = place === 12 && pasted.length === 12;
  const whole = pasted.length >= PHRASE_LENGTHS[0] && !secondHalf;
  const next = whole ? pasted : words.toSpliced(place, pasted.length, ...pasted);
  const length = PHRASE_LENGTHS.find((candidate) => candidate >= next.length);
  // Words are never dropped to make the rest fit: that rest could be another wallet's phrase.
  if (!length) throw new Fault('phrase-count', `That makes ${next.length} words. A recovery phrase has at most 24.`);
  return resized(next, length);
}

/** An empty field is refused even where the other words make a valid phrase, since that would be another wallet's. */
export function phraseInGrid(words: string[]): string {
  const gap = words.findIndex((word) => phraseWords(word).length === 0);
  if (gap >= 0) {
    const count = words.filter((word) => word.trim()).length;
    throw new Fault('phrase-count', `Word ${gap + 1} is missing: ${count} of ${words.length} words are filled in.`);
  }
  return parsePhrase(words.join(' '));
}
