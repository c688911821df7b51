import * as p from '../../proto/index.ts';
import { badRequest } from '../errors.ts';
import type { Query, Values } from '../queries/query.ts';
import type { Endpoint } from '../services/endpoint.ts';
import { ANY_TYPES, KNOWN_TYPES } from './known-types.ts';

type Field = p.Message['fields'][string];

export const snakeCase = (key: string): string => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export const fieldsOf = (kind: Field['kind']): p.Message['fields'] | undefined => (kind as Partial<p.Message>).fields;

export interface Parameter {
  /** Such as `pagination.count_total`. */
  name: string;
  /** The properties that lead to it in the request. */
  keys: string[];
  kind: Field['kind'];
  /** It may be given several times. */
  isList: boolean;
}

export function parametersOf(fields: p.Message['fields'], above: string[] = []): Parameter[] {
  return Object.entries(fields).flatMap(([key, { kind, label }]) => {
    const [keys, inner] = [[...above, key], fieldsOf(kind)];
    return inner
      ? parametersOf(inner, keys)
      : [{ name: snakeCase(keys.join('.')), keys, kind, isList: label === 'repeated' }];
  });
}

function jsonOfText(text: string, kind: Field['kind']): unknown {
  if (kind === p.bool) return /^(true|t|1)$/i.test(text) || (/^(false|f|0)$/i.test(text) ? false : text);
  if (kind !== p.bytes) return text;
  // A key is often pasted unescaped, where a plus reads as a space, or in the URL alphabet.
  return text
    .replace(/[ -]/g, '+')
    .replaceAll('_', '/')
    .padEnd(Math.ceil(text.length / 4) * 4, '=');
}

/** Gives a parameter of the path or of the query string by its name. */
type Lookup = (name: string) => string | string[] | undefined;

export function requestReader({ request }: Pick<Query, 'request'>): (lookup: Lookup) => Values {
  const parameters = parametersOf(request.fields);
  return (lookup) => {
    const values = request.zero();
    for (const { name, keys, kind, isList } of parameters) {
      const texts = [lookup(name) ?? lookup(keys.join('.')) ?? []].flat().filter(Boolean);
      if (texts.length === 0) continue;
      const holder = keys.slice(0, -1).reduce((outer, key) => outer[key] as Values, values);
      try {
        const given = texts.map((text) => p.fromJson(kind, jsonOfText(text, kind), 'sdk'));
        holder[keys.at(-1) as string] = isList ? given : given[0];
      } catch {
        throw badRequest(`"${name}" is of the wrong form.`);
      }
    }
    return values;
  };
}

export const responseJson = ({ response: type, lists }: Endpoint, response: Values): p.Json =>
  p.toJson(type, response, 'sdk', lists ? ANY_TYPES : KNOWN_TYPES);
