import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_PATH_DEPTH, MAX_PATH_STEP, parsePath } from './path.ts';

test.each(["m/44'/118'/0'/0/7", ' M/44h/118H/0h/0/7\n', '44’/118’/0’/0/7', "m / 44' / 118' / 00' / 0 / 07"])(
  'reads %j',
  (text) => {
    expect(parsePath(text)).toBe("m/44'/118'/0'/0/7");
  },
);

test.each(['', 'm', 'm/', "m/44''", 'm/-1', 'm/1.5', 'm/1 2', 'm/2147483648', 'm//1', `m${'/1'.repeat(11)}`])(
  'refuses %j',
  (text) => {
    expect(() => parsePath(text)).toThrow(expect.objectContaining({ code: 'bad-path' }));
  },
);

test('a path in its one spelling is kept', () => {
  const step = fc.tuple(fc.nat(MAX_PATH_STEP), fc.constantFrom('', "'")).map((parts) => parts.join(''));
  const paths = fc.array(step, { minLength: 1, maxLength: MAX_PATH_DEPTH }).map((steps) => `m/${steps.join('/')}`);
  fc.assert(fc.property(paths, (path) => parsePath(path) === path));
});
