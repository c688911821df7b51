import { expect, test } from 'vitest';
import { BOB, CHAIN } from '../testing/cast.ts';
import { MAX_PAYMENTS_BYTES, readPayments } from './payments.ts';

const filling = (part: string) => part.repeat((MAX_PAYMENTS_BYTES - 100) / part.length);

// Each of these once took time by the square of its length: the first, at this size, minutes.
test.each([
  ['a cell that is almost an address', `cosmos1${filling('a1')}!,1`, ['address-invalid']],
  ['one long word', `${filling('a')} 1`, ['address-invalid']],
  ['one long row', `${filling('1,')}${BOB.address}`, ['row-two-amounts']],
  ['a title of many lines', `${filling('a\n')}${BOB.address},1`, []],
  ['a long run of spaces that separate', `sep= \n${BOB.address}${filling(' ')}1`, []],
])('a list of the largest size is read to its end: %s', (_, text, codes) => {
  const { payments, bad } = readPayments(text, { chain: CHAIN, denom: 'uatom', held: [] });
  expect(bad.map(({ code }) => code)).toEqual(codes);
  expect(payments.map(({ address }) => address)).toEqual(codes.length ? [] : [BOB.address]);
});
