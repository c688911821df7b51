import { expect, test } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { tokenKey } from '../../core/chains/index.ts';
import { LOGOS } from './logos.ts';

test('each logo is that of a listed token’s origin, and refers to nothing outside itself', () => {
  const origins = new Set(builtInChains().flatMap((chain) => chain.assets.map(({ denom }) => tokenKey(denom, chain))));
  expect([...LOGOS.keys()].filter((key) => !origins.has(key))).toEqual([]);
  expect([...LOGOS].filter(([, svg]) => !svg.startsWith('<svg xmlns=') || /<script|href="[^#]/.test(svg))).toEqual([]);
});
