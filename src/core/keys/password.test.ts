import { expect, test } from 'vitest';
import { isEasyToGuess } from './password.ts';

test.each([
  'password',
  'P@ssw0rd123!',
  'Sextant2026',
  'passwordpassword',
  '12345678',
  '987654321',
  'aaaaaaaa',
  'abcdabcd',
  'qwertyuiop',
])('%s is easy to guess', (password) => expect(isEasyToGuess(password)).toBe(true));

test.each(['correct horse battery', 'a different password', 'k7#Qz!p2', '7391650284716', 'пароль от кошелька'])(
  '%s passes',
  (password) => expect(isEasyToGuess(password)).toBe(false),
);
