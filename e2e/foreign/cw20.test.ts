import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import { newAccount } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import { type RealChain, startProgram } from '../../devnet/programs/launch.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { type Cw20, newCw20, storeCode } from '../support/cw20.ts';
import { answer, attempt, begin, windowSaying } from '../support/dapp.ts';
import { walletWith } from '../support/wallet.ts';

let gaia: RealChain;
let codes: { cw20: string; burner: string };
let demo: Site;

beforeAll(async () => {
  gaia = await startProgram('gaia', { chainId: 'contracts-1' });
  codes = { cw20: await storeCode(gaia, 'cw20'), burner: await storeCode(gaia, 'burner') };
  demo = await serveFiles({ '/': '<!doctype html><title>A dApp</title>' });
});
afterAll(() => Promise.all([gaia?.stop(), demo?.close()]));

describe.each(BROWSERS)('%s', (name) => {
  const [friend, spender] = [newAccount('cosmos').address, newAccount('cosmos').address];
  let owner: Account;
  let token: Cw20;
  let falseAtom: Cw20;
  let browser: Browser;
  let page: Page;
  const look = (screen: string, on = page) => name === BROWSERS[0] && inspect(on, screen);

  async function lookUp(address: string) {
    await page.fill('Contract address', address);
    await page.click('button', 'Look up');
  }

  async function confirm(sentence: string | RegExp) {
    await page.waitForText(sentence);
    await page.click('button', 'Confirm');
    await page.waitForText('Proven to have succeeded');
  }

  beforeAll(async () => {
    owner = await gaia.fundedAccount();
    token = await newCw20(gaia, codes.cw20, 'TROVE', { [owner.address]: 250_000_000n });
    falseAtom = await newCw20(gaia, codes.cw20, 'ATOM', { [owner.address]: 9_000_000n });
    ({ browser, page } = await walletWith(name, { phrase: owner.mnemonic, chains: [{ facts: gaia }] }));
  });

  test('a token is added by its address, and its balance is proven on Home', async () => {
    await page.go('/tokens');
    await page.waitForText('No tokens added');
    await look('tokens-none');
    await page.click('button', 'Add token');
    await lookUp(friend);
    await page.waitForText('There is no contract at this address on Local ATOM.');
    await look('tokens-refused');
    await lookUp(` cw20:${token.address} `);
    await page.waitForText(/Symbol TROVE Name TROVE token Decimals 6 Admin Can replace its code.*Proven in block/);
    await look('tokens-found');
    await page.click('button', 'Add');
    await page.waitForText('Remove TROVE');
    await look('tokens-added');
    await page.go('/');
    expect(await page.waitForText(/TROVE 250\b/)).toMatch(/ATOM Proven/);
  });

  test('it is sent from the ordinary form, first a part and then all that is left', async () => {
    for (const [amount, sent, left] of [
      ['12.5', '12.5', 237_500_000n],
      ['Max', '237.5', 0n],
    ] as const) {
      await page.go('/');
      await page.click('button', /^(T )?TROVE \d/);
      await page.click('button', /^Send on/);
      await page.fill('Recipient', friend);
      if (amount === 'Max') await page.click('button', 'Max');
      else await page.fill('Amount', amount);
      await expect.poll(() => page.value('Amount'), { timeout: 20_000 }).toBe(sent);
      await page.click('button', 'Review');
      await page.waitForText('You pay');
      if (left) await look('tokens-review');
      await confirm(`Send ${sent} TROVE to`);
      expect(await token.balanceOf(owner.address)).toBe(left);
    }
    expect(await token.balanceOf(friend)).toBe(250_000_000n);
  });

  test('an allowance is listed under Permissions, and revoked', async () => {
    const given = () => token.query({ all_allowances: { owner: owner.address } });
    await token.execute(owner, { increase_allowance: { spender, amount: '40000000', expires: { at_height: 9000 } } });
    expect(await given()).toMatchObject({ allowances: [{ spender, allowance: '40000000' }] });
    await page.go('/grants');
    await page.waitForText(/Token allowances Proven.*can spend 40 TROVE ?, until block 9000/);
    await look('tokens-allowance');
    await page.click('button', 'Revoke allowance');
    await confirm(/Take 40 TROVE off the allowance of/);
    expect(await given()).toEqual({ allowances: [] });
    await page.go('/grants');
    await page.waitForText(/Token allowances Proven .{1,20} Nobody can spend/);
  });

  test('a site suggests a token that calls itself ATOM, which is listed apart from ATOM', async () => {
    const site = await browser.open(demo.url);
    const suggest = ([chainId, contract]: string[]) => sextant.suggestToken(chainId, contract);
    const refused = await begin(site, suggest, [gaia.chainId, friend]);
    await answer(browser, 'wants to connect', 'Connect');
    expect((await refused()).error).toContain('There is no contract at this address');

    const suggested = await begin(site, suggest, [gaia.chainId, falseAtom.address]);
    const window = await windowSaying(browser, 'It calls itself ATOM');
    await look('tokens-suggested', window);
    await window.click('button', 'Add token');
    expect(await suggested()).toEqual({});
    expect(await attempt(site, suggest, [gaia.chainId, falseAtom.address])).toEqual({});
    await site.close();
    await page.tab.focus();
    await page.go('/');
    await page.waitForText(`ATOM (CW20 ${falseAtom.address.slice(-6)}) 9`);
  });

  test('a contract that is migrated to another layout shows no proven zero, and cannot be added again', async () => {
    const { account: admin } = gaia.validator;
    // The lowest key is the one balance. `token_info` stays, so only the missing holder gives the change away.
    const migration = JSON.stringify({ payout: admin.address, delete: 1 });
    await gaia.tx(admin, ['wasm', 'migrate', falseAtom.address, codes.burner, migration]);
    const { models } = await gaia.query('wasm', 'contract-state', 'all', falseAtom.address);
    expect(models.map(({ key }) => Buffer.from(key, 'hex').toString())).toEqual(['contract_info', 'token_info']);

    await page.reload();
    await page.waitForText('A contract’s token is not counted on Local ATOM. Its balance cannot be proven.');
    await look('tokens-unprovable');
    await page.go(`/send?chainId=${gaia.chainId}&denom=cw20:${falseAtom.address}`);
    expect(await page.waitForText('Balance cannot be proven')).not.toContain('Available');
    await page.click('button', 'Max');
    await page.waitForText('The balance of this token cannot be proven, so enter an amount.');

    await page.go('/tokens');
    await page.click('button', /^Remove ATOM/);
    await page.waitForText('Token removed');
    await page.click('button', 'Add token');
    await lookUp(falseAtom.address);
    await page.waitForText('keeps its records in a way that Sextant does not know');
  });
});
