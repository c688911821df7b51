import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { toUtf8 } from '../../src/core/bytes.ts';
import { sortMembers } from '../../src/core/keys/multisig.ts';
import { addressOfKey } from '../../src/core/tx/account-key.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { holderOf } from '../support/transactions.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect, inspectSheet } from './inspect/index.ts';

const { chainId, cli } = devnet;
const [saver, partner, third] = [0, 1, 2].map(() => holderOf(devnet.newAccount()));
const multisig = { threshold: 2, members: sortMembers([saver, partner, third].map(({ publicKey }) => publicKey)) };
const shared = addressOfKey(walletChain(devnet), { multisig }) as string;

type Wallet = { browser: Browser; page: Page };
/** It has the saver's key. Its one node is dead, and counts what reaches it. */
let cold: Wallet;
let deadNode: Liar;
/** It has the partner's key, and watches the saver's address. */
let online: Wallet;

beforeAll(async () => {
  deadNode = await startLiar(devnet, 'dead');
  const chain = { nodes: [{ url: deadNode.url, operator: 'Nobody', weight: 1 }] };
  [cold, online] = await Promise.all([
    walletWith(BROWSERS.at(-1), { phrase: saver.mnemonic, chains: [{ facts: devnet, chain }] }),
    walletWith(BROWSERS[0], { phrase: partner.mnemonic }),
    devnet.fund([saver.address, partner.address, shared]),
  ]);
  await cold.page.go('/settings');
  await cold.page.call('chains.switch', { chainId, enabled: false });
});
afterAll(() => deadNode.stop());

async function propose(to: string) {
  const { page } = online;
  await page.go('/');
  await page.click('button', 'Send');
  await page.fill('Recipient', to);
  await page.fill('Amount', '1.5');
  await page.click('button', 'Review');
  await page.click('button', 'Save unsigned');
  await page.waitForText('Signatures: 0 of');
}

async function exportFrom({ browser, page }: Wallet, what: string | RegExp): Promise<string> {
  await page.click('button', 'Export');
  const { bytes } = await browser.download(() => page.click('button', what));
  await page.click('button', 'Close');
  return toUtf8(bytes);
}

async function openIn({ page }: Wallet, content: string) {
  await page.go('/transactions');
  await page.click('button', 'Open a transaction');
  await page.upload('Choose a file', { name: 'transaction.txt', content });
}

async function broadcast(to: string, amount = 1_500_000n) {
  await online.page.click('button', 'Send');
  await online.page.waitForText('Proven to have succeeded');
  expect(await devnet.balances(to)).toEqual({ usxt: amount });
}

function onDisk(name: string, text: string): string {
  writeFileSync(join(cli.home, name), text);
  return join(cli.home, name);
}

test('a wallet with no network signs a file, and a watch-only wallet broadcasts it', async () => {
  const to = devnet.newAccount().address;
  await online.page.go('/transactions');
  await online.page.waitForText('Nothing waits to be signed');
  await inspect(online.page, 'transactions-empty');
  await online.page.call('keyring.add', { source: { kind: 'watch', watched: saver.address }, name: 'Savings' });
  await propose(to);
  await inspect(online.page, 'transactions-waiting');
  const unsigned = await exportFrom(online, 'Save: Readable text');
  expect(unsigned).toContain(`Send 1.5 SXT to ${to}`);
  await online.page.go('/');
  await online.page.waitForText('Needs you 1 transaction to sign');

  const asked = deadNode.requests.length;
  await openIn(cold, unsigned);
  await cold.page.waitForText('Send 1.5 SXT to');
  await inspect(cold.page, 'transactions-offline');
  await cold.page.click('button', 'Sign');
  await cold.page.waitForText('send it from a device that is online');
  const signed = await exportFrom(cold, 'Save: Readable text');
  expect(deadNode.requests.length).toBe(asked);

  await openIn(online, signed);
  await online.page.waitForText('Signatures: 1 of 1');
  await inspect(online.page, 'transactions-signed');
  // The signed copy has joined the transaction that waited for it.
  expect(await online.page.call('transactions.list')).toMatchObject([{ title: 'Send · 1.5 SXT', made: 1 }]);
  await broadcast(to);
});

test('the command line’s file is signed offline with typed numbers, and a wrong one is caught', async () => {
  const to = devnet.newAccount().address;
  const [unsigned, { info }] = await Promise.all([
    cli.run(['tx', 'bank', 'send', saver.address, to, '7usxt', '--generate-only', '--fees', '5000usxt']),
    cli.query('auth', 'account-info', saver.address),
  ]);
  async function signWith(accountNumber: bigint): Promise<string> {
    await openIn(cold, `gas estimate: 65619\r\n${unsigned}`);
    await cold.page.click('button', 'Review');
    await cold.page.click('button', 'Enter the numbers');
    await cold.page.fill('Account number', accountNumber.toString());
    await cold.page.fill('Sequence', info.sequence ?? '0');
    await inspect(cold.page, 'transactions-numbers');
    await cold.page.click('button', 'Save');
    await cold.page.click('button', 'Sign');
    await cold.page.waitForText('Signatures: 1 of 1');
    return exportFrom(cold, 'Save: JSON with signatures');
  }

  await openIn(online, await signWith(BigInt(info.account_number) + 1n));
  await online.page.waitForText('Which chain is it for?');
  await inspect(online.page, 'transactions-chain');
  await online.page.click('button', 'Review');
  await online.page.waitForText('Does not fit');
  expect(await online.page.count('button', 'Send')).toBe(0);
  await inspect(online.page, 'transactions-wrong');

  await online.page.click('button', 'Add a signature');
  await online.page.paste('Or paste it', await signWith(BigInt(info.account_number)));
  await online.page.click('button', 'Add');
  await broadcast(to, 7n);
});

test('a multisig proposes, collects a signature here and one from the command line, and broadcasts', async () => {
  const { page, browser } = online;
  const to = devnet.newAccount().address;
  await page.call('keyring.add', { source: { kind: 'multisig', ...multisig }, name: 'Treasury' });
  await propose(to);
  await page.waitForText('Any 2 of the 3 members of Treasury');
  await inspect(online.page, 'transactions-multisig');
  await page.click('button', 'Sign');
  await page.waitForText('Signatures: 1 of 2');
  const unsigned = await exportFrom(online, 'Save: Unsigned JSON');

  await browser.stopBackground();
  await page.go('/transactions');
  await page.waitForText('1 of 2 signed');
  await inspect(online.page, 'transactions-list');
  await page.click('button', /1 of 2 signed/);
  await page.click('button', 'Signing details');
  await inspect(online.page, 'transactions-collecting');
  await inspectSheet(page, 'Remove from Sextant', 'transactions-remove');
  await page.click('button', 'Export');
  await inspect(online.page, 'transactions-export');
  await page.click('button', 'Close');

  const names = [];
  for (const member of [saver, partner, third]) names.push(await cli.addKey(member));
  await cli.run(['keys', 'add', shared, '--multisig', names.join(), '--multisig-threshold', '2']);
  const sign = (name: string, text: string) =>
    cli.run(['tx', 'sign', onDisk(name, text), '--from', third.address, '--multisig', shared]);
  await page.click('button', 'Add a signature');
  await page.paste('Or paste it', await sign('other.json', unsigned.replace('1500000', '1')));
  await page.click('button', 'Add');
  await page.waitForText('does not fit: it is for another transaction');
  await inspect(online.page, 'transactions-add');
  await page.upload('Choose a file', { name: 'signature.json', content: await sign('unsigned.json', unsigned) });
  await page.waitForText('Signatures: 2 of 2');
  await broadcast(to);
});

test('an aux signature from the command line is paid for here', async () => {
  const { page } = online;
  const to = devnet.newAccount().address;
  const before = await devnet.balances(saver.address);
  const flags = ['--aux', '--sign-mode', 'direct-aux'];
  await openIn(online, await cli.run(['tx', 'bank', 'send', await cli.addKey(saver), to, '7usxt', ...flags]));
  await page.click('button', 'Pay the fee');
  await inspect(online.page, 'transactions-fee');
  await page.click('button', 'Set the fee');
  await page.click('button', 'Sign');
  await broadcast(to, 7n);
  expect((await devnet.balances(saver.address)).usxt).toBe(before.usxt - 7n);
});

test('a cut-off file is named as such, and the text is kept', async () => {
  const { page } = online;
  await page.go('/transactions/open');
  await page.paste('Or paste it', '{"body":{"messages":[');
  await page.click('button', 'Open');
  await page.waitForText('The file is cut off');
  expect(await page.value('Or paste it')).toBe('{"body":{"messages":[');
  await inspect(online.page, 'transactions-open');
});
