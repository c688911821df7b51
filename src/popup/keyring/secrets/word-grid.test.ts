import { expect, test } from 'vitest';
import { newPhrase } from '../../../core/keys/phrase.ts';
import { TEST_PHRASE } from '../../../core/keys/testing/signers.ts';
import { phraseInGrid, resized, withPasted } from './word-grid.ts';

const empty = resized([], 12);
const long = newPhrase(24);
const counted = (text: string) =>
  expect.objectContaining({ code: 'phrase-count', message: expect.stringContaining(text) });

test('a whole phrase fills the grid from any field, and sets its length', () => {
  expect(phraseInGrid(withPasted(empty, 5, long))).toBe(long);
  expect(phraseInGrid(withPasted(long.split(' '), 20, TEST_PHRASE))).toBe(TEST_PHRASE);
});

test.each([6, 12])('a phrase can be pasted %i words at a time', (size) => {
  const words = long.split(' ');
  let grid = empty;
  for (let place = 0; place < 24; place += size) {
    grid = withPasted(resized(grid, 24), place, words.slice(place, place + size).join(' '));
  }
  expect(phraseInGrid(grid)).toBe(long);
});

test('no word is dropped, and no gap is closed, to make a valid phrase of the rest', () => {
  expect(() => withPasted(empty, 0, `${long} zoo`)).toThrow(counted('25 words'));
  expect(() => phraseInGrid(withPasted(empty, 0, `${TEST_PHRASE} zoo`))).toThrow(counted('13 of 15'));
  expect(() => phraseInGrid(resized(TEST_PHRASE.split(' '), 24))).toThrow(counted('Word 13 is missing'));
  expect(() => phraseInGrid(withPasted(empty, 0, 'abandon '.repeat(11)))).toThrow(counted('11 of 12'));
});
