import * as p from '../index.ts';

export const Period = p.message('cosmos.vesting.v1beta1.Period', {
  /** Seconds. */
  length: p.field(1, p.int64),
  amount: p.repeated(2, p.Coin, { amino: 'always' }),
});
