import * as p from '../index.ts';

export const Description = p.message('cosmos.staking.v1beta1.Description', {
  moniker: p.field(1, p.string),
  identity: p.field(2, p.string),
  website: p.field(3, p.string),
  securityContact: p.field(4, p.string),
  details: p.field(5, p.string),
});
export type Description = p.Infer<typeof Description>;

export const CommissionRates = p.message('cosmos.staking.v1beta1.CommissionRates', {
  rate: p.field(1, p.dec),
  maxRate: p.field(2, p.dec),
  maxChangeRate: p.field(3, p.dec),
});
