import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonNumber, parseJson, writeJson } from './json.ts';

const code = (text: string) => {
  try {
    parseJson(text);
  } catch (error) {
    return error.code;
  }
};

test('whatever JavaScript writes is read, and written again the same', () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary', maxDepth: 5 }), fc.constantFrom('', '  '), (text, indent) => {
      const written = JSON.stringify(JSON.parse(text), null, indent);
      expect(writeJson(parseJson(written), indent)).toBe(written);
    }),
  );
});

test('a number keeps every digit', () => {
  const digits = fc.oneof(
    fc.bigInt(-(2n ** 128n), 2n ** 128n).map(String),
    fc.constantFrom('1893456000785341001', '0.10', '1e3', '-0', '1E+400'),
  );
  fc.assert(fc.property(digits, (number) => writeJson(parseJson(`{"n": [${number}]}`)) === `{"n":[${number}]}`));
  expect(parseJson('[9007199254740991,9007199254740992]')).toEqual([2 ** 53 - 1, new JsonNumber('9007199254740992')]);
});

test.each([
  ['{"a":1,"a":1}', 'repeated-field'],
  ['[{"b":{"a":1,"\\u0061":2}}]', 'repeated-field'],
  ['[{"a":1},{"a":2,"b":{"a":3}}]', undefined],
  ['{"a":1,}', 'malformed'],
  ['', 'malformed'],
  [`${'['.repeat(65)}${']'.repeat(65)}`, undefined],
  [`${'['.repeat(66)}${']'.repeat(66)}`, 'too-deep'],
])('%s gives %s', (text, expected) => {
  expect(code(text)).toBe(expected);
});

test('a key cannot reach the prototype', () => {
  const json = parseJson('{"__proto__":{"spender":"x"}}') as Record<string, unknown>;
  expect([json.spender, Object.keys(json)]).toEqual([undefined, ['__proto__']]);
});
