import { Fault } from '../../fault.ts';
import type * as p from '../../proto/index.ts';

/** Nothing if the bytes hold a field that `type` lacks: it could change what the others mean. */
export function decodeExact<T>(type: p.Message<T, never>, bytes: Uint8Array): T | undefined {
  try {
    return type.decode(bytes);
  } catch (error) {
    if (error instanceof Fault && error.code === 'unknown-field') return undefined;
    throw error;
  }
}

/** The content, if it is of this type and every field of it is known. */
export function unpackExact<T>(type: p.Message<T, never>, packed: p.Any | undefined): T | undefined {
  return packed?.typeUrl === type.typeUrl ? decodeExact(type, packed.value) : undefined;
}
