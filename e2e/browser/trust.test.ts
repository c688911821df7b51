import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { type BehaviourName, type Liar, startLiar } from '../../devnet/liar/index.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { toHex } from '../../src/core/bytes.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const chainId = 'trust-1';
const COINS = { agold: 21n * 10n ** 18n, ufee: 43_000_000n, usxt: 765_000_000n };
/** Which of the two it is depends on the account's neighbours in the store. */
const FALSE_PROOF = /does not match what the chain’s validators signed|pieces that do not belong together/;
const TRUE_FIGURES = /765\s*SXT.*FEE\s*43.*GOLD\s*21/s;

// A fork's evidence reaches the chain, and a lapse needs a short unbonding time, so neither is tried on the shared one.
let chain: PrivateChain;
let shortLived: PrivateChain;
let account: Account;

beforeAll(async () => {
  [chain, shortLived] = await Promise.all([
    privateDevnet({ chainId, validators: 1 }),
    privateDevnet({ chainId: 'brief-1', validators: 1, unbondingSeconds: 9 }),
  ]);
  account = await chain.fundedAccount(COINS);
});
afterAll(() => Promise.all([chain?.stop(), shortLived?.stop()]));

describe.each(BROWSERS)('%s', (name) => {
  let liar: Liar;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    liar = await startLiar(chain, 'false-balance');
    const nodes = [{ url: liar.url, operator: 'Liar', weight: 1 }];
    ({ browser, page } = await walletWith(name, {
      phrase: account.mnemonic,
      chains: [{ facts: chain, chain: { nodes } }],
    }));
  });
  afterAll(async () => {
    await browser?.close();
    await liar?.stop();
  });

  const status = (id = chainId) => page.call('trust.status', { chainId: id });

  /** Leaves home and lets its last reading end, so that nothing is read while the node changes its ways. */
  async function switchTo(behaviour: BehaviourName) {
    await page.go('/settings');
    await page.waitForText('Starting points');
    const { id } = await page.call('keyring.account', { chainId });
    await page.call('portfolio.chain', { chainId, accountIds: [id], fresh: { openedAt: Date.now() } });
    await liar.behave(behaviour);
    await page.call('nodes.pardon', { chainId, url: liar.url });
  }

  async function revisitHome(behaviour: BehaviourName) {
    await switchTo(behaviour);
    await page.go('/');
  }

  async function pinNewestBlock() {
    const height = await chain.height();
    const { block_id } = await chain.rpc<{ block_id: { hash: string } }>('block', { height: `${height}` });
    await page.fill('Block height', ` #${height} `);
    await page.paste('Block hash', `0x${block_id.hash.toLowerCase()}\n`);
    await page.click('button', 'Pin');
    await page.waitForText(`Block ${height} ·`);
    return height;
  }

  test('a first reading that is false shows no figure, and names the node', async () => {
    const text = await page.waitForText(liar.url);
    expect(text).toMatch(FALSE_PROOF);
    expect(text).toContain('Balance unknown');
    expect(text).not.toMatch(/765\D*(000|SXT)/);
    await inspect(page, 'trust-lie');
  });

  test.each([
    ['false-balance', FALSE_PROOF],
    ['hidden-middle', 'leaves out an entry'],
    ['forged-header', 'not the one the validators voted for'],
  ] as const)('%s names the node, and never puts a false figure on the screen', async (lie, words) => {
    await revisitHome('honest');
    await page.waitForText(TRUE_FIGURES);
    await page.evaluate(() => {
      const shown = new Set<string>();
      const amounts = () => [...document.querySelectorAll('.amount')].map(({ textContent }) => textContent).join();
      new MutationObserver(() => shown.add(amounts())).observe(document.body, {
        subtree: true,
        childList: true,
        characterData: true,
      });
      Object.assign(window, { shown });
    });

    await revisitHome(lie);
    expect(await page.waitForText(words)).toContain(liar.url);
    const shown = await page.evaluate(() => [...Reflect.get(window, 'shown')].filter(Boolean));
    expect(shown).toEqual(['765 SXT,765,43,21']);
  });

  test('the alarm keeps trust alive with headers only', async () => {
    await switchTo('honest');
    await browser.stopBackground();
    const before = (await status()).tip?.height as bigint;
    await chain.waitForHeight(before + 1n);
    liar.requests.length = 0;

    const period = () => page.evaluate(async () => (await chrome.alarms.get('keep-trust'))?.periodInMinutes);
    await expect.poll(period).toBe(240);
    await page.evaluate(() => chrome.alarms.create('keep-trust', { when: Date.now() + 100, periodInMinutes: 240 }));
    await expect.poll(async () => (await status()).tip?.height).toBeGreaterThan(before);
    expect(new Set(liar.requests.flat().map(({ method }) => method))).toEqual(new Set(['commit']));
  });

  // The screens below are the same in both browsers, and wait for many blocks.
  if (name !== BROWSERS[0]) return;

  test('a root is pinned by genesis file, and then by height and hash', async () => {
    await page.click('button', /Starting points/);
    await page.waitForText('Pinned by you');
    await inspect(page, 'trust-list');
    await page.click('button', /Pinned by you/);
    await page.click('button', 'Pin a block');
    await page.click('radio', 'Genesis file');
    const { genesis } = await chain.rpc<{ genesis: object }>('genesis');
    const text = JSON.stringify(genesis, null, 2);
    await page.upload('Choose a file', { name: 'genesis.json', content: text.slice(0, 500) });
    await page.waitForText('cut off');
    await page.upload('Choose a file', { name: 'genesis.json', content: Buffer.from(`\uFEFF${text}`, 'utf16le') });
    await page.waitForText(chainId);
    await inspect(page, 'trust-genesis');
    await page.click('button', 'Pin');
    await page.waitForText('Pinned by genesis file');

    await page.click('button', 'Pin a block');
    await page.fill('Block height', '2');
    await page.fill('Block hash', 'AB'.repeat(32));
    await page.click('button', 'Pin');
    await page.waitForText('has another hash');
    await inspect(page, 'trust-pin');
    expect((await status()).root?.genesis).toBe(true);
    const height = await pinNewestBlock();
    expect((await status()).root).toMatchObject({ kind: 'pinned', genesis: false, height });
    await inspect(page, 'trust-root');
  });

  test('blocks from the future lead to the clock, and blocks of a new chain ID to adding it', async () => {
    await revisitHome('future-time');
    await page.click('button', 'See what to do');
    await page.waitForText(/clock seems 5\d minutes slow/);
    await inspect(page, 'trust-clock');

    await revisitHome('other-chain');
    await page.waitForText('trust-10');
    await page.click('button', 'See what to do');
    await page.waitForText('This chain may have a new ID');
    await inspect(page, 'trust-chain-id');
    await page.click('button', 'Add the new ID');
    await expect.poll(() => page.value('Chain ID')).toBe('trust-10');
    expect((await page.call('nodes.list', { chainId }))[0].state).not.toBe('banned');
  });

  test('a fork stops the chain across a restart, shows both headers, and ends with a pin', async () => {
    await revisitHome('honest');
    await page.waitForText(TRUE_FIGURES);
    await page.go('/settings');
    await page.call('nodes.add', { chainId, url: chain.nodes[0] });
    await revisitHome('amnesia-fork');
    await page.waitForText('two conflicting blocks');
    await page.waitForText('Balance unknown');

    await browser.stopBackground();
    await page.call('nodes.remove', { chainId, url: liar.url });
    await page.reload();
    await page.click('button', 'See what to do');
    const text = (await page.waitForText('The other version')).replace(/\s/g, '');
    const sides = (await status()).halt?.sides ?? [];
    expect(new Set(sides.map(({ header }) => toHex(header.hash))).size).toBe(2);
    for (const { node, header } of sides)
      expect(text).toMatch(new RegExp(`${new URL(node).host}.*${toHex(header.hash)}`));
    await inspect(page, 'trust-halted');

    await page.click('button', 'Pin a block');
    await pinNewestBlock();
    await page.go('/');
    await page.waitForText(TRUE_FIGURES);
  });

  test('a checkpoint that the nodes contradict leads to its explanation', async () => {
    await page.call('chains.remove', { chainId });
    await page.call('chains.add', { chain: walletChain(chain), checkpoint: { height: 2n, hash: new Uint8Array(32) } });
    await page.click('button', 'See what to do');
    await page.waitForText('No agreed starting point');
    await inspect(page, 'trust-mismatch');
  });

  test('a lapsed root is renewed only with consent', async () => {
    const brief = { chainId: shortLived.chainId };
    await page.go('/');
    await page.call('chains.remove', { chainId });
    await page.call('chains.add', { chain: walletChain(shortLived, { name: 'Brief' }) });
    await expect.poll(async () => (await status(brief.chainId)).trustingPeriod).toBe(6_000_000_000n);
    await page.go(`/trust?chainId=${brief.chainId}`);
    await page.waitForText('The word of too few nodes');
    await inspect(page, 'trust-few');
    await expect.poll(async () => (await status(brief.chainId)).state).toBe('lapsed');
    const lapsed = (await status(brief.chainId)).root?.height as bigint;

    await page.go('/');
    await page.click('button', 'See what to do');
    await page.waitForText('Brief needs a new starting point');
    await inspect(page, 'trust-lapsed');
    await expect(page.call('trust.renew', brief as never)).rejects.toMatchObject({ code: 'bad-request' });
    await page.click('button', 'Ask the nodes');
    expect(await page.isEnabled('button', 'Renew')).toBe(false);
    await page.click('checkbox', /I understand/);
    await inspect(page, 'trust-consent');
    // With two more operators listed, who do not answer, that consent is not enough.
    await liar.behave('dead');
    for (const url of [liar.url, liar.url.replace('127.0.0.1', 'localhost')])
      await page.call('nodes.add', { ...brief, url });
    await page.click('button', 'Renew');
    await page.click('button', 'Use the few');
    expect((await status(brief.chainId)).state).toBe('lapsed');
    await page.click('checkbox', /could be invented/);
    await page.click('button', 'Go on');
    await page.waitForText('The word of too few nodes');
    expect((await status(brief.chainId)).root?.height).toBeGreaterThan(lapsed);
  });
});
