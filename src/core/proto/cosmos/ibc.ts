import * as p from '../index.ts';

export const Height = p.message('ibc.core.client.v1.Height', {
  revisionNumber: p.field(1, p.uint64),
  revisionHeight: p.field(2, p.uint64),
});
export type Height = p.Infer<typeof Height>;
