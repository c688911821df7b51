import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatAmount } from '../../core/chains/index.ts';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { optionsOf, type Texts, textsOf } from './advanced-fields.ts';

const setting = { chain: { prefix: 'cosmos', name: 'Cosmos Hub' }, decimals: 6 };
const read = (typed: Partial<Texts>, base = {}) => optionsOf({ ...textsOf({}, setting), ...typed }, base, setting);

test('reads fields as people type them, and an emptied one gives the choice back', () => {
  const typed = { gasLimit: ' 200,000 ', gasPrice: '0,025', granter: ` ${TEST_ADDRESS.toUpperCase()}`, sequence: '0' };
  expect(read(typed, { tier: 'high', timeoutHeight: 5n })).toEqual({
    options: { tier: 'high', gasLimit: 200_000n, gasPrice: '0.025', granter: TEST_ADDRESS, sequence: 0n },
    errors: {},
  });
});

test.each<[Partial<Texts>, string, RegExp]>([
  [{ gasLimit: '0' }, 'gasLimit', /above zero/],
  [{ gasLimit: '1.5' }, 'gasLimit', /whole number/],
  [{ accountNumber: `${2n ** 64n}` }, 'accountNumber', /whole number/],
  [{ gasAdjustment: '0.9' }, 'gasAdjustment', /between 1 and/],
  [{ gasLimit: '5', gasAdjustment: '2' }, 'gasAdjustment', /not both/],
  [{ gasPrice: '1', feeAmount: '1' }, 'feeAmount', /not both/],
  [{ feeAmount: '0.0000001' }, 'feeAmount', /decimals/],
  [{ payer: 'nobody' }, 'payer', /not an address/],
  [{ timeoutTimestamp: 'soon' }, 'timeoutTimestamp', /date and a time/],
])('%o is named at its field', (typed, field, message) => {
  expect(read(typed).errors).toEqual({ [field]: expect.stringMatching(message) });
});

test('options come back unchanged when the sheet is opened again', () => {
  const count = fc.bigInt(1n, 2n ** 64n - 1n);
  const noon = fc
    .integer({ min: 0, max: 3000 })
    .map((days) => BigInt(new Date(2026, 0, days, 12, 30).getTime()) * 1_000_000n);
  const fields = {
    gasLimit: count,
    accountNumber: count,
    sequence: count,
    timeoutHeight: count,
    timeoutTimestamp: noon,
  };
  const price = count.map((units) => formatAmount(units, 18));
  const options = fc.oneof(
    fc.record({ ...fields, gasPrice: price }, { requiredKeys: [] }),
    fc.record({ ...fields, feeAmount: count }, { requiredKeys: [] }),
  );
  fc.assert(
    fc.property(options, (given) => {
      expect(optionsOf(textsOf(given, setting), {}, setting)).toEqual({ options: { ...given }, errors: {} });
    }),
  );
});
