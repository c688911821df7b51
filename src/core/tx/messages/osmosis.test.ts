import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_AMOUNT } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import { aminoDocOf, readAminoDoc } from '../amino.ts';
import { balanceEffect, readTx } from '../content.ts';
import { TYPES } from '../registry.ts';
import { unsignedTx } from '../request.ts';
import { sentenceText } from '../sentence.ts';
import { anyPacked } from '../testing/arbitraries.ts';
import { ALICE, CHAIN } from '../testing/cast.ts';
import { OSMOSIS_ENTRIES } from './osmosis.ts';
import * as pools from './osmosis-pools.ts';
import * as swaps from './osmosis-swaps.ts';

// Module by module: the whole of osmojs takes seconds to load.
const require = createRequire(import.meta.url);
const fromOsmojs = (file: string) =>
  ['poolmanager', 'gamm', 'concentratedliquidity'].map((module) => require(`osmojs/osmosis/${module}/v1beta1/${file}`));
const codecs = new Map<string, { encode(value: unknown): { finish(): Uint8Array } }>(
  fromOsmojs('tx.registry').flatMap(({ registry }) => registry),
);
const converters = Object.assign({}, ...fromOsmojs('tx.amino').map(({ AminoConverter }) => AminoConverter));

/** As osmojs holds a value: amounts as text, and only IDs and ticks as `bigint`. */
function theirForm(value: unknown, key = ''): unknown {
  if (typeof value === 'bigint' && key === 'liquidityAmount') return p.formatDec(value);
  if (typeof value === 'bigint') return /Ids?$|Tick$/.test(key) ? value : value.toString();
  if (Array.isArray(value)) return value.map((item) => theirForm(item, key));
  if (typeof value !== 'object' || !value) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, theirForm(item, name)]));
}

const sent = (json: unknown) => JSON.parse(JSON.stringify(json));
/** osmojs writes an empty list, which the SDK leaves out of what it checks. */
const withoutEmptyLists = (json: unknown) =>
  JSON.parse(JSON.stringify(json, (_key, item) => (Array.isArray(item) && item.length === 0 ? undefined : item)));

describe.each(OSMOSIS_ENTRIES)('$name', (type) => {
  const { aminoType, toAmino } = converters[type.typeUrl];
  const forAny = (check: (packed: p.Any, theirs: Record<string, unknown>) => void) =>
    fc.assert(
      fc.property(anyPacked(type), (packed) =>
        check(packed, theirForm(type.decode(packed.value)) as Record<string, unknown>),
      ),
    );

  test('has the bytes that osmojs writes', () => {
    forAny((packed, theirs) => {
      // osmojs writes a field of no length for a claim of no position.
      fc.pre((theirs.positionIds as unknown[] | undefined)?.length !== 0);
      expect(packed.value).toEqual(new Uint8Array(codecs.get(type.typeUrl)?.encode(theirs).finish() ?? []));
    });
  });

  test('has the amino JSON that osmojs writes, and reads it', () => {
    forAny((packed, theirs) => {
      expect(p.fromJson(p.Any, sent({ type: aminoType, value: toAmino(theirs) }), 'amino', TYPES)).toEqual(packed);
      // Osmosis's own site hands osmojs the digits of the wire, which the chain expects.
      if (type === pools.MsgWithdrawPosition) {
        theirs.liquidityAmount = pools.MsgWithdrawPosition.decode(packed.value).liquidityAmount.toString();
      }
      const expected = withoutEmptyLists({ type: aminoType, value: toAmino(theirs) });
      expect(p.toJson(p.Any, packed, 'amino', TYPES)).toEqual(expected);
    });
  });

  test('comes back from a file’s JSON', () => {
    forAny((packed) => {
      expect(p.fromJson(p.Any, sent(p.toJson(p.Any, packed, 'sdk', TYPES)), 'sdk', TYPES)).toEqual(packed);
    });
  });
});

const chain = { ...CHAIN, assets: [...CHAIN.assets, { ...CHAIN.assets[0], denom: 'uosmo', symbol: 'OSMO' }] };
const sender = ALICE.address;
const osmo = (whole: bigint) => ({ denom: 'uosmo', amount: whole * 1_000_000n });
const atom = (whole: bigint) => ({ denom: 'uatom', amount: whole * 1_000_000n });
const toAtom = [
  { poolId: 1464n, tokenOutDenom: 'uusdc' },
  { poolId: 1n, tokenOutDenom: 'uatom' },
];
const fromOsmo = [
  { poolId: 1464n, tokenInDenom: 'uosmo' },
  { poolId: 1n, tokenInDenom: 'uusdc' },
];
const sell = (tokenOutMinAmount: bigint, type = swaps.MsgSwapExactAmountIn, routes = toAtom) =>
  p.pack(type, { sender, routes, tokenIn: osmo(2500n), tokenOutMinAmount });
const buy = (tokenInMaxAmount: bigint, tokenOut = atom(310n), type = swaps.MsgSwapExactAmountOut) =>
  p.pack(type, { sender, routes: fromOsmo, tokenInMaxAmount, tokenOut });
const splitSell = (second: typeof toAtom, amount = 500n) =>
  p.pack(swaps.MsgSplitRouteSwapExactAmountIn, {
    ...{ sender, tokenInDenom: 'uosmo', tokenOutMinAmount: atom(310n).amount },
    routes: [
      { pools: toAtom, tokenInAmount: osmo(2000n).amount },
      { pools: second, tokenInAmount: osmo(amount).amount },
    ],
  });
const splitBuy = p.pack(swaps.MsgSplitRouteSwapExactAmountOut, {
  ...{ sender, tokenOutDenom: 'uatom', tokenInMaxAmount: osmo(2500n).amount },
  routes: [300n, 10n].map((whole) => ({ pools: fromOsmo, tokenOutAmount: atom(whole).amount })),
});
const SHARES = 125n * 10n ** 17n;
const join = (tokenInMaxs: p.Coin[]) =>
  p.pack(pools.MsgJoinPool, { sender, poolId: 1n, shareOutAmount: SHARES, tokenInMaxs });
const position = (upperTick: bigint) =>
  p.pack(pools.MsgCreatePosition, { sender, poolId: 7n, lowerTick: -100n, upperTick, tokensProvided: [osmo(8n)] });

function readBothWays(message: p.Any) {
  const tx = unsignedTx({ messages: [message], memo: '', fee: { amount: [] } }, [], 200_000n);
  const doc = aminoDocOf(tx, { chainId: chain.id, accountNumber: 1n, sequence: 0n });
  return [readTx(tx, chain), readAminoDoc(doc, chain)];
}

const traded = [atom(310n), osmo(-2500n)];
test.each<[string, p.Any, p.Coin[]]>([
  ['Swap 2500 OSMO for at least 310 ATOM', sell(atom(310n).amount), traded],
  ['Swap 2500 OSMO for at least 310 ATOM', sell(atom(310n).amount, swaps.GammMsgSwapExactAmountIn), traded],
  ['Swap 2500 OSMO for at least 310 ATOM', splitSell(toAtom.slice(1)), traded],
  ['Swap at most 2500 OSMO for 310 ATOM', buy(osmo(2500n).amount), traded],
  ['Swap at most 2500 OSMO for 310 ATOM', buy(osmo(2500n).amount, atom(310n), swaps.GammMsgSwapExactAmountOut), traded],
  ['Swap at most 2500 OSMO for 310 ATOM', splitBuy, traded],
  [
    'Add at most 1 ATOM and 8 OSMO to pool 1, for 12.5 of its shares',
    join([atom(1n), osmo(8n)]),
    [atom(-1n), osmo(-8n)],
  ],
  [
    'Give pool 1 back 12.5 of its shares, for at least 1 ATOM',
    p.pack(pools.MsgExitPool, { sender, poolId: 1n, shareInAmount: SHARES, tokenOutMins: [atom(1n)] }),
    [{ denom: 'gamm/pool/1', amount: -SHARES }, atom(1n)],
  ],
  ['Open a position in pool 7 with at most 8 OSMO', position(100n), [osmo(-8n)]],
  [
    'Withdraw liquidity from position 9',
    p.pack(pools.MsgWithdrawPosition, { sender, positionId: 9n, liquidityAmount: SHARES }),
    [],
  ],
  [
    'Claim the swap fees of positions 9 and 10',
    p.pack(pools.MsgCollectSpreadRewards, { sender, positionIds: [9n, 10n] }),
    [],
  ],
  ['Claim the incentives of position 9', p.pack(pools.MsgCollectIncentives, { sender, positionIds: [9n] }), []],
])('“%s” needs no tick, and can do no worse than it says', (sentence, message, change) => {
  for (const content of readBothWays(message)) {
    expect(sentenceText(content.messages[0].sentence, chain)).toBe(sentence);
    expect(content.messages[0].risks).toEqual([]);
    expect(balanceEffect(content, sender)).toMatchObject({ change, unknowns: [{ mayLose: false }] });
  }
});

test.each<[string, string, p.Any]>([
  ['no-limit', 'It could take 2500 OSMO and give only 0.000001 ATOM.', sell(1n)],
  ['no-limit', 'It could take 2500 OSMO and give only 0.00005 ATOM.', sell(50n)],
  ['no-limit', 'give only 0.000001 ATOM.', buy(osmo(2500n).amount, { denom: 'uatom', amount: 1n })],
  ['no-limit', 'the whole balance of “uosmo” for 310 ATOM.', buy(MAX_AMOUNT)],
  ['no-limit', 'the whole balance of “uosmo” for 310 ATOM.', buy(2n ** 64n - 1n)],
  ['no-limit', 'the whole balance of each token in pool 1.', join([])],
  ['no-limit', 'the whole balance of each token in pool 1.', join([atom(1n), { denom: 'uosmo', amount: MAX_AMOUNT }])],
  ['invalid', 'needs a pool', sell(atom(310n).amount, swaps.MsgSwapExactAmountIn, [])],
  ['invalid', 'the same tokens', splitSell(toAtom.slice(0, 1))],
  ['invalid', 'more than zero', splitSell(toAtom, -1999n)],
  ['invalid', 'start below its end', position(-100n)],
])('a tick for %s says “%s”', (code, words, message) => {
  for (const { messages } of readBothWays(message)) {
    expect(messages[0].risks).toMatchObject([{ level: 'confirm', code }]);
    expect(sentenceText(messages[0].risks[0].sentence, chain)).toContain(words);
  }
});
