import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { removeTree } from './remove.mjs';

vi.mock('node:fs', { spy: true });

const failOnce = (code: string) =>
  vi.mocked(rmSync).mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });

test('a folder that is still being written to is removed afresh, and any other failure is thrown', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sextant-remove-'));
  failOnce('EACCES');
  expect(() => removeTree(folder)).toThrow('EACCES');
  failOnce('ENOTEMPTY');
  removeTree(folder);
  expect(existsSync(folder)).toBe(false);
});
