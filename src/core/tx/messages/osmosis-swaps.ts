import * as p from '../../proto/index.ts';
import { coin, say } from '../sentence.ts';
import { checkAccounts, checkCoin, demand } from './checks.ts';
import { type Entry, entry, receives, spends } from './entry.ts';
import { priceRisks } from './price-limit.ts';

const inPoolManager = (name: string): string => `osmosis.poolmanager.v1beta1.${name}`;

const HopIn = p.message(inPoolManager('SwapAmountInRoute'), {
  poolId: p.field(1, p.uint64),
  tokenOutDenom: p.field(2, p.string),
});
const HopOut = p.message(inPoolManager('SwapAmountOutRoute'), {
  poolId: p.field(1, p.uint64),
  tokenInDenom: p.field(2, p.string),
});
const SplitIn = p.message(inPoolManager('SwapAmountInSplitRoute'), {
  pools: p.repeated(1, HopIn),
  tokenInAmount: p.field(2, p.int),
});
const SplitOut = p.message(inPoolManager('SwapAmountOutSplitRoute'), {
  pools: p.repeated(1, HopOut),
  tokenOutAmount: p.field(2, p.int),
});

/** What every form of swap comes to. One side is exact, and the other is the worst that the chain will accept. */
interface Swap {
  sender: string;
  exact: 'in' | 'out';
  paid: p.Coin;
  got: p.Coin;
  /** Each with its share of the exact side, and the token that it gives for the other side. */
  routes: { pools: { poolId: bigint }[]; amount: bigint; denom: string }[];
}

type Route = Swap['routes'][number];

const routeIn = (pools: p.Infer<typeof HopIn>[], amount: bigint): Route => ({
  pools,
  amount,
  denom: pools.at(-1)?.tokenOutDenom ?? '',
});
const routeOut = (pools: p.Infer<typeof HopOut>[], amount: bigint): Route => ({
  pools,
  amount,
  denom: pools[0]?.tokenInDenom ?? '',
});

function swapOf(sender: string, exact: Swap['exact'], denom: string, routes: Route[], limit: bigint): Swap {
  const fixed = { denom, amount: routes.reduce((sum, { amount }) => sum + amount, 0n) };
  const bounded = { denom: routes[0]?.denom ?? '', amount: limit };
  return { sender, exact, routes, ...(exact === 'in' ? { paid: fixed, got: bounded } : { paid: bounded, got: fixed }) };
}

function swapMeaning<T>(aminoName: string, read: (message: T) => Swap): Entry<T>['meaning'] {
  return {
    title: 'Swap',
    aminoName: `osmosis/${aminoName}`,
    signers: (m) => [read(m).sender],
    check(m, chain) {
      const { sender, routes, paid, got } = read(m);
      checkAccounts({ sender }, chain);
      demand(routes.length > 0 && routes.every(({ pools }) => pools.length > 0), 'A swap needs a pool.');
      demand(new Set(routes.map(({ denom }) => denom)).size === 1, 'The routes of a swap must trade the same tokens.');
      for (const each of [paid, got, ...routes]) checkCoin(each);
    },
    sentence(m) {
      const { exact, paid, got } = read(m);
      return exact === 'in'
        ? say`Swap ${coin(paid)} for at least ${coin(got)}`
        : say`Swap at most ${coin(paid)} for ${coin(got)}`;
    },
    details: (m) =>
      read(m).routes.map(({ pools }) => ({
        label: pools.length === 1 ? 'Through pool' : 'Through pools',
        value: [pools.map(({ poolId }) => poolId).join(', then ')],
      })),
    changes(m) {
      const { sender, paid, got } = read(m);
      return [spends(sender, [paid]), receives(sender, [got])];
    },
    unknowns: (m) => [
      {
        reason: `This is the worst price that the swap allows. It may ${read(m).exact === 'in' ? 'give more' : 'cost less'}.`,
        mayLose: false,
      },
    ],
    risks: (m) => priceRisks(read(m).paid, read(m).got),
  };
}

/** The pool manager took these over from `gamm`, which still answers to them. */
const exactIn = (module: string) =>
  entry(
    `osmosis.${module}.v1beta1.MsgSwapExactAmountIn`,
    {
      sender: p.field(1, p.string),
      routes: p.repeated(2, HopIn),
      tokenIn: p.field(3, p.Coin),
      tokenOutMinAmount: p.field(4, p.int),
    },
    swapMeaning(`${module}/swap-exact-amount-in`, (m) =>
      swapOf(m.sender, 'in', m.tokenIn.denom, [routeIn(m.routes, m.tokenIn.amount)], m.tokenOutMinAmount),
    ),
  );

const exactOut = (module: string) =>
  entry(
    `osmosis.${module}.v1beta1.MsgSwapExactAmountOut`,
    {
      sender: p.field(1, p.string),
      routes: p.repeated(2, HopOut),
      tokenInMaxAmount: p.field(3, p.int),
      tokenOut: p.field(4, p.Coin),
    },
    swapMeaning(`${module}/swap-exact-amount-out`, (m) =>
      swapOf(m.sender, 'out', m.tokenOut.denom, [routeOut(m.routes, m.tokenOut.amount)], m.tokenInMaxAmount),
    ),
  );

export const MsgSwapExactAmountIn = exactIn('poolmanager');
export const MsgSwapExactAmountOut = exactOut('poolmanager');
export const GammMsgSwapExactAmountIn = exactIn('gamm');
export const GammMsgSwapExactAmountOut = exactOut('gamm');

export const MsgSplitRouteSwapExactAmountIn = entry(
  inPoolManager('MsgSplitRouteSwapExactAmountIn'),
  {
    sender: p.field(1, p.string),
    routes: p.repeated(2, SplitIn),
    tokenInDenom: p.field(3, p.string),
    tokenOutMinAmount: p.field(4, p.int),
  },
  swapMeaning('poolmanager/split-amount-in', (m) => {
    const routes = m.routes.map(({ pools, tokenInAmount }) => routeIn(pools, tokenInAmount));
    return swapOf(m.sender, 'in', m.tokenInDenom, routes, m.tokenOutMinAmount);
  }),
);

export const MsgSplitRouteSwapExactAmountOut = entry(
  inPoolManager('MsgSplitRouteSwapExactAmountOut'),
  {
    sender: p.field(1, p.string),
    routes: p.repeated(2, SplitOut),
    tokenOutDenom: p.field(3, p.string),
    tokenInMaxAmount: p.field(4, p.int),
  },
  swapMeaning('poolmanager/split-amount-out', (m) => {
    const routes = m.routes.map(({ pools, tokenOutAmount }) => routeOut(pools, tokenOutAmount));
    return swapOf(m.sender, 'out', m.tokenOutDenom, routes, m.tokenInMaxAmount);
  }),
);
