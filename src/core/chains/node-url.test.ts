import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fault } from '../fault.ts';
import { hostPatternOf, operatorOf, parseNodeUrl } from './node-url.ts';

test.each([
  [' rpc.example.org\n', 'https://rpc.example.org'],
  ['HTTPS://RPC.Example.org:443/', 'https://rpc.example.org'],
  ['https://example.org/cosmos/rpc/#top', 'https://example.org/cosmos/rpc'],
  ['https://example.org/rpc?key=abc/', 'https://example.org/rpc?key=abc/'],
  ['localhost:26657', 'http://localhost:26657'],
  ['192.168.1.20:26657', 'http://192.168.1.20:26657'],
  ['10.example.org', 'https://10.example.org'],
  ['tcp://127.0.0.1:26657', 'http://127.0.0.1:26657'],
  ['https://пример.example', 'https://xn--e1afmkfd.example'],
])('%j is the node at %s', (typed, url) => {
  expect(parseNodeUrl(typed)).toBe(url);
});

test.each([
  '',
  'two words',
  'https://',
  'ftp://example.org',
  'https://*.example.org',
  'file:///etc/hosts',
  'javascript:alert(1)',
  'https://me:secret@example.org',
])('%j is refused', (typed) => {
  expect(() => parseNodeUrl(typed)).toThrow(expect.objectContaining({ code: 'node-url' }));
});

test('any text gives a reason, or an address that reads back as itself', () => {
  const parts = fc.constantFrom(
    'https://',
    'file://',
    'tcp://',
    'a',
    '.',
    ':',
    '/',
    '1',
    '?',
    '#',
    '@',
    '[',
    '%',
    '\\',
  );
  fc.assert(
    fc.property(fc.oneof(fc.webUrl(), fc.string({ unit: parts })), (typed) => {
      let url: string;
      try {
        url = parseNodeUrl(typed);
      } catch (error) {
        return error instanceof Fault;
      }
      return parseNodeUrl(url) === url;
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ['https://hub.rpc.example.org/x', 'example.org'],
  ['https://other.example.org./', 'example.org'],
  ['https://rpc.example.co.uk', 'example.co.uk'],
  ['http://127.0.0.1:26657', '127.0.0.1'],
])('%s is run by %s', (url, operator) => {
  expect(operatorOf(url)).toBe(operator);
});

test('a permission names the host, and no port or path', () => {
  expect(hostPatternOf('http://127.0.0.1:26657/rpc')).toBe('http://127.0.0.1/*');
});
