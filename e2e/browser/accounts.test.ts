import { beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { PASSWORD, walletWith } from '../support/wallet.ts';
import { inspect, inspectSheet } from './inspect/index.ts';

const { chainId, cli } = devnet;
const NEW_PASSWORD = 'a different password';

// Nothing here differs between browsers that keyring.test.ts does not cover, so one is enough. The tests run in order.
describe.each(BROWSERS.slice(0, 1))('%s', (name) => {
  let browser: Browser;
  let page: Page;
  let exported: Account;
  let stranger: Account;
  let silent: Account;

  async function addressAtHome() {
    await page.isEnabled('button', /^Switch account/);
    return (await page.call('keyring.account', { chainId })).address;
  }

  async function addAccount(way: RegExp) {
    await page.go('/accounts/add');
    await page.click('button', way);
  }

  async function declineSearch() {
    await page.waitForText('Their nodes will learn your addresses');
    await page.click('button', 'Back');
  }

  beforeAll(async () => {
    const started = walletWith(name, { phrase: TEST_PHRASE });
    [exported, stranger, silent] = await Promise.all([
      devnet.newAccount(),
      devnet.fundedAccount(),
      devnet.newAccount(),
    ]);
    // Sending something puts the stranger's public key on the chain.
    await devnet.tx(stranger, ['bank', 'send', stranger.address, exported.address, `1234567${devnet.denom}`]);
    ({ browser, page } = await started);
  });

  test('a key exported by the command line imports, and shows its balance', async () => {
    const armor = await cli.run(['keys', 'export', await cli.addKey(exported)], 'open sesame\n');
    await addAccount(/^Import/);
    await page.click('radio', 'Key');
    await page.upload('Open a key file', { name: 'key.asc', content: Buffer.from(`\ufeff${armor}`, 'utf16le') });
    await page.fill('Export passphrase', 'open barley');
    await page.click('button', 'Add account');
    await page.waitForText('not the passphrase');
    await inspect(page, 'import-exported-key');
    await page.fill('Export passphrase', 'open sesame');
    await page.click('button', 'Add account');
    await declineSearch();
    await page.waitForText(/1\s?\.234567/);
    expect(await addressAtHome()).toBe(exported.address);
  });

  test('a raw key, a custom path and a watched address each give the address that the command line gives', async () => {
    const path = "m/44'/529'/2'/0/5";
    const atPath = await cli.run(['keys', 'add', 'at-path', '--recover', '--hd-path', path], `${TEST_PHRASE}\n`);
    await addAccount(/^Import/);
    await page.paste('Word 1', TEST_PHRASE);
    await page.click('button', 'Advanced');
    await page.fill('Derivation path', path);
    await page.press('Enter');
    await declineSearch();
    expect(await addressAtHome()).toBe(JSON.parse(atPath).address);

    const raw = await devnet.newAccount();
    const hex = await cli.run(['keys', 'export', await cli.addKey(raw), '--unarmored-hex', '--unsafe'], 'y\n');
    await addAccount(/^Import/);
    await page.click('radio', 'Key');
    await page.paste('Private key', hex);
    await inspect(page, 'import-key');
    await page.click('button', 'Add account');
    await declineSearch();
    expect(await addressAtHome()).toBe(raw.address);

    await addAccount(/^Watch/);
    await page.paste('Address or public key', TEST_PHRASE);
    await page.waitForText('Watching needs neither');
    await inspect(page, 'import-watch');
    expect(await page.value('Address or public key')).toBe('');
    await page.paste('Address or public key', stranger.address);
    await page.click('button', 'Add account');
    expect(await addressAtHome()).toBe(stranger.address);

    const elsewhere = 'osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8';
    const { id } = await page.call('keyring.add', { source: { kind: 'watch', watched: elsewhere } });
    await page.go(`/account?id=${id}`);
    expect((await page.waitForText('Osmosis is switched off')).replaceAll(' ', '')).toContain(elsewhere);
    await inspect(page, 'account-watched');
    await page.call('keyring.delete', { id });
  });

  test('a multisig of an own account, a proven key and a pasted key has the command line’s address', async () => {
    const names = await Promise.all([exported, stranger, silent].map(cli.addKey));
    const made = await cli.run(['keys', 'add', 'joint', '--multisig', names.join(), '--multisig-threshold', '2']);
    const { address, pubkey } = JSON.parse(made);

    await addAccount(/^Multisig/);
    await page.click('button', 'Add a member');
    for (const [place, member] of names.entries()) await page.fill(`Member ${place + 1}`, member);
    await page.click('button', 'Review');
    await page.waitForText(/Member 3: The chain learns an account’s key only once/);
    await page.fill('Member 3', await cli.run(['keys', 'show', silent.address]));
    await inspect(page, 'multisig');
    await page.click('button', 'Review');
    await page.waitForText('2 of 3 must sign');
    await inspect(page, 'multisig-plan');
    await page.click('button', 'Add account');
    expect(await addressAtHome()).toBe(address);

    expect(await page.call('keyring.findMultisig', { chainId, text: pubkey })).toMatchObject({ address });
    await expect(page.call('keyring.findMultisig', { chainId, text: stranger.address })).rejects.toMatchObject({
      code: 'not-multisig',
    });
  });

  test('accounts are switched, renamed and deleted', async () => {
    await addAccount(/^Next account of phrase 1/);
    await page.click('button', 'Switch account: Account 3');
    await page.click('button', 'Manage Account 3');
    await page.click('button', 'Rename');
    await page.fill('Name', 'Holiday');
    await page.press('Enter');
    await page.click('button', 'Delete');
    await page.waitForText('Delete “Holiday”?');
    await inspect(page, 'account-delete');
    await page.fill('Password', PASSWORD);
    await page.press('Enter');
    await page.click('button', 'Switch account: Account 1');
    await page.isEnabled('button', 'Manage Imported key 1');
    expect(await page.count('button', 'Manage Holiday')).toBe(0);
    await page.click('button', /^Imported key 1/);
    expect(await addressAtHome()).toBe(exported.address);
  });

  test('a backup under a changed password brings back every account and contact', async () => {
    await page.go('/contacts');
    await page.click('button', 'Add contact');
    await page.fill('Name', 'Exchange');
    await page.fill('Address', TEST_ADDRESS);
    await page.fill(/^Memo/, '4711');
    await page.press('Enter');
    await page.waitForText('Memo: 4711');
    await inspect(page, 'contacts');
    await inspectSheet(page, /^Exchange/, 'contact');

    await page.go('/security');
    await page.click('button', 'Change password');
    await page.fill('Current password', PASSWORD);
    await page.fill('New password', NEW_PASSWORD);
    await page.fill('Repeat new password', NEW_PASSWORD);
    await page.press('Enter');
    await page.isEnabled('button', 'Lock now');

    // The toolbar's popup could close before the file is saved, so it hands over to a tab.
    await page.evaluate(() => void setTimeout(() => location.assign('?popup#/backup')));
    page = await browser.waitForPage(/wallet\.html#\/backup/);
    await page.fill('Wallet password', NEW_PASSWORD);
    const { name: fileName, bytes } = await browser.download(() => page.click('button', 'Save backup file'));
    const known = () => page.call('contacts.known', { chainId });
    const before = await known();
    expect(before).toHaveLength(7);

    for (const { id } of await page.call('contacts.list')) await page.call('contacts.remove', { id });
    await page.go('/security');
    await page.click('button', /^Erase this wallet/);
    await page.fill(/to confirm/, 'erase');
    await page.press('Enter');
    await page.click('button', 'I already have a wallet');
    await page.click('radio', 'Backup');
    await page.upload('Choose a backup file', { name: fileName, content: bytes.subarray(0, 500) });
    await page.fill('Backup password', NEW_PASSWORD);
    await page.waitForText(fileName);
    await page.click('button', 'Restore');
    await page.waitForText('cut off');
    await inspect(page, 'import-backup');
    await page.click('button', 'Remove the file');
    await page.upload('Choose a backup file', { name: fileName, content: bytes });
    await page.waitForText(fileName);
    await page.click('button', 'Restore');
    await page.waitForText('Choose your chains');
    expect(await known()).toEqual(before);
  });
});
