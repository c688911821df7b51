import type * as v from 'valibot';
import { type Route, route } from '../route.ts';
import { assertUnlocked } from './status.ts';

/** For what is stored outside the vault, and that a locked wallet must neither show nor change. */
export const unlockedRoute = <S extends v.GenericSchema, Result>(
  schema: S,
  run: (params: v.InferOutput<S>) => Result | Promise<Result>,
): Route<v.InferInput<S>, Result> => route(schema, (params) => assertUnlocked().then(() => run(params)));
