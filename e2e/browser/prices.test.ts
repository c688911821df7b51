import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Account, Token } from '../../devnet/facts.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { localPrices, setPrices } from '../../devnet/prices.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { devnet, type PrivateChain } from '../support/devnet.ts';
import { quickChain } from '../support/ibc.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

// The tokens are on the shared chain. The prices are on another, which is switched off, as Band and dYdX may be.

const token = (denom: string, symbol: string): Token => ({ denom, symbol, decimals: 6 });
/** The shared chain's SILVER, under a name that the source has a price for. */
const FALSE_ATOM = token('factory/local/usilver', 'ATOM');

let source: PrivateChain;
let account: Account;

beforeAll(async () => {
  [source, account] = await Promise.all([
    quickChain({ chainId: 'oracle-1', tokens: [{ ...token('uorc', 'ORC'), gasPrice: '0.01' }] }),
    devnet.fundedAccount({
      usxt: 1_000_500_000n,
      ufee: 40_000_000n,
      agold: 3n * 10n ** 18n,
      [FALSE_ATOM.denom]: 7_000_000n,
    }),
  ]);
});
afterAll(() => source?.stop());

describe.each(BROWSERS)('%s', (name) => {
  let page: Page;
  let node: Liar;
  const isFirst = name === BROWSERS[0];
  const look = (screen: string) => isFirst && inspect(page, screen);
  afterAll(() => node?.stop());

  async function refresh() {
    await page.click('button', /^(Priced|No token has)/);
    await page.click('button', 'Refresh');
    await page.click('button', 'Back');
  }

  beforeAll(async () => {
    [node] = await Promise.all([startLiar(source), setPrices(source, { FEE: '0.25', GOLD: '1999.999', ATOM: '4' })]);
    const real = devnet.tokens.filter(({ denom }) => denom !== FALSE_ATOM.denom);
    const assets = [...real, FALSE_ATOM].map(({ denom, symbol, decimals }) => ({ denom, symbol, decimals }));
    const chains = [{ facts: devnet, chain: { assets } }, { facts: { ...source, nodes: [node.url] } }];
    const wallet = await walletWith(name, { phrase: account.mnemonic, chains });
    page = wallet.page;
    await page.call('chains.switch', { chainId: source.chainId, enabled: false });
    const trueAtom = { chainId: source.chainId, tokens: [token('uatom', 'ATOM')] as [Token] };
    await page.call('prices.setLocal', localPrices([trueAtom, { chainId: devnet.chainId, tokens: real as [Token] }]));
    await wallet.browser.stopBackground();
    node.requests.length = 0;
    await page.reload();
  });

  test('no price chain is contacted until the user agrees, and then the net worth is the sum of what has a price', async () => {
    expect(await page.waitForText('1000.5 SXT Proven')).not.toContain('$');
    await page.click('button', 'Show net worth');
    await page.waitForText(/Sextant will contact the nodes of (L )?Local ORC/);
    await look('prices-consent');
    expect(node.requests).toEqual([]);

    await page.click('button', 'Turn on prices');
    // 3 × 1999.999 + 1000.5 × 2.5 + 40 × 0.25. The token that only calls itself ATOM would add 28.
    await page.waitForText(/\$8511\.24 Proven.*Priced .*, without 1 token/);
    await page.waitForText(/GOLD 3 \$5999\.99.*SXT 1000\.5 \$2501\.25.*FEE 40 \$10\.00.*ATOM 7 No price/);
    await look('prices-home');
    await page.click('button', /ATOM/);
    await page.waitForText('Not counted in your net worth Sextant has no price for this token');
    await page.click('button', 'Back');
    await page.click('button', /GOLD/);
    await page.waitForText(/Worth \$5999\.99 ?, at \$1999\.999 each From Band .*, and dYdX agrees/);
    await look('prices-token');
    await page.click('button', 'Back');
    const stores = node.requests.flat().flatMap(({ params }) => /^\/store\/(\w+)/.exec(params?.path)?.[1] ?? []);
    expect(stores).toContain('feeds');
    expect(stores.filter((store) => ['bank', 'acc'].includes(store))).toEqual([]);
  });

  test('a stale price and sources that disagree are left out with the reason, and dYdX stands in where it has moved', async () => {
    await setPrices(source, {
      FEE: { band: '0.25', age: 700 },
      GOLD: { band: '2000', dydx: '2200' },
      ATOM: { dydx: '4.1' },
    });
    await refresh();
    await page.waitForText(/\$2501\.25 Proven.*without 3 tokens/);
    await page.waitForText(/FEE 40 Price too old.*GOLD 3 Sources disagree/);
    await page.click('button', /^Priced/);
    await page.waitForText(/ATOM \$4\.10 From dYdX alone/);
    await page.waitForText('FEE is not counted Its last price is from 11 minutes ago, which is too old.');
    await page.waitForText('GOLD is not counted The sources disagree: Band has $2000.00, and dYdX $2200.00.');
    await look('prices-sources');
    await page.click('button', 'Back');
  });

  test('a node that alters a price is banned, and its price is never shown', async () => {
    await node.behave('false-price');
    await refresh();
    await expect
      .poll(async () => (await page.call('nodes.list', { chainId: source.chainId }))[0], { timeout: 20_000 })
      .toMatchObject({ state: 'banned', problem: { code: 'proof-wrong-root' } });
    await page.click('button', /^Priced/);
    await page.click('button', 'Refresh');
    expect(await page.waitForText('These figures could not be updated')).toContain('SXT $2.50');
    await look('prices-lie');

    await page.click('button', 'Turn off prices');
    expect(await page.waitForText('1000.5 SXT Proven')).not.toContain('$');
  });
});
