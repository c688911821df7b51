import * as p from '../proto/index.ts';

// Batch and compressed proofs are left out, so decoding refuses them as unknown fields.

const LeafOp = p.message('cosmos.ics23.v1.LeafOp', {
  hash: p.field(1, p.int32),
  prehashKey: p.field(2, p.int32),
  prehashValue: p.field(3, p.int32),
  length: p.field(4, p.int32),
  prefix: p.field(5, p.bytes),
});

const InnerOp = p.message('cosmos.ics23.v1.InnerOp', {
  hash: p.field(1, p.int32),
  prefix: p.field(2, p.bytes),
  suffix: p.field(3, p.bytes),
});

const ExistenceProof = p.message('cosmos.ics23.v1.ExistenceProof', {
  key: p.field(1, p.bytes),
  value: p.field(2, p.bytes),
  leaf: p.field(3, LeafOp),
  path: p.repeated(4, InnerOp),
});
export type ExistenceProof = p.Infer<typeof ExistenceProof>;

const NonExistenceProof = p.message('cosmos.ics23.v1.NonExistenceProof', {
  key: p.field(1, p.bytes),
  left: p.optional(2, ExistenceProof),
  right: p.optional(3, ExistenceProof),
});

export const CommitmentProof = p.message('cosmos.ics23.v1.CommitmentProof', {
  exist: p.optional(1, ExistenceProof, { oneof: 'proof' }),
  nonexist: p.optional(2, NonExistenceProof, { oneof: 'proof' }),
});
export type CommitmentProof = p.Infer<typeof CommitmentProof>;

/** A node's own listing of a prefix. */
export const Pairs = p.message('cosmos.store.internal.kv.v1beta1.Pairs', {
  pairs: p.repeated(
    1,
    p.message('cosmos.store.internal.kv.v1beta1.Pair', { key: p.field(1, p.bytes), value: p.field(2, p.bytes) }),
  ),
});
