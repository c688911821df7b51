import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeAddress } from '../../core/chains/index.ts';
import { type Memo, memoAfter, memosMissed } from './memo-rules.ts';

const [EXCHANGE, JOINT, FRIEND, STRANGER] = [1, 2, 3, 4].map((seed) =>
  encodeAddress('cosmos', new Uint8Array(20).fill(seed)),
);
const contacts = [
  { name: 'Exchange', address: EXCHANGE, memo: '104' },
  { name: 'Mine', address: JOINT, memo: '1' },
  { name: 'Ours', address: JOINT, memo: '2' },
  { name: 'Friend', address: FRIEND, memo: '' },
];
const NONE = { memo: '' };

test.each([EXCHANGE, ` ${EXCHANGE.toUpperCase()}\r\n`, `\u200b${EXCHANGE}`])(
  'a saved memo is filled in for %j',
  (typed) => {
    expect(memoAfter(NONE, typed, contacts)).toEqual({ memo: '104', memoFor: EXCHANGE });
  },
);

test('of two saved memos none is guessed, and the one that is picked is taken', () => {
  expect(memoAfter(NONE, JOINT, contacts).memo).toBe('');
  expect(memosMissed(JOINT, '', contacts).map(({ name }) => name)).toEqual(['Mine', 'Ours']);
  expect(memoAfter({ memo: '1', memoFor: JOINT }, JOINT, contacts, '2')).toEqual({ memo: '2', memoFor: JOINT });
  expect(memosMissed(JOINT, '2', contacts)).toEqual([]);
});

test('a memo that was typed first goes to the first recipient, and leaves with a word', () => {
  const first = memoAfter({ memo: 'rent' }, STRANGER, contacts);
  expect(first).toEqual({ memo: 'rent', memoFor: STRANGER });
  expect(memoAfter(first, STRANGER.slice(0, -1), contacts)).toEqual(first);
  expect(memoAfter(first, FRIEND, contacts)).toEqual({ memo: '', memoFor: FRIEND, removed: 'rent' });
});

test('a typed memo is not overwritten by a pasted contact’s, which then counts as missing', () => {
  expect(memoAfter({ memo: 'rent' }, EXCHANGE, contacts).memo).toBe('rent');
  expect(memosMissed(EXCHANGE, 'rent', contacts)).toEqual([contacts[0]]);
  expect(memosMissed(FRIEND, 'rent', contacts)).toEqual([]);
});

test('however the recipient changes, a saved memo stands only under its own address', () => {
  const step = fc.oneof(
    fc.constantFrom(EXCHANGE, JOINT, FRIEND, STRANGER, '', 'cosmos1').map((address) => ({ address, memo: undefined })),
    fc.constantFrom(...contacts),
  );
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      let now: Memo = NONE;
      for (const { address, memo } of steps) {
        now = memoAfter(now, address, contacts, memo);
        const owner = contacts.find((each) => each.memo === now.memo)?.address;
        if (now.memo && address.length > 7) expect(owner).toBe(address);
      }
    }),
  );
});
