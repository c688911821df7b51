import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeTextFile, revealInvisible } from './text.ts';

const SAVES = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
};

test.each(Object.entries(SAVES))('a file saved as %s reads the same', (_name, save) => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'grapheme' })), (lines) => {
      const text = `{${lines.join('\n')}`;
      expect(decodeTextFile(save(text), 1e6)).toBe(text);
    }),
  );
});

test('a legacy code page and an oversized file are refused by name', () => {
  expect(() => decodeTextFile(Buffer.from('café', 'latin1'), 9)).toThrow(
    expect.objectContaining({ code: 'file-encoding' }),
  );
  expect(() => decodeTextFile(Buffer.from('12345'), 4)).toThrow(expect.objectContaining({ code: 'file-too-large' }));
  expect(decodeTextFile(Buffer.from('1234'), 4)).toBe('1234');
});

test.each([
  ['rent & <bills> é 日本', 'rent & <bills> é 日本'],
  ['a\u202eb', 'a\\u{202E}b'],
  ['a\u200b\u2028\n\u00a0\u3164', 'a\\u{200B}\\u{2028}\\u{A}\\u{A0}\\u{3164}'],
])('%j is shown as %j', (text, shown) => {
  expect(revealInvisible(text)).toBe(shown);
});
