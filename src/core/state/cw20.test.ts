import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromUtf8 } from '../bytes.ts';
import { contractDenom, decodeAddress, encodeAddress } from '../chains/index.ts';
import { readCw20Allowances, readCw20Balance } from './cw20.ts';
import { readHoldings } from './holdings.ts';
import { bigEndian, keyOf } from './stored.ts';
import { ALICE, BOB, balanceEntry, entry, readerOf, SDK, storesOf } from './testing/stores.ts';

const CONTRACT = encodeAddress('cosmos', new Uint8Array(32).fill(9));
const denom = contractDenom(CONTRACT);
const chain = { assets: [{ denom, symbol: 'TOK', decimals: 6 }] };

type Stored = [key: string | Uint8Array, value: unknown];
const info = (total_supply = '100'): Stored => [
  'token_info',
  { name: 'Token', symbol: 'TOK', decimals: 6, total_supply },
];
const balance = (owner: string | Uint8Array, amount: unknown): Stored => [keyOf('\0\x07balance', owner), amount];

function contractWith(records: Stored[], bank = [balanceEntry(ALICE, 'stake', 5n)]) {
  const stored = records.map(([key, value]) =>
    entry(keyOf(0x03, decodeAddress(CONTRACT).bytes, key), value instanceof Uint8Array ? value : JSON.stringify(value)),
  );
  const code = entry(keyOf(0x01, bigEndian(1n)), keyOf(0x0a, 32, new Uint8Array(32)));
  return readerOf(storesOf({ ...SDK['0.53'], wasm: 4 }, { wasm: [code, ...stored], bank }));
}
const balanceIn = (records: Stored[]) => contractWith(records)((state) => readCw20Balance(state, CONTRACT, ALICE));

test('a balance is proven, and so is none where another holder confirms the layout or nothing was issued', async () => {
  const most = 2n ** 128n - 1n;
  expect(await balanceIn([info(`${most}`), balance(ALICE, `${most}`)])).toBe(most);
  expect(await balanceIn([info(), balance(BOB, '100')])).toBe(0n);
  expect(await balanceIn([info('0')])).toBe(0n);
});

test.each<[string, Stored[]]>([
  ['no records at all', []],
  ['no token_info', [balance(BOB, '100')]],
  ['balances under raw addresses', [info(), balance(decodeAddress(ALICE).bytes, '100')]],
  ['balances under another name', [info(), [`\0\x08balances${ALICE}`, '100']]],
  [
    'balances under another chain’s addresses',
    [info(), balance(encodeAddress('juno', decodeAddress(ALICE).bytes), '100')],
  ],
  ['balances that are objects', [info(), balance(BOB, { shares: '100' })]],
  ['balances that are numbers', [info(), balance(ALICE, 100)]],
  ['a balance above the supply', [info(), balance(ALICE, '101')]],
])('a contract with %s gives no balance, and hides no other token', async (_, records) => {
  await expect(balanceIn(records)).rejects.toMatchObject({ code: 'not-provable' });
  expect(await contractWith(records)((state) => readHoldings(state, chain, ALICE))).toMatchObject({
    coins: [{ denom: 'stake', amount: 5n }],
    unproven: [denom],
  });
});

test('any bytes as a balance are that amount or unprovable', async () => {
  const stored = fc.oneof(
    fc.uint8Array(),
    fc.json().map(fromUtf8),
    fc.nat(200).map((n) => fromUtf8(`"${n}"`)),
  );
  await fc.assert(
    fc.asyncProperty(stored, async (bytes) => {
      const found = await balanceIn([info(), balance(ALICE, bytes)]).catch(({ code }) => code);
      if (found !== 'not-provable') expect(BigInt(JSON.parse(new TextDecoder().decode(bytes)))).toBe(found);
    }),
    { numRuns: 25 },
  );
});

test('a coin in the bank with the token’s denom is not taken for the token', async () => {
  const read = contractWith([info(), balance(ALICE, '7')], [balanceEntry(ALICE, denom, 999n)]);
  expect((await read((state) => readHoldings(state, chain, ALICE))).coins).toMatchObject([{ denom, amount: 7n }]);
});

test('allowances are the owner’s own, with their ends, and without those that are used up', async () => {
  const spenders = [1, 2, 3, 4].map((byte) => encodeAddress('cosmos', new Uint8Array(20).fill(byte))).sort();
  const given = (owner: string, at: number, allowance: string, expires: object): Stored => [
    keyOf('\0\x09allowance\0', owner.length, owner, spenders[at]),
    { allowance, expires },
  ];
  const read = contractWith([
    ...[info(), balance(BOB, '100'), given(BOB, 0, '9', { never: {} })],
    ...[given(ALICE, 0, '1', { never: {} }), given(ALICE, 1, '2', { at_height: 77 })],
    ...[given(ALICE, 2, '3', { at_time: '1700000000000000001' }), given(ALICE, 3, '0', { never: {} })],
  ]);
  expect(await read((state) => readCw20Allowances(state, CONTRACT, ALICE))).toEqual({
    complete: true,
    items: [
      { spender: spenders[0], amount: 1n },
      { spender: spenders[1], amount: 2n, endHeight: 77n },
      { spender: spenders[2], amount: 3n, endTime: 1700000000000000001n },
    ],
  });
  await expect(contractWith([info()])((state) => readCw20Allowances(state, CONTRACT, ALICE))).rejects.toMatchObject({
    code: 'not-provable',
  });
});
