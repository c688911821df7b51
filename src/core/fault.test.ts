import * as v from 'valibot';
import { expect, test } from 'vitest';
import { storedCode } from './failures/stored-code.ts';
import { Fault, faultOf, hasCode, isFault, Lie, problemOf, restated, Unavailable, valuesOf } from './fault.ts';
import { decodeWire, encodeWire } from './wire.ts';

test.each([
  [Fault, 'locked', 'stop'],
  [Lie, 'bad-header', 'ban'],
  [Unavailable, 'malformed-reply', 'rest'],
  [Unavailable, 'unreachable', 'retry'],
  [Unavailable, 'rate-limited', 'retry'],
  [Unavailable, 'pruned', 'pass-over'],
  [Unavailable, 'no-result', 'pass-over'],
  [Unavailable, 'claim-out-of-reach', 'pass-over'],
  [Unavailable, 'query-declined', 'pass-over'],
])('$1 says $2', (Kind, code, handling) => {
  expect(new Kind(code, 'No.')).toMatchObject({ name: Kind.name, code, message: 'No.', handling });
});

test('values cross a message with their problem, and belong to their code alone', () => {
  const lie = Object.assign(new Lie('no-quorum', 'No.', { values: { height: 2n ** 60n } }), { node: 'a' });
  const received = faultOf(decodeWire(encodeWire(problemOf(lie))));
  expect(received).toMatchObject({ code: 'no-quorum', message: 'No.', node: 'a' });
  expect(valuesOf(received, 'no-quorum')).toEqual({ height: 2n ** 60n });
  expect(valuesOf(received, 'bad-signature')).toBeUndefined();
});

test('a restated failure keeps its code and values, and blames no node', () => {
  const cause = Object.assign(new Unavailable('node-behind', 'No.', { values: { height: 3n } }), { node: 'a' });
  const fault = restated(cause, 'Not so.');
  expect(fault.handling).toBe('stop');
  expect(problemOf(fault)).toEqual({ code: 'node-behind', message: 'Not so.', values: { height: 3n } });
});

test('a pattern matches a whole code or a family, and only of a fault', () => {
  const closed = new Fault('ibc-closed', 'No.');
  expect([hasCode(closed, 'busy', 'ibc-closed'), isFault(closed, 'ibc-*')]).toEqual([true, true]);
  expect([hasCode(closed, 'ibc-frozen', 'chain-*'), hasCode(undefined, 'ibc-*')]).toEqual([false, false]);
  expect(isFault(Object.assign(new Error(), { code: 'busy' }), 'busy')).toBe(false);
});

test('a stored code of another version opens, but only as text', () => {
  expect(v.parse(storedCode(), 'of-another-version')).toBe('of-another-version');
  expect(v.is(storedCode(), 7)).toBe(false);
});
