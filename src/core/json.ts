import { Fault } from './fault.ts';

// JSON that someone else wrote, and that a chain will read too. `JSON.parse` rounds a large number and keeps the last
// of a repeated key, and either would make what is shown differ from what runs.

const MAX_JSON_DEPTH = 64;
const MAX_JSON_VALUES = 100_000;

/** Any number but a safe integer in plain digits, as it was written. */
export class JsonNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  /** Where `writeJson` is not used, it becomes a string, and still loses no digit. */
  toJSON(): string {
    return this.text;
  }
}

export type JsonObject = { [key: string]: ExactJson };
export type ExactJson = null | boolean | number | JsonNumber | string | ExactJson[] | JsonObject;

export const isJsonObject = (json: unknown): json is JsonObject =>
  typeof json === 'object' && json !== null && !Array.isArray(json) && !(json instanceof JsonNumber);

export const givenTwice = (key: string): Fault =>
  new Fault('repeated-field', `The key "${key.slice(0, 40)}" is given twice, so it can be read two ways.`);

/** Of text that is known to be JSON, so commas and colons say nothing. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]]|[\w.+-]+/g;

function scalarOf(token: string): ExactJson {
  if (!/^[-\d]/.test(token)) return JSON.parse(token);
  const number = Number(token);
  return Number.isSafeInteger(number) && `${number}` === token ? number : new JsonNumber(token);
}

/** Throws `malformed`, `repeated-field`, and `too-deep` beyond either limit. */
export function parseJson(text: string): ExactJson {
  try {
    JSON.parse(text);
  } catch {
    throw new Fault('malformed', 'The text is not JSON.');
  }
  const tokens = text.matchAll(TOKEN);
  const next = (): string => tokens.next().value?.[0] ?? '';
  let values = 0;

  function read(token: string, depth: number): ExactJson {
    if (depth > MAX_JSON_DEPTH || ++values > MAX_JSON_VALUES) {
      const limits = `${MAX_JSON_DEPTH} levels or ${MAX_JSON_VALUES} values`;
      throw new Fault('too-deep', `The JSON has more than ${limits}.`, { values: { limit: MAX_JSON_DEPTH } });
    }
    if (token === '[') {
      const items: ExactJson[] = [];
      for (let item = next(); item !== ']'; item = next()) items.push(read(item, depth + 1));
      return items;
    }
    if (token !== '{') return scalarOf(token);
    const members = new Map<string, ExactJson>();
    for (let quoted = next(); quoted !== '}'; quoted = next()) {
      const key: string = JSON.parse(quoted);
      if (members.has(key)) throw givenTwice(key);
      members.set(key, read(next(), depth + 1));
    }
    return Object.fromEntries(members);
  }
  return read(next(), 0);
}

/** As `JSON.stringify` writes plain data, with each `JsonNumber` as it was written. */
export function writeJson(json: unknown, indent = '', margin = '\n'): string {
  if (json instanceof JsonNumber) return json.text;
  if (typeof json !== 'object' || json === null) return JSON.stringify(json ?? null);
  const inner = margin + indent;
  const items = Array.isArray(json)
    ? json.map((item) => writeJson(item, indent, inner))
    : Object.entries(json)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${JSON.stringify(key)}:${indent && ' '}${writeJson(item, indent, inner)}`);
  const body = indent && items.length ? `${inner}${items.join(`,${inner}`)}${margin}` : items.join(',');
  return Array.isArray(json) ? `[${body}]` : `{${body}}`;
}
