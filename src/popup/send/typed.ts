import { Fault } from '../../core/fault.ts';

export type Typed<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault };

/** What a field's text means, or why it means nothing. */
export function readTyped<T>(parse: () => T): Typed<T> {
  try {
    return { value: parse() };
  } catch (error) {
    if (error instanceof Fault) return { fault: error };
    throw error;
  }
}
