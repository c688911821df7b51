import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles } from './registry.ts';

test.each(Object.entries(generatedFiles()))('%s is what `npm run chains` writes', (name, text) => {
  const committed = readFileSync(new URL(`../../src/core/chains/${name}`, import.meta.url), 'utf8');
  expect(JSON.parse(committed)).toEqual(JSON.parse(text));
});
