import fc from 'fast-check';
import { expect, test } from 'vitest';
import { claimedSequence, reasonOf } from './reasons.ts';

test.each([
  [13, 'sdk', '', 'fee-too-low'],
  [11, 'sdk', '', 'out-of-gas'],
  [42, 'sdk', '', 'timed-out'],
  [4, 'sdk', 'signature verification failed', 'unauthorized'],
  [4, 'sdk', 'cosmos1… is not allowed to receive funds: unauthorized', 'blocked-recipient'],
  [6, 'sdk', 'spendable balance 0usxt is smaller than 1usxt: insufficient funds', 'insufficient-funds'],
  [5, 'staking', 'validator does not exist', 'rejected'],
])('code %i of %s, "%s", is %s', (code, codespace, log, expected) => {
  expect(reasonOf({ code, codespace, log }).code).toBe(expected);
});

test('a node’s text is kept short and visible, and never becomes our own words', () => {
  const ours = reasonOf({ code: 13, codespace: 'sdk', log: '' }).message;
  fc.assert(
    fc.property(fc.string({ unit: 'binary', size: 'large' }), (log) => {
      const reason = reasonOf({ code: 13, codespace: 'sdk', log });
      expect(reason.message).toBe(ours);
      expect(reason.log).not.toMatch(/\p{C}/u);
    }),
  );
  expect(reasonOf({ code: 1, codespace: '', log: 'x'.repeat(1e6) }).log).toHaveLength(301);
});

test('reads the sequence that a node claims, past 2^53 too', () => {
  expect(claimedSequence('account sequence mismatch, expected 9007199254740993, got 2')).toBe(9007199254740993n);
  expect(claimedSequence('expected 5')).toBeUndefined();
});
