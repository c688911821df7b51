import * as p from '../../proto/index.ts';
import { MintParams, readMinter, readMintParams } from '../../state/mint.ts';
import { service } from './query.ts';

const query = service('cosmos.mint.v1beta1');

export const MINT_QUERIES = [
  query('Params', 'params', {}, { params: p.field(1, MintParams) }, async (state) => ({
    params: await readMintParams(state),
  })),
  query('Inflation', 'inflation', {}, { inflation: p.field(1, p.dec) }, readMinter),
  query('AnnualProvisions', 'annual_provisions', {}, { annualProvisions: p.field(1, p.dec) }, readMinter),
];
