import { fromBase64, toUtf8 } from '../../bytes.ts';
import { attempt, Fault, isFault } from '../../fault.ts';
import { type ExactJson, givenTwice, isJsonObject, type JsonObject, parseJson, writeJson } from '../../json.ts';
import { prefixOf } from '../messages/checks.ts';
import type { TreeRow } from '../messages/entry.ts';
import { address, type Sentence, say, text } from '../sentence.ts';

/** With the levels of JSON that is packed into a string. */
const MAX_TREE_DEPTH = 64;

/** Go matches keys without regard to case, and takes the long s and the Kelvin sign for s and k. */
export const folded = (key: string): string => key.toLowerCase().toUpperCase().toLowerCase();

/** Nothing if the text is not JSON. JSON that has two readings, or is beyond the limits, throws. */
export function jsonIn(source: string): ExactJson | undefined {
  try {
    return parseJson(source);
  } catch (error) {
    if (isFault(error, 'malformed')) return undefined;
    throw error;
  }
}

/** Contracts take base64 with or without its padding. */
function textInBase64(packed: string): string | undefined {
  const bare = packed.replace(/={1,2}$/, '');
  return attempt(() => toUtf8(fromBase64(bare.padEnd(Math.ceil(bare.length / 4) * 4, '='))));
}

export const jsonInBase64 = (packed: string): ExactJson | undefined => jsonIn(textInBase64(packed) ?? '');

function objectIn(value: string): JsonObject | undefined {
  const source = [value, textInBase64(value)].find((each) => each?.trimStart().startsWith('{'));
  const json = source && jsonIn(source);
  return isJsonObject(json) ? json : undefined;
}

export interface Tree {
  rows: TreeRow[];
  addresses: string[];
  /** Every member that is an object, at any depth. */
  objects: [key: string, value: JsonObject][];
}

/** Opens JSON that is packed into a string too. Throws `repeated-field` for keys that differ only in case. */
export function treeOf(json: ExactJson): Tree {
  const tree: Tree = { rows: [], addresses: [], objects: [] };

  function leaf(value: ExactJson): Sentence {
    if (typeof value !== 'string') return [writeJson(value)];
    if (!prefixOf(value)) return text(value);
    tree.addresses.push(value);
    return address(value);
  }

  function membersOf(value: ExactJson): [string, ExactJson][] {
    if (Array.isArray(value)) return value.map((item, at) => [`${at + 1}.`, item]);
    if (!isJsonObject(value)) return [];
    const seen = new Set<string>();
    for (const key of Object.keys(value)) {
      if (seen.has(folded(key))) throw givenTwice(key);
      seen.add(folded(key));
    }
    return Object.entries(value);
  }

  function add(key: string, given: ExactJson, depth: number): void {
    if (depth > MAX_TREE_DEPTH) {
      throw new Fault('too-deep', `The JSON has more than ${MAX_TREE_DEPTH} levels.`, {
        values: { limit: MAX_TREE_DEPTH },
      });
    }
    const unpacked = typeof given === 'string' ? objectIn(given) : undefined;
    const value = unpacked ?? given;
    const members = membersOf(value);
    if (isJsonObject(value)) tree.objects.push([key, value]);
    if (prefixOf(key)) tree.addresses.push(key);
    const shown = members.length === 0 ? leaf(value) : unpacked ? say`(decoded)` : [];
    tree.rows.push({ depth, key, value: prefixOf(key) ? say`${address(key)}${shown}` : shown });
    for (const [name, item] of members) add(name, item, depth + 1);
  }

  const members = membersOf(json);
  if (members.length === 0) add('', json, 0);
  for (const [key, item] of members) add(key, item, 0);
  return tree;
}
