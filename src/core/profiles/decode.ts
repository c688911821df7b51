import type * as p from '../proto/index.ts';

/** A profile declares only the fields that it reads. */
export const decodeKnown = <T>(type: p.Message<T, never>, bytes: Uint8Array | undefined): T | undefined =>
  bytes && type.decode(bytes, { unknown: 'skip' });
