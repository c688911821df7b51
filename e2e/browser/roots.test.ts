import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import type { Account } from '../../devnet/facts.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { askToSign, begin, consent, directDoc, paymentOf, windowCloses, windowSaying } from '../support/dapp.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const { chainId } = devnet;
const INVENTED = /765\s000/;
const INVENTED_AND_MARKED = /765\s000 SXT Too few sources/;
/** So that the liar is always the first to answer. */
const HONEST_LATENCY_MS = 300;

let account: Account;
let liar: Liar;
let honest: Liar[];
let site: Site;

beforeAll(async () => {
  account = await devnet.fundedAccount({ usxt: 765_000_000n });
  [liar, ...honest] = await Promise.all(Array.from({ length: 4 }, () => startLiar(devnet)));
  for (const node of honest) node.latencyMs = HONEST_LATENCY_MS;
  await liar.behave('invented-chain', { victim: account.address });
  site = await serveFiles({ '/': '<!doctype html><title>App</title>App' });
});
afterAll(() => Promise.all([site?.close(), liar?.stop(), ...honest.map((node) => node.stop())]));

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    ({ browser, page } = await walletWith(name, { phrase: account.mnemonic, chains: [] }));
  });
  afterEach(async () => {
    await page.go('/');
    await page.call('chains.remove', { chainId });
    await Promise.all(honest.map((node) => node.behave('honest')));
  });
  afterAll(() => browser?.close());

  const status = () => page.call('trust.status', { chainId });
  const look = (at: Page, screen: string) => name === BROWSERS[0] && inspect(at, screen);

  /** Adds the chain with no root, and gives a way to read all that the screen has said since. */
  async function firstContact(...listed: Liar[]) {
    await page.evaluate(() => {
      const said = new Set<string>();
      const changes = { subtree: true, childList: true, characterData: true };
      new MutationObserver(() => said.add(document.body.textContent)).observe(document.body, changes);
      Object.assign(window, { said });
    });
    // Untried nodes are drawn by weight, and the first is to be asked first.
    const nodes = listed.map(({ url }, at) => ({ url, operator: `Operator ${at + 1}`, weight: at === 0 ? 100 : 1 }));
    await page.call('chains.add', { chain: walletChain(devnet, { nodes }) });
    return () => page.evaluate(() => [...Reflect.get(window, 'said')].join('\n'));
  }

  test('a chain that one of four operators invents never reaches the screen', async () => {
    // It invents its blocks when first asked, and must not lose its turn by that.
    await fetch(`${liar.url}/commit`);
    liar.requests.length = 0;
    const said = await firstContact(liar, ...honest);
    await page.waitForText(/765 SXT Proven/);
    expect(liar.requests.length).toBeGreaterThan(0);
    expect((await status()).root).toMatchObject({
      kind: 'agreed',
      operators: expect.not.arrayContaining(['Operator 1']),
    });
    expect(await said()).toContain('765 SXT');
    expect(await said()).not.toMatch(INVENTED);
  });

  test('with the honest operators down, the one that is left is taken only with consent, and marked', async () => {
    await Promise.all(honest.map((node) => node.behave('dead')));
    const said = await firstContact(liar, ...honest);
    await page.waitForText(/Balance unknown.*See what to do/);
    await look(page, 'home-needs-consent');
    await page.click('button', 'See what to do');
    await page.waitForText('Too few nodes agree');
    await page.click('button', 'Try again');
    await page.waitForText('Nothing was changed');
    await look(page, 'trust-too-few');
    expect((await status()).state).toBe('unset');
    expect(await said()).not.toMatch(INVENTED);

    await page.click('button', 'Use the few');
    expect(await page.isEnabled('button', 'Go on')).toBe(false);
    await page.click('checkbox', /I understand/);
    await look(page, 'trust-too-few-consent');
    await page.click('button', 'Go on');
    await page.waitForText('The word of too few nodes');
    await page.go('/');
    await page.waitForText(INVENTED_AND_MARKED);
    expect(await said()).not.toContain('Proven');
  });

  test('a sole node’s figure is marked everywhere, and goes once another node disputes it', async () => {
    const said = await firstContact(liar);
    await page.waitForText(INVENTED_AND_MARKED);
    expect(await page.evaluate(() => document.querySelectorAll('.lucide-shield-check').length)).toBe(0);
    await look(page, 'home-few');
    await page.click('button', /^Too few sources/);
    await page.waitForText('For a better starting point');
    await look(page, 'home-few-proof');
    await page.press('Escape');

    const app = await browser.open(site.url);
    const connecting = await begin(app, (id) => sextant.enable(id), chainId);
    await consent(page);
    await connecting();
    await windowCloses(browser);
    const read = (id: string) =>
      sextant.rpc(id).execute({ id: 1, method: 'abci_query', params: { path: '/cosmos.bank.v1beta1.Query/Params' } });
    expect((await app.evaluate(read, chainId)).result.response).toMatchObject({ code: 0, info: 'too-few-sources' });
    const outcome = await askToSign(app, directDoc(devnet, account, [paymentOf(account, devnet.faucet.address, '1')]));
    const approval = await windowSaying(browser, /Too few sources.*Now 765\s000/);
    expect(await approval.text()).not.toContain('Proven');
    await look(approval, 'approval-few');

    await page.call('nodes.add', { chainId, url: honest[0].url });
    await page.tab.focus();
    const notice = await page.waitForText(/Balance unknown.*See what to do/);
    for (const { url } of [liar, honest[0]]) expect(notice).not.toContain(new URL(url).host);
    expect(await approval.waitForText('Balance not known')).not.toMatch(INVENTED);
    await approval.click('button', 'Reject');
    await outcome();
    await app.close();
    await look(page, 'home-disputed');
    expect(await said()).not.toContain('Proven');

    await browser.stopBackground();
    await page.reload();
    expect(await page.waitForText('See what to do')).not.toMatch(INVENTED);
    expect((await page.call('balances.view', { chainId, address: account.address })).last).toBeUndefined();
    expect((await page.call('nodes.list', { chainId })).map(({ state }) => state)).not.toContain('banned');
    await page.click('button', 'See what to do');
    const [one, other] = [liar, honest[0]].map(({ url }) => new URL(url).host);
    await page.waitForText(`One history ${one} Another history ${other}`);
    await look(page, 'trust-disputed');

    await page.click('button', 'Ask the nodes');
    await page.click('checkbox', /I understand/);
    await page.click('button', 'Renew');
    await page.waitForText('Nothing was changed');
    expect((await status()).state).toBe('disputed');
    await page.call('nodes.remove', { chainId, url: liar.url });
    await page.click('button', 'Renew');
    await page.waitForText('The word of too few nodes');
    await page.go('/');
    await page.waitForText(/765 SXT Too few sources/);
  });
});
