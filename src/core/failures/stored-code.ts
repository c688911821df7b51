import * as v from 'valibot';
import type { Code } from './index.ts';

/** Another version may have stored a code that this one lacks. The record still opens, and the code matches nothing. */
export const storedCode = <C extends Code>(): v.GenericSchema<C> => v.string() as v.GenericSchema as v.GenericSchema<C>;
