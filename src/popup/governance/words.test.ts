import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkedDeposit } from './ballot.ts';
import { whyRejected } from './outcome.ts';
import { withoutMarkdown } from './plain-text.ts';

test('Markdown loses its marks, and a link shows where it leads', () => {
  const text = '# Plan\\n\\n\\n**Why:** use `v2`\n- see [the forum](https://claim.example/a_b)\n* 2*3*4';
  expect(withoutMarkdown(text)).toBe('Plan\n\nWhy: use v2\n• see the forum (https://claim.example/a_b)\n• 2*3*4');
});

test('no letter or digit of a text is hidden', () => {
  const pieces = fc.array(fc.constantFrom(...'#*`[]()!-+ \n', '**', '](', 'a', 'é', '7', 'https://x.example'), {
    maxLength: 40,
  });
  const letters = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, '');
  fc.assert(fc.property(pieces, (all) => letters(withoutMarkdown(all.join(''))) === letters(all.join(''))));
});

test.each([
  [[60n, 5n, 35n, 0n], 'Over 33.4% voted No with veto.'],
  [[50n, 50n, 0n, 900n], 'It needed over 50% Yes among those who took a side.'],
  [[0n, 0n, 0n, 9n], 'It needed over 50% Yes among those who took a side.'],
  [[51n, 49n, 0n, 900n], 'Too little of the stake voted.'],
  [[0n, 0n, 0n, 0n], 'Too little of the stake voted.'],
])('a rejection with the count %s has its reason', ([yesCount, noCount, noWithVetoCount, abstainCount], reason) => {
  const rules = { threshold: '0.5', vetoThreshold: '0.334' };
  expect(whyRejected({ yesCount, noCount, noWithVetoCount, abstainCount }, rules)).toBe(reason);
});

test('a deposit that the chain would refuse is told the least that it takes', () => {
  const chain = { assets: [{ denom: 'usxt', symbol: 'SXT', decimals: 6 }] };
  const terms = { full: { denom: 'usxt', amount: 10_000_000n }, ratios: ['0.01', '', '0.25'] };
  expect(() => checkedDeposit('2.499999', terms, chain)).toThrow('at least 2.5 SXT');
  expect(checkedDeposit('2,5', terms, chain)).toEqual([{ denom: 'usxt', amount: 2_500_000n }]);
  expect(checkedDeposit('', { ...terms, ratios: [''] }, chain)).toEqual([]);
});
