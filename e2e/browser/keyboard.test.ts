import { beforeAll, expect, test } from 'vitest';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import { BROWSERS, launch, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect, inspectSheet } from './inspect/index.ts';
import { focusDrops, keyboardFaults } from './inspect/keyboard.ts';
import { layoutFaults } from './inspect/layout.ts';

// The screens and sheets that no other test passes through, and what the frame does with the focus.

const { chainId } = devnet;
let page: Page;

beforeAll(async () => {
  ({ page } = await walletWith(BROWSERS[0], { phrase: TEST_PHRASE }));
});

async function visit(path: string, text: string | RegExp, name?: string) {
  await page.go(path);
  await page.waitForText(text);
  if (name) await inspect(page, name);
}
const hasFocus = (label: string) => page.onElement('field', label, (field) => field === document.activeElement);

test('accounts', async () => {
  await inspectSheet(page, /^Switch account/, 'account-switcher');
  await visit('/accounts', 'Phrase 1', 'accounts');
  await page.click('button', /^Account 1/);
  await page.waitForText(TEST_ADDRESS.slice(-6));
  await inspect(page, 'account');
  await inspectSheet(page, 'Rename', 'account-rename');
  await inspectSheet(page, 'Show recovery phrase', 'account-reveal');
  await inspectSheet(page, /^Local SXT/, 'account-address');
  await visit('/accounts/add', 'A separate account', 'account-add');
});

test('a toast is shown in the sheet that raised it', async () => {
  await page.go('/accounts');
  await page.click('button', /^Account 1/);
  await page.click('button', /^Local SXT/);
  await page.click('button', 'Copy public key');
  const shownIn = () =>
    [...document.querySelectorAll('.toast')]
      .filter((each) => each.checkVisibility())
      .map((each) => each.closest('dialog, .frame').localName);
  await expect.poll(() => page.evaluate(shownIn)).toEqual(['dialog']);
});

test('showing a new phrase leaves the focus on its words', async () => {
  await page.go('/accounts/new');
  await page.click('button', 'Show words');
  await page.waitForText('Hide words');
  expect(await page.evaluate(() => document.activeElement.querySelectorAll('.word-text').length)).toBe(12);
  await page.click('button', 'I have written it down');
  await page.waitForText('Check your paper');
  await inspect(page, 'account-check');
});

test('settings', async () => {
  await visit('/security', 'Lock automatically', 'security');
  await inspectSheet(page, 'Change password', 'security-password');
  await inspectSheet(page, /^Erase this wallet/, 'security-erase');
  await visit('/backup', 'One encrypted file', 'backup');
  await visit('/contacts', 'No contacts yet', 'contacts-empty');
  await visit(`/chains/chain?chainId=${chainId}`, 'Switched on', 'chain-on');
  await inspectSheet(page, 'Remove chain', 'chain-remove');
});

test('dead ends', async () => {
  await visit('/welcome', 'already has a wallet', 'welcome-again');
  await visit('/approval', 'No request is waiting', 'approval-none');
  await visit('/nowhere', 'no such page', 'no-such-page');
  const empty = await (await launch(BROWSERS[0])).openWallet('/');
  await empty.waitForText('It takes a minute');
  await inspect(empty, 'no-wallet');
});

test('a form that is refused puts the focus on its first mistake', async () => {
  await visit(`/send?chainId=${chainId}`, 'Recipient');
  await page.fill('Recipient', TEST_ADDRESS);
  await page.fill('Memo', 'No amount');
  await page.press('Enter');
  await expect.poll(() => hasFocus('Amount')).toBe(true);
});

test('Enter in a sheet does not send the form behind it', async () => {
  for (let count = 0; count < 9; count++) {
    await page.call('contacts.save', { name: `Friend ${count}`, address: devnet.newAccount().address, memo: '' });
  }
  await page.evaluate(() => {
    document.querySelector('main > form').addEventListener('submit', () => Object.assign(window, { sent: true }));
  });
  const wasSent = () => page.evaluate(() => 'sent' in window);
  await page.click('button', 'Choose from the address book');
  await page.fill('Search', 'friend 3');
  await page.press('Enter');
  await page.click('button', /^Friend 3/);
  expect(await wasSent()).toBe(false);
  await page.fill('Amount', '');
  await page.press('Enter');
  expect(await wasSent()).toBe(true);
});

test('long names and large amounts', async () => {
  const { mnemonic: phrase } = await devnet.fundedAccount({ usxt: 987_654_321_123n, agold: 12_345n * 10n ** 18n + 1n });
  await page.call('keyring.add', {
    source: { kind: 'phrase', phrase },
    name: 'Savings for the children’s school fees',
  });
  await page.call('chains.remove', { chainId });
  await addLocalChain(page, walletChain(devnet, { name: 'The Commonwealth of Independent Test Validators' }), devnet);
  await visit('/', /987 654\.321123 SXT/, 'long-home');
  await visit(`/send?chainId=${chainId}`, 'Available', 'long-send');
  await page.fill('Recipient', TEST_ADDRESS);
  await page.click('button', /^Token/);
  await page.click('button', /^GOLD/);
  await page.waitForText('GOLD on The Commonwealth');
  await expect.poll(() => page.url()).toContain('denom=agold');
  await page.fill('Amount', '12345.000000000000000001');
  await page.fill('Memo', 'A memo that is far too long for one line of a narrow panel');
  await page.press('Enter');
  await page.waitForText('You pay');
  await inspect(page, 'long-review');
});

test('the checks notice each kind of fault', async () => {
  await visit('/nowhere', 'no such page');
  await page.evaluate(focusDrops);
  await page.evaluate(() => {
    const add = (tag: string, textContent: string, css: string, tabIndex?: number) => {
      const element = Object.assign(document.createElement(tag), { textContent }, tabIndex && { tabIndex });
      element.style.cssText = css;
      document.querySelector('.screen-body').append(element);
    };
    add('p', 'Far too long', 'width: 20px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis');
    add('p', 'Squeezed', 'width: 20px; overflow-wrap: anywhere');
    add('p', '1\u202f234\u202f567.000000000000000001', 'width: 90px; overflow-wrap: anywhere');
    add('p', '12 SXT', 'width: 30px; white-space: normal');
    document.querySelector('.screen-body > :last-child').className = 'amount-number';
    add('p', 'Clickable', 'cursor: pointer');
    add('button', 'Skipped', '', -1);
    add('button', 'Unmarked', 'outline: none');
  });
  expect((await page.evaluate(layoutFaults)).join()).toMatch(
    /too wide.*Far too long.*an amount is broken.*12 SXT.*"Squeezed" is broken.*0001" is broken/,
  );
  expect((await keyboardFaults(page)).join()).toMatch(
    /only a mouse.*Clickable.*no focus mark.*Unmarked.*not reach.*Skipped/,
  );
  await page.evaluate(() => {
    (document.activeElement as HTMLElement).blur();
    document.querySelector('.screen-body > p').remove();
  });
  await expect.poll(() => page.evaluate(focusDrops)).toEqual(['focus dropped on "Sextant"']);
  await page.reload();
});
