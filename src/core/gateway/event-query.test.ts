import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matches, parseConditions } from './event-query.ts';

const EVENTS = {
  'tm.event': ['Tx'],
  'tx.height': ['9007199254740993'],
  'transfer.amount': ['5uatom', '70uatom'],
  'message.note': ['a AND tx.hash='],
  'unbond.completion_time': ['2027-01-11T17:39:54Z'],
};

test.each([
  ["tm.event='Tx'", true],
  ["  tm.event = 'Tx'  AND transfer.amount > 69 ", true],
  ["tm.event='Tx' AND transfer.amount>70", false],
  ['tx.height=9007199254740993', true],
  ['tx.height=9007199254740992', false],
  ['tx.height<=9007199254740993 AND tx.height>=9007199254740993', true],
  ["message.note='a AND tx.hash='", true],
  ["transfer.amount CONTAINS 'atom'", true],
  ['transfer.amount EXISTS', true],
  ['constructor EXISTS', false],
  ['unbond.completion_time > DATE 2027-01-11', true],
  ['unbond.completion_time < TIME 2027-01-11T17:39:54Z', false],
])('%s is %s', (query, expected) => {
  expect(matches(parseConditions(query), EVENTS)).toBe(expected);
});

test.each(['', 'tm.event', "a='b' AND ", "a='b' OR c='d'", "a='b", `a='${'b'.repeat(600)}'`])('refuses %j', (query) => {
  expect(() => parseConditions(query)).toThrow(expect.objectContaining({ code: 'bad-request' }));
});

test('text in quotes is never read as a condition', () => {
  const text = fc
    .array(fc.constantFrom(' AND ', 'tx.hash', '=', '"', ' ', '5', '\n'), { maxLength: 8 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(text, { minLength: 1, maxLength: 4 }), (operands) => {
      const conditions = parseConditions(operands.map((operand) => `a.b='${operand}'`).join(' AND '));
      expect(conditions.map(({ key, operand }) => [key, operand])).toEqual(operands.map((operand) => ['a.b', operand]));
    }),
  );
});
