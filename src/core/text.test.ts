import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeTextFile, revealInLines, revealInvisible } from './text.ts';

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
  ...['❤\ufe0f 1\ufe0f\u20e3', '👩🏽\u200d🚀', 'می\u200cخواهم', '12\u202f500'].map((text) => [text, text]),
  ['AT\ufe0fO\u200dM\u200c', 'AT\\u{FE0F}O\\u{200D}M\\u{200C}'],
  ['❤\ufe0f\ufe0f ی\u200c\u200cی', '❤\ufe0f\\u{FE0F} ی\\u{200C}\\u{200C}ی'],
  ['a\u202eb', 'a\\u{202E}b'],
  ['a\u200b\u2028\n\u00a0\u3164', 'a\\u{200B}\\u{2028}\\u{A}\\u{A0}\\u{3164}'],
])('%j is shown as %j', (text, shown) => {
  expect(revealInvisible(text)).toBe(shown);
});

test('text on lines of its own keeps its line breaks and tabs, and no other control', () => {
  expect(revealInLines('a\r\n\tb\rc\u202e')).toBe('a\n\tb\\u{D}c\\u{202E}');
});
