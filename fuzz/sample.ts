import * as v from 'valibot';
import { type VectorFile, vectorFiles } from '../e2e/support/vectors.ts';
import { Fault } from '../src/core/fault.ts';

/** An honest input, and the code that reads it and its mutants. */
export interface Sample {
  name: string;
  bytes: Uint8Array;
  read(bytes: Uint8Array): unknown;
  /** `read` verifies: a mutant that it accepts must give the honest input's result. */
  verifies?: boolean;
}

export const jsonBytes = (json: unknown): Uint8Array => Buffer.from(JSON.stringify(json));
export const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString();

/** For code that is handed JSON already parsed. */
export function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(textOf(bytes));
  } catch {
    throw new Fault('not-json', 'The mutant is not JSON.');
  }
}

// biome-ignore lint/suspicious/noExplicitAny: the vector files have many shapes, and are told apart by their keys
export type Json = any;

export function parse<T>(schema: v.GenericSchema<unknown, T>, bytes: Uint8Array): T {
  const parsed = v.safeParse(schema, jsonOf(bytes), { abortEarly: true });
  if (!parsed.success) throw new Fault('malformed-reply', 'The mutant does not fit the schema.');
  return parsed.output;
}

export function vectors(...sets: string[]): VectorFile[] {
  return sets.flatMap((set) => {
    const files = vectorFiles(set);
    if (files.length === 0) console.error(`Going on without the vector set "${set}" (see SEXTANT_VECTORS).`);
    return files.map((file) => ({ ...file, name: `${set}/${file.name}` }));
  });
}
