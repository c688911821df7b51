import * as p from '../index.ts';

/** An empty `spendLimit` means no limit. */
export const BasicAllowance = p.message(
  'cosmos.feegrant.v1beta1.BasicAllowance',
  { spendLimit: p.repeated(1, p.Coin, { amino: 'always' }), expiration: p.optional(2, p.timestamp) },
  { aminoName: 'cosmos-sdk/BasicAllowance' },
);

export const PeriodicAllowance = p.message(
  'cosmos.feegrant.v1beta1.PeriodicAllowance',
  {
    basic: p.field(1, BasicAllowance),
    period: p.field(2, p.duration),
    periodSpendLimit: p.repeated(3, p.Coin, { amino: 'always' }),
    periodCanSpend: p.repeated(4, p.Coin, { amino: 'always' }),
    periodReset: p.field(5, p.timestamp),
  },
  { aminoName: 'cosmos-sdk/PeriodicAllowance' },
);

export const AllowedMsgAllowance = p.message(
  'cosmos.feegrant.v1beta1.AllowedMsgAllowance',
  { allowance: p.optional(1, p.Any), allowedMessages: p.repeated(2, p.string) },
  { aminoName: 'cosmos-sdk/AllowedMsgAllowance' },
);
