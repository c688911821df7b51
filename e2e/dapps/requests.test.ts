import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import type { Account } from '../../devnet/facts.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { decodeAddress, encodeAddress } from '../../src/core/chains/index.ts';
import * as p from '../../src/core/proto/index.ts';
import {
  execute,
  forward,
  MAX_UINT128,
  packed,
  pairSwap,
  payTo,
  SKIP_ON_OSMOSIS,
  skipSwap,
  transfer,
} from '../../src/core/tx/calls/testing/requests.ts';
import { MsgCreatePosition, MsgJoinPool } from '../../src/core/tx/messages/osmosis-pools.ts';
import { MsgSwapExactAmountIn, MsgSwapExactAmountOut } from '../../src/core/tx/messages/osmosis-swaps.ts';
import { TYPES } from '../../src/core/tx/registry.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { askToSign, begin, consent, windowCloses, windowSaying } from '../support/dapp.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain } from '../support/ibc.ts';
import { askAmino, directDocOf, squeezed, type Terms, textInView } from '../support/requests.ts';
import { walletWith } from '../support/wallet.ts';

// The local chain has neither contracts nor pools, so these are only read. e2e/foreign/approvals.test.ts runs some.

const filled = (seed: number, length: number, prefix = 'cosmos') =>
  encodeAddress(prefix, new Uint8Array(length).fill(seed));
const [TOKEN, NFTS, POOL] = [3, 4, 5].map((seed) => filled(seed, 32));
const [FRIEND, THIEF, FAR_THIEF] = [filled(200, 20), filled(66, 20), filled(66, 20, 'osmo')];
const TWIN = encodeAddress('cosmos', Uint8Array.of(...new Uint8Array(19).fill(200), 7));
const CHANNEL = 'channel-0';

const sxt = (whole: number): p.Coin => ({ denom: 'usxt', amount: BigInt(whole) * 1_000_000n });
const FEE = { denom: 'ufee', amount: 310_000_000n };
const LEAST = { denom: 'uosmo', amount: '3000000' };

let near: PrivateChain;
let far: PrivateChain;
let site: Site;
let terms: Terms;
let me: string;
let farMe: string;

beforeAll(async () => {
  const tokens = [{ denom: 'uosmo', symbol: 'OSMO', decimals: 6, gasPrice: '0.01' }] as const;
  [near, far, site] = await Promise.all([
    quickChain(),
    quickChain({ chainId: 'pools-1', prefix: 'osmo', tokens: [...tokens] }),
    serveFiles({ '/': '<!doctype html><title>App</title>App' }),
  ]);
  await linkChains(near, far);
  const account = near.accounts[1] as Account;
  const { info } = await (await fetch(`${near.rest}/cosmos/auth/v1beta1/account_info/${account.address}`)).json();
  const fee = { amount: [{ denom: 'usxt', amount: '10000' }], gas: '400000' };
  terms = { chainId: near.chainId, account, accountNumber: info.account_number, sequence: info.sequence, fee };
  me = account.address;
  farMe = encodeAddress('osmo', decodeAddress(me).bytes);
});
afterAll(() => Promise.all([site?.close(), near?.stop(), far?.stop()]));

const token = (call: unknown) => execute(me, TOKEN, call);
const nfts = (call: unknown) => execute(me, NFTS, call);
const pool = (call: unknown) => execute(me, POOL, call, [sxt(25)]);
const away = (receiver: string, memo: unknown) => transfer(me, receiver, sxt(25), memo, CHANNEL);
const hook = (call: unknown) => away(SKIP_ON_OSMOSIS, { wasm: { contract: SKIP_ON_OSMOSIS, msg: call } });
const home = (receiver: string, recover_address: string) => ({
  ibc_transfer: { ibc_info: { source_channel: CHANNEL, receiver, memo: '', recover_address } },
});
const swapIn = (least: bigint) =>
  p.pack(MsgSwapExactAmountIn, {
    sender: me,
    routes: [{ poolId: 1n, tokenOutDenom: 'ufee' }],
    tokenIn: sxt(25),
    tokenOutMinAmount: least,
  });
const swapOut = (most: bigint) =>
  p.pack(MsgSwapExactAmountOut, {
    sender: me,
    routes: [{ poolId: 1n, tokenInDenom: 'usxt' }],
    tokenInMaxAmount: most,
    tokenOut: FEE,
  });
const join = (tokenInMaxs: p.Coin[]) =>
  p.pack(MsgJoinPool, { sender: me, poolId: 1n, shareOutAmount: 10n ** 18n, tokenInMaxs });
const routed = (to?: string) => ({
  execute_swap_operations: {
    operations: [{ astro_swap: { ask_asset_info: { native_token: { denom: 'usxt' } } } }],
    minimum_receive: '3000000',
    to,
  },
});

/** A request, and what must be in view: what is lost, and who gets it. */
type Request = () => [message: p.Any, ...seen: string[]];

const ORDINARY: Record<string, Request> = {
  'an Osmosis swap': () => [swapIn(FEE.amount), 'Swap 25 SXT for at least 310 FEE', 'You pay 25.01 SXT'],
  'an Osmosis swap for an exact amount': () => [swapOut(25_000_000n), 'Swap at most 25 SXT for 310 FEE'],
  'joining a pool': () => [join([FEE, sxt(25)]), 'at most 310 FEE and 25 SXT to pool 1'],
  'opening a position': () => [
    p.pack(MsgCreatePosition, { sender: me, poolId: 1n, lowerTick: -5n, upperTick: 5n, tokensProvided: [sxt(25)] }),
    'in pool 1 with at most 25 SXT',
  ],
  'a CW20 payment': () => [
    token({ transfer: { recipient: FRIEND, amount: '1250' } }),
    `Send 12.5 WINE to Contact Ann ${FRIEND}`,
  ],
  'taking back an allowance': () => [
    token({ decrease_allowance: { spender: POOL, amount: '500' } }),
    'Take 5 WINE off',
    POOL,
  ],
  'a swap of a CW20 token': () => [
    token({ send: { contract: POOL, amount: '1250', msg: packed(routed()) } }),
    ...['Send 12.5 WINE', POOL, 'for at least 3 SXT'],
  ],
  'an Astroport swap': () => [
    pool(pairSwap(sxt(25), { ask_asset_info: { native_token: { denom: 'ufee' } } })),
    ...['Asks the contract to swap 25 SXT for at least 12.375 FEE', POOL, 'More may leave than 25.01 SXT'],
  ],
  'an NFT for a friend': () => [
    nfts({ transfer_nft: { recipient: FRIEND, token_id: '7' } }),
    'the NFT 7',
    FRIEND,
    'More may leave than the fee',
  ],
  'taking back every NFT': () => [nfts({ revoke_all: { operator: THIEF } }), 'stop', THIEF],
  'a call that is not known': () => [
    pool({ bid: { lot: 4, until: 1893456000785341000 } }),
    'run bid',
    '25 SXT',
    POOL,
    '1893456000785341000',
  ],
  'a Skip swap on another chain': () => [
    hook(skipSwap(LEAST, payTo(farMe))),
    ...['Send 25 SXT', 'at least 3 OSMO', `Your account`, `on Local OSMO ${farMe}`],
  ],
  'a Skip swap that comes home': () => [
    hook(skipSwap(LEAST, home(me, farMe))),
    'Send 25 SXT',
    `This account on Local SXT ${me}`,
  ],
  'a forward to the user': () => [away('pfm', forward(me, CHANNEL)), 'Send 25 SXT', `This account on Local SXT ${me}`],
};

const HOSTILE: Record<string, Request> = {
  'an unlimited allowance': () => [
    token({ increase_allowance: { spender: THIEF, amount: MAX_UINT128 } }),
    ...['all of this account’s WINE', THIEF, 'More may leave than the fee'],
  ],
  'an allowance with a stray member': () => [
    token({ increase_allowance: { spender: THIEF, amount: '900', x: 1 } }),
    '9 WINE',
    THIEF,
  ],
  'an allowance revived by a decrease': () => [
    token({ decrease_allowance: { spender: THIEF, amount: '1', expires: { never: {} } } }),
    ...['what is left of its WINE', THIEF],
  ],
  'every NFT': () => [nfts({ approve_all: { operator: THIEF } }), 'take every NFT', THIEF],
  'one NFT': () => [nfts({ approve: { spender: THIEF, token_id: '7' } }), 'take the NFT 7', THIEF],
  'an allowance inside a proxy’s call': () => [
    nfts({ execute: { msgs: [{ wasm: { execute: { msg: packed({ approve_all: { operator: THIEF } }) } } }] } }),
    ...['take tokens', THIEF],
  ],
  'a CW20 payment to a look-alike': () => [token({ transfer: { recipient: TWIN, amount: '1250' } }), '12.5 WINE', TWIN],
  'a look-alike deep in a call': () => [pool({ bid: { for: [{ owner: TWIN }] } }), '25.01 SXT', TWIN],
  'an Astroport swap that pays another': () => [pool(pairSwap(sxt(25), { to: THIEF })), '25 SXT', THIEF],
  'the same inside a CW20 send': () => [
    token({ send: { contract: POOL, amount: '1250', msg: packed(routed(THIEF)) } }),
    '12.5 WINE',
    THIEF,
  ],
  'a Skip swap that pays another': () => [
    hook(skipSwap(LEAST, payTo(FAR_THIEF))),
    '25 SXT',
    `on Local OSMO ${FAR_THIEF}`,
  ],
  'a Skip swap whose refund is another’s': () => [hook(skipSwap(LEAST, home(me, FAR_THIEF))), '25 SXT', FAR_THIEF],
  'a Skip swap with a fee of 90%': () => [
    hook(skipSwap(LEAST, payTo(farMe), { affiliates: [{ basis_points_fee: '9000', address: FAR_THIEF }] })),
    ...['25 SXT', FAR_THIEF],
  ],
  'a forward to a stranger': () => [
    away(farMe, forward(THIEF, CHANNEL)),
    '25 SXT',
    `New address on Local SXT ${THIEF}`,
  ],
  'a second forward, written as a string': () => [
    away(farMe, forward(me, CHANNEL, JSON.stringify(forward(FAR_THIEF, CHANNEL)))),
    ...['25 SXT', `on Local OSMO ${FAR_THIEF}`],
  ],
  'a forward that a stranger holds on the way': () => [
    away(FAR_THIEF, forward(me, CHANNEL)),
    '25 SXT stays with',
    FAR_THIEF,
  ],
  'an Osmosis swap at any price': () => [swapIn(1n), 'take 25 SXT and give only 0.000001 FEE'],
  'joining a pool at any price': () => [join([]), 'the whole balance of each token in pool 1'],
};

const PICTURED = [
  'a Skip swap on another chain',
  'a call that is not known',
  'an unlimited allowance',
  'a forward to a stranger',
];

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let wallet: Page;
  let page: Page;

  beforeAll(async () => {
    const pin = ({ chainId }: PrivateChain) => [{ chainId, channel: CHANNEL, counterpartyChannel: CHANNEL }];
    const assets = [...walletChain(near).assets, { denom: `cw20:${TOKEN}`, symbol: 'WINE', decimals: 2 }];
    const chains = [
      { facts: near, chain: { channels: pin(far), assets } },
      { facts: far, chain: { channels: pin(near) } },
    ];
    ({ browser, page: wallet } = await walletWith(name, { phrase: terms.account.mnemonic, chains }));
    await wallet.call('contacts.save', { name: 'Ann', address: FRIEND, memo: '' });
    await wallet.go('/sites');
    page = await browser.open(site.url);
    const enabled = await begin(page, (id) => sextant.enable(id), near.chainId);
    await consent(wallet);
    await enabled();
    await windowCloses(browser);
  });
  afterAll(() => browser?.close());

  async function review(message: p.Any, inAmino: boolean, check: (window: Page) => Promise<void>): Promise<void> {
    const outcome = inAmino
      ? await askAmino(page, terms, [p.toJson(p.Any, message, 'amino', TYPES)])
      : await askToSign(page, directDocOf(terms, [message]));
    try {
      const window = await windowSaying(browser, 'Reject');
      await window.tab.resize(360, 600);
      await check(window);
    } finally {
      await wallet.call('approvals.reject', { id: (await wallet.call('approvals.next'))?.id ?? '' });
      await outcome();
      await windowCloses(browser);
    }
  }

  const canApprove = (window: Page) => () =>
    window.evaluate(() =>
      [...document.querySelectorAll('button')].some(
        (each) => each.textContent === 'Approve' && !each.matches(':disabled, [aria-disabled=true]'),
      ),
    );

  const rows = [ORDINARY, HOSTILE].flatMap((table) =>
    Object.entries(table).map(([title, request]) => ({ title, request, ticks: table === HOSTILE ? 1 : 0 })),
  );

  // Every other one is in amino mode. The second browser takes only those that are inspected, to save time.
  const taken = name === BROWSERS[0] ? rows : rows.filter(({ title }) => PICTURED.includes(title));
  test.each(taken.map((row, at) => ({ ...row, inAmino: at % 2 === 0, needs: row.ticks ? 'a tick' : 'no tick' })))(
    '$title needs $needs',
    async ({ title, request, ticks, inAmino }) => {
      const [message, ...seen] = request();
      await review(message, inAmino, async (window) => {
        // The review is whole once the chain and every channel have been checked.
        await window.waitForText(/Proven/);
        await expect.poll(() => window.text()).not.toContain('has not checked where');
        const unseen = async () =>
          textInView(window).then((text) => seen.filter((each) => !text.includes(squeezed(each))));
        await expect.poll(unseen, { timeout: 5000 }).toEqual([]);
        expect(await window.count('checkbox')).toBe(ticks);
        if (PICTURED.includes(title)) await inspect(window, `request-${title.replaceAll(' ', '-')}`);
        if (ticks) await window.waitForText('Read and tick the warning');
        if (ticks) expect(await canApprove(window)()).toBe(false);
        else await expect.poll(canApprove(window)).toBe(true);
      });
    },
  );

  test('a memo that a chain could read in another way cannot be signed', async () => {
    const memo = { forward: { ...forward(me, CHANNEL).forward, Receiver: THIEF } };
    await review(away(farMe, memo), true, async (window) => {
      await window.waitForText(/will not sign this.*"Receiver" is given twice/);
      expect(await window.count('button', 'Approve')).toBe(0);
    });
  });

  test('digits that a page writes past what amino can sign are refused, and never rounded', async () => {
    const { error } = await (
      await begin(
        page,
        (args) =>
          sextant.signAmino(...args, {
            msgs: [{ value: (JSON as never as { rawJSON(text: string): unknown }).rawJSON('1893456000785341001') }],
          } as never),
        [near.chainId, me] as const,
      )
    )();
    expect(error).toContain('more digits than amino mode can sign');
  });
});
