import { expect, test } from 'vitest';
import { annotate, arrange, type Order } from './order.ts';
import type { Validator } from './types.ts';

const validator = (name: string, tokens: bigint, more: Partial<Validator> = {}): Validator => ({
  name,
  tokens,
  address: `cosmosvaloper1${tokens}`,
  consensusAddress: name,
  standing: 'active',
  commission: 5n,
  slashedBefore: false,
  ...more,
});

const validators = [
  validator('!!! Zebra', 25n),
  validator('Étoile', 24n, { commission: 1n }),
  validator('big node', 26n, { commission: 9n }),
  validator('🚀', 23n, { commission: 7n }),
  validator('Big-Node', 900n, { standing: 'jailed', commission: 8n }),
];
const missed = (count: bigint) => ({ missed: count, window: 100n, tombstoned: false });
const conduct = { '!!! Zebra': missed(3n), Étoile: missed(9n), 'big node': missed(0n), '🚀': missed(4n) };
const names = (order: Order, search = '', seed = 'seed') =>
  arrange(annotate(validators, conduct, seed), order, search).map(({ name }) => name);

test.each<[Order, string[]]>([
  ['commission', ['Étoile', '!!! Zebra', '🚀', 'Big-Node', 'big node']],
  ['missed', ['big node', '!!! Zebra', '🚀', 'Étoile', 'Big-Node']],
  ['smallest', ['🚀', 'Étoile', '!!! Zebra', 'big node', 'Big-Node']],
  ['largest', ['Big-Node', 'big node', '!!! Zebra', 'Étoile', '🚀']],
])('orders by %s', (order, expected) => expect(names(order)).toEqual(expected));

test('signs in front of a name do not put it first', () => {
  expect(names('name').slice(2)).toEqual(['Étoile', '!!! Zebra', '🚀']);
});

test('the shuffle puts each validator first about as often, and keeps its order for one seed', () => {
  const firsts = Array.from({ length: 500 }, (_, seed) => names('shuffled', '', `${seed}`)[0]);
  for (const { name } of validators) expect(firsts.filter((first) => first === name).length).toBeGreaterThan(70);
  const reversed = arrange(annotate(validators.toReversed(), conduct, 'seed'), 'shuffled', '');
  expect(reversed.map(({ name }) => name)).toEqual(names('shuffled'));
});

test.each([
  [' ETOILE ', ['Étoile']],
  ['bignode', ['big node', 'Big-Node']],
  ['🚀', ['🚀']],
  [' COSMOSVALOPER124\n', ['Étoile']],
  ['cosmos', []],
])('finds %j', (search, expected) => expect(names('smallest', search)).toEqual(expected));

test('marks the active ones that hold a third of the power, and names that pass for each other', () => {
  const listed = annotate(validators, {}, '');
  expect(listed.filter(({ topThird }) => topThird).map(({ name }) => name)).toEqual(['!!! Zebra', 'big node']);
  expect(listed.filter(({ namesake }) => namesake).map(({ name }) => name)).toEqual(['big node', 'Big-Node']);
});
