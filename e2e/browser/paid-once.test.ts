import { beforeAll, expect, test } from 'vitest';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { sortMembers } from '../../src/core/keys/multisig.ts';
import { addressOfKey } from '../../src/core/tx/account-key.ts';
import { openTxFile } from '../../src/core/tx/files/open.ts';
import { completedTx } from '../../src/core/tx/signing/check.ts';
import { signFor } from '../../src/core/tx/testing/sign.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { holderOf, land } from '../support/transactions.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const chain = walletChain(devnet);
const [me, second, third] = [0, 1, 2].map(() => holderOf(devnet.newAccount()));
const multisig = { threshold: 2, members: sortMembers([me, second, third].map(({ publicKey }) => publicKey)) };
const shared = addressOfKey(chain, { multisig }) as string;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [{ browser, page }] = await Promise.all([
    walletWith(BROWSERS[0], { phrase: me.mnemonic }),
    devnet.fund([me.address, shared]),
  ]);
});

/** Gives the path of the saved transaction. */
async function save(to: string, amount: string): Promise<string> {
  await page.go('/');
  await page.click('button', 'Send');
  await page.fill('Recipient', to);
  await page.fill('Amount', amount);
  await page.click('button', 'Review');
  await page.waitForText('You pay');
  if (!(await page.count('button', 'Save unsigned'))) {
    await page.click('button', 'Advanced');
    await page.click('radio', 'Save unsigned');
    await page.click('button', 'Apply');
  }
  await page.click('button', 'Save unsigned');
  await page.waitForText('Signatures: 0 of');
  return new URL(await page.url()).hash.slice(1);
}

async function setSequence(sequence: string) {
  await page.click('button', 'Signing details');
  await page.click('button', /^Account number \d+, sequence/);
  await page.fill('Sequence', sequence);
}

test('one that failed reads so, and a new sequence on one that was paid needs a tick', async () => {
  const to = devnet.newAccount().address;
  const saved = await save(to, '600');
  await page.click('button', 'Sign');
  await page.waitForText('Signatures: 1 of 1');
  // The money leaves in an unordered transaction, which takes no sequence.
  const value = { fromAddress: me.address, toAddress: shared, amount: [{ denom: 'usxt', amount: '500000000' }] };
  await devnet.submit(me, [{ typeUrl: '/cosmos.bank.v1beta1.MsgSend', value }]);
  await page.reload();
  await page.click('checkbox', /The balance is too low/);
  await page.click('button', 'Send');
  await page.waitForText('Proven to have failed');
  await page.go('/transactions');
  await page.click('button', /Failed/);
  expect(await page.waitForText('The fee was paid, and nothing else moved')).not.toMatch(/\bSent\b|been sent/);
  await inspect(page, 'transactions-failed');

  await devnet.fund(me.address);
  await page.click('button', 'Use a new sequence');
  await expect.poll(() => page.value('Sequence')).toBe('1');
  await page.click('button', 'Save');
  await page.click('button', 'Sign');
  await page.click('button', 'Send');
  await page.waitForText('Proven to have succeeded');

  await page.go(saved);
  await page.waitForText('The chain carried it out in block');
  await setSequence('2');
  await page.waitForText('The same payment has already been made');
  expect(await page.isEnabled('button', 'Save')).toBe(false);
  await inspect(page, 'transactions-renumber');
  await page.click('checkbox', 'Change it all the same');
  await page.click('button', 'Save');
  expect(await page.waitForText('Read and tick the warning')).not.toContain('cannot make it run twice');
  expect(await page.isEnabled('button', 'Sign')).toBe(false);
  await page.click('button', 'Export');
  await page.waitForText('Export it all the same');
  expect(await page.count('button', /^Save: /)).toBe(0);
  await inspect(page, 'transactions-repeat');
  await page.click('button', 'Close');
  expect(await devnet.balances(to)).toEqual({ usxt: 600_000_000n });

  await page.click('checkbox', /This could pay twice/);
  await page.click('button', 'Sign');
  await page.click('button', 'Send');
  await page.waitForText('Proven to have succeeded');
  expect(await devnet.balances(to)).toEqual({ usxt: 1_200_000_000n });
});

test('proposals take consecutive sequences, and one that other members paid is told from one that was displaced', async () => {
  await page.call('keyring.add', { source: { kind: 'multisig', ...multisig }, name: 'Treasury' });
  const to = devnet.newAccount().address;
  const paid = await save(to, '1.5');
  await page.click('button', 'Export');
  const { bytes } = await browser.download(() => page.click('button', 'Save: Readable text'));
  await page.click('button', 'Close');

  const displaced = await save(to, '2.5');
  const [later, earlier] = await page.call('transactions.list');
  expect([earlier.signer.sequence, later.signer.sequence]).toEqual([0n, 1n]);
  await setSequence('0');
  await page.click('checkbox', 'Change it all the same');
  await page.click('button', 'Save');
  await page.waitForText('Only one of 2 transactions can run');
  await inspect(page, 'transactions-rivals');
  await page.go('/');

  let signing = openTxFile(bytes);
  for (const member of [second, third]) {
    signing = await signFor(chain, signing, { ...member, address: shared, mode: 'amino' });
  }
  const { height } = await land(devnet, completedTx(chain, signing));

  await page.go('/transactions');
  await page.waitForText(/sequence 0\s*Displaced.*1\.5 SXT.*sequence 0\s*Paid/s);
  await inspect(page, 'transactions-outcomes');
  await page.go(paid);
  const said = await page.waitForText('There is nothing more to sign or send');
  expect(said.replace(/(?<=\d)\D(?=\d{3})/g, '')).toContain(`Proven in block ${height}`);
  expect(await page.count('button', /^(Sign|Send|Use a new sequence)$/)).toBe(0);
  await inspect(page, 'transactions-paid');
  await page.go(displaced);
  await page.waitForText('Another transaction from this account used its sequence');
  await inspect(page, 'transactions-displaced');
});
