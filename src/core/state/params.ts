import { toUtf8 } from '../bytes.ts';
import { Fault } from '../fault.ts';
import { early } from '../promises.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { decodeStored, keyOf, required } from './stored.ts';

export interface ParamsLayout<T> {
  module: ModuleLayout;
  type: p.Message<T, never>;
  key: number;
  /** The module version from which it keeps its own parameters. */
  since: number;
  /** Where the `params` store held each field before that: its key, then a member of the JSON there, if any. */
  legacy: Record<string, string | [key: string, member: string]>;
  /** Legacy fields that came late, and may be missing. */
  optional?: string[];
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(toUtf8(bytes));
  } catch (cause) {
    throw new Fault('malformed', 'The data is malformed: a parameter is not JSON.', { cause });
  }
}

async function readLegacy<T>(state: ChainState, { module, type, legacy, optional }: ParamsLayout<T>): Promise<T> {
  const fields = Object.entries(legacy).map(async ([field, place]) => {
    const [key, member] = typeof place === 'string' ? [place] : place;
    const stored = await state.get('params', keyOf(`${module.name}/${key}`));
    if (!stored && optional?.includes(field)) return [field, undefined];
    const json = parseJson(required(stored, module.name));
    return [field, member ? (json as Record<string, unknown> | null)?.[member] : json];
  });
  return p.fromJson(type, Object.fromEntries(await Promise.all(fields)), 'amino');
}

/** A migration leaves the old copies behind, where they still prove, so only the module's version says which is live. */
export async function readParams<T>(state: ChainState, layout: ParamsLayout<T>): Promise<T> {
  const store = state.module(layout.module);
  const own = early(store.get(keyOf(layout.key)));
  if ((await store.version()) < layout.since) return readLegacy(state, layout);
  return decodeStored(layout.type, required(await own, layout.module.name));
}
