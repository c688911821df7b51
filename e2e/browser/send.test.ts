import { BasicAllowance } from 'cosmjs-types/cosmos/feegrant/v1beta1/feegrant';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { startLiar } from '../../devnet/liar/index.ts';
import { decodeAddress, encodeAddress, parseAmount } from '../../src/core/chains/index.ts';
import { TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const { chainId } = devnet;
const FUNDS = 1_234_567_890n;
const someone = () => devnet.newAccount().address;
const held = async (address: string) => (await devnet.balances(address)).usxt ?? 0n;

describe.each(BROWSERS)('sending from the popup in %s', (name) => {
  let owner: Account;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    owner = devnet.newAccount();
    [{ browser, page }] = await Promise.all([
      walletWith(name, { phrase: owner.mnemonic }),
      devnet.fund(owner.address, { usxt: FUNDS, ufee: 1_000_000n }),
    ]);
  });

  async function fillForm(to: string, amount: string) {
    await page.go('/');
    await page.click('button', 'Send');
    await page.fill('Recipient', to);
    await page.fill('Amount', amount);
  }

  async function review(to: string, amount: string) {
    await fillForm(to, amount);
    await page.click('button', 'Review');
    await page.waitForText('You pay');
  }

  async function advanced(set: () => Promise<void>) {
    await page.click('button', 'Advanced');
    await set();
    await page.click('button', 'Apply');
  }

  /** Confirms, and gives the transaction as the SDK's command line reads it from the chain. */
  async function confirm(result = 'Proven to have succeeded') {
    await page.click('button', 'Confirm');
    const [, hash = ''] = /Transaction hash ([0-9A-F ]{64,})/.exec(await page.waitForText(result)) ?? [];
    return (await devnet.cli.query('tx', hash.replaceAll(' ', '').slice(0, 64))).tx;
  }

  test('a send goes from the form to a proven result, and the chain has what the review showed', async () => {
    const to = someone();
    await fillForm(` ${to.toUpperCase()} `, '1,5');
    await page.fill('Memo', 'rent & <bills>');
    await page.waitForText('Available: 1234.56789 SXT');
    await inspect(page, 'send-form');
    await page.press('Enter');

    await page.waitForText('Send 1.5 SXT to');
    const [, usual = ''] = /Fee ([\d.]+) SXT/.exec(await page.text()) ?? [];
    await page.click('button', 'Edit fee');
    await page.click('radio', /^High/);
    await inspect(page, 'send-fee');
    await page.click('button', 'Done');
    const [, fee = ''] =
      /Fee ([\d.]+) SXT/.exec(await page.waitForText(new RegExp(`Fee (?!${usual} )[\\d.]+ SXT`))) ?? [];
    expect(parseAmount(fee, 6)).toBeGreaterThan(parseAmount(usual, 6));
    await inspect(page, 'send-review');

    const tx = await confirm();
    await inspect(page, 'send-result');
    expect(tx.body.memo).toBe('rent & <bills>');
    expect(BigInt(tx.body.timeout_height)).toBeGreaterThan(0n);
    expect(await held(to)).toBe(1_500_000n);
    expect(await held(owner.address)).toBe(FUNDS - 1_500_000n - parseAmount(fee, 6));

    await page.click('button', /^Proven/);
    await page.waitForText('How Sextant knows');
    await inspect(page, 'send-result-proof');
    await page.press('Escape');
  });

  if (name !== BROWSERS[0]) return;

  test('going back to a review that was confirmed does not pay twice', async () => {
    await review(someone(), '1');
    const reviewUrl = await page.url();
    await confirm();
    await page.go(reviewUrl.split('#')[1] as string);
    await page.waitForText('You have already sent this');
    await inspect(page, 'send-already');
    expect(await page.count('button', 'Confirm')).toBe(0);
  });

  test('input that cannot be used is named where it is, and kept', async () => {
    const to = someone();
    await fillForm(encodeAddress('osmo', decodeAddress(to).bytes), '1,234');
    await page.fill('Memo', TEST_PHRASE);
    const text = await page.waitForText('1,234 is ambiguous');
    await page.waitForText('This address is on Osmosis');
    expect(text).toContain('This looks like a recovery phrase');
    await inspect(page, 'send-form-errors');
    expect(await page.call('send.draft')).toMatchObject({ amount: '1,234', memo: '' });

    await page.fill('Recipient', `${to.slice(0, -1)}${to.endsWith('q') ? 'p' : 'q'}`);
    await page.waitForText('This address fails its checksum');
  });

  test('a contact’s memo follows its address, needs a tick to go without, and never reaches the next one', async () => {
    const [exchange, friend] = [someone(), someone()];
    await page.call('contacts.save', { name: 'Exchange', address: exchange, memo: '104729355' });
    await page.go('/');
    await page.click('button', 'Send');
    await page.fill('Memo', '');
    await page.paste('Recipient', `${exchange.toUpperCase()}\n`);
    await page.fill('Amount', '1');
    expect(await page.value('Memo')).toBe('104729355');
    await page.fill('Recipient', friend);
    expect(await page.value('Memo')).toBe('');

    await page.fill('Recipient', exchange);
    await page.fill('Memo', '');
    await page.click('button', 'Review');
    await page.waitForText(/Exchange is saved with the memo “104729355”.*Read and tick the warning/s);
    await inspect(page, 'send-memo-missing');
    await page.click('checkbox', 'Send without that memo');
    await page.click('button', 'Review');
    await page.waitForText('Memo None');
  });

  test('a deleted contact comes back with Undo, and a namesake is pointed out', async () => {
    const before = await page.call('contacts.list');
    await page.go('/contacts');
    await page.click('button', /^Exchange/);
    await page.click('button', 'Delete');
    await page.waitForText('Exchange was deleted');
    expect(await page.call('contacts.list')).toEqual([]);
    await inspect(page, 'contacts-undo');
    await page.click('button', 'Undo');
    await expect.poll(() => page.call('contacts.list')).toEqual(before);

    await page.click('button', 'Add contact');
    await page.fill('Name', 'exchange');
    await page.fill('Address', someone());
    await page.waitForText('Another contact has this name');
    await page.click('button', 'Save');
    await page.waitForText(/Another has the same name.*Another has the same name/s);
  });

  test('a draft outlives the popup and the worker', async () => {
    const to = someone();
    await fillForm(to, '0.25');
    await page.fill('Memo', 'half done');
    await expect.poll(() => page.call('send.draft')).toMatchObject({ memo: 'half done' });
    await page.close();
    await browser.stopBackground();
    page = await browser.openWallet(`/send?chainId=${chainId}`);
    expect([await page.value('Recipient'), await page.value('Amount'), await page.value('Memo')]).toEqual([
      to,
      '0.25',
      'half done',
    ]);
    await page.fill('Memo', '');
  });

  test('a dry run signs nothing, and the options of Advanced reach the chain', async () => {
    const before = await page.call('send.list', { chainId, address: owner.address });
    await review(someone(), '2');
    await advanced(async () => {
      await page.click('radio', 'Dry run');
      await page.fill('Gas limit', '30 000');
      await inspect(page, 'send-advanced');
    });
    await page.waitForText('Dry run: it would run out of gas');
    await advanced(() => page.fill('Sequence', '999'));
    await page.waitForText(/Dry run: it would not run now.*This cannot run yet/);
    await advanced(() => page.fill('Sequence', ''));
    expect(await page.count('button', 'Confirm')).toBe(0);
    expect(await page.call('send.list', { chainId, address: owner.address })).toHaveLength(before.length);

    await advanced(async () => {
      await page.click('radio', 'Send');
      await page.fill('Gas limit', '250000');
      await page.fill('Exact fee', '0,005');
      await page.click('checkbox', /^Unordered/);
      await page.select('Sign mode', 'amino');
      await page.select('Wait for', 'proven');
    });
    await page.waitForText('Fee 0.005 SXT');
    expect(await confirm()).toMatchObject({
      body: { unordered: true },
      auth_info: {
        signer_infos: [{ mode_info: { single: { mode: 'SIGN_MODE_LEGACY_AMINO_JSON' } } }],
        fee: { gas_limit: '250000', amount: [{ denom: 'usxt', amount: '5000' }] },
      },
    });
  });

  test('one that the nodes turn away is sent again only after a new review, in the same place', async () => {
    const to = someone();
    await review(to, '3');
    await advanced(() => page.fill('Exact fee', '0.000001'));
    await page.waitForText('Fee 0.000001 SXT');
    await page.click('button', 'Confirm');
    await page.waitForText('The fee is too low. Nothing has moved.');
    await inspect(page, 'send-refused');
    await page.click('button', 'Send again');
    await page.waitForText('You pay');
    await confirm();

    expect(await held(to)).toBe(3_000_000n);
    const lastTwo = async () => (await page.call('send.list', { chainId, address: owner.address })).slice(-2);
    await expect
      .poll(lastTwo)
      .toMatchObject([{ progress: { stage: 'dead', cause: 'replaced' } }, { progress: { stage: 'succeeded' } }]);
    const [{ hash }] = await lastTwo();
    await expect(page.call('send.retry', { chainId, address: owner.address, hash })).rejects.toMatchObject({
      code: 'already-sent',
    });
  });

  test('one that fails in its block says that the fee was paid', async () => {
    const [{ account }, before] = await Promise.all([
      devnet.cli.query('auth', 'module-account', 'distribution'),
      held(owner.address),
    ]);
    await fillForm(account.value.address, '1');
    await page.click('button', 'Review');
    await page.waitForText('The chain does not let that address receive tokens.');
    await inspect(page, 'send-simulation-failed');

    await advanced(() => page.fill('Gas limit', '200000'));
    await confirm('Proven to have failed');
    expect(await page.text()).toContain('The fee of 0.005 SXT was paid. Nothing else moved.');
    await inspect(page, 'send-failed');
    expect(await held(owner.address)).toBe(before - 5000n);
  });

  test('a CSV file becomes one payment to many, once its bad row is mended', async () => {
    const [a, b] = [someone(), someone()];
    const file = (second: string) => ({
      name: 'payroll.csv',
      content: Buffer.from(`\uFEFFPayroll;\r\nAddress;Amount\r\n${a};0,5\r\n${second};12,25\r\n`, 'utf16le'),
    });
    await page.go(`/send/many?chainId=${chainId}`);
    await page.upload('Open a CSV file', file(b.slice(0, -1)));
    await page.waitForText('Line 4: This address fails its checksum');
    await inspect(page, 'send-many-errors');
    await page.upload('Open a CSV file', file(b));
    await page.waitForText('Total 12.75 SXT');
    await inspect(page, 'send-many');
    await page.click('button', 'Review');
    await page.waitForText('Send 12.75 SXT in 2 payments');
    await inspect(page, 'send-many-review');
    expect((await confirm()).body.messages).toHaveLength(1);
    expect([await held(a), await held(b)]).toEqual([500_000n, 12_250_000n]);
  });

  test('a list is paid only once its columns are clear, its contacts’ memos ticked, and its recipients allowed', async () => {
    const [{ address: exchange }] = (await page.call('contacts.list')).filter(({ memo }) => memo);
    const blocked = (await devnet.cli.query('auth', 'module-account', 'distribution')).account.value.address;
    const list = `Name;Adresse;Betrag;Referenz\r\nJosé;${exchange};0,5;A-1\r\nZoë;${blocked};1;A-2\r\n`;
    await page.go(`/send/many?chainId=${chainId}`);
    await page.upload('Open a CSV file', { name: 'list.csv', content: Buffer.from(list, 'latin1') });
    await page.waitForText(/Say what is in “Referenz”.*Name José/s);
    await inspect(page, 'send-many-columns');
    await page.select('Referenz', 'note');
    await page.waitForText('Total 1.5 SXT');

    await page.upload('Open a CSV file', { name: 'large.csv', content: ' '.repeat(300_000) });
    expect(await page.waitForText('Bring back the earlier list')).not.toContain('Total');
    await page.click('button', 'Bring back the earlier list');
    await page.click('button', 'Review');
    await page.waitForText(/Line 2: Exchange is saved with the memo “104729355”.*Read and tick/s);
    await inspect(page, 'send-many-memo');
    await page.click('checkbox', 'Send without those memos');
    await page.click('button', 'Review');
    await page.waitForText('Line 3: The chain does not let that address receive tokens.');
  });

  test('a fee allowance is offered, and pays', async () => {
    const granter = await devnet.fundedAccount();
    const allowance = {
      typeUrl: BasicAllowance.typeUrl,
      value: BasicAllowance.encode({ spendLimit: [{ denom: 'usxt', amount: '100000' }] }).finish(),
    };
    await devnet.submit(granter, [
      {
        typeUrl: '/cosmos.feegrant.v1beta1.MsgGrantAllowance',
        value: { granter: granter.address, grantee: owner.address, allowance },
      },
    ]);
    const before = await held(owner.address);
    await review(someone(), '1');
    await inspect(page, 'send-allowance');
    await page.click('button', 'Use the allowance');
    await page.waitForText('You pay 1 SXT');
    expect((await confirm()).auth_info.fee.granter).toBe(granter.address);
    expect(await held(owner.address)).toBe(before - 1_000_000n);
  });

  test.each(['Nothing (async)', 'Proof of the result'])('a send that waits for "%s" ends proven too', async (wait) => {
    const to = someone();
    await review(to, '3');
    await advanced(() => page.select('Wait for', wait));
    await confirm();
    expect(await held(to)).toBe(3_000_000n);
  });

  test('"Save unsigned" hands over to the Transactions screen, and sends nothing', async () => {
    const to = someone();
    await review(to, '4');
    await advanced(() => page.click('radio', 'Save unsigned'));
    await page.waitForText('Nothing is sent now');
    await page.click('button', 'Save unsigned');
    await expect.poll(() => page.url()).toContain('#/transactions');
    expect(await page.waitForText('Send 4 SXT')).not.toContain('Expires');
    expect(await held(to)).toBe(0n);
  });

  test('a send that would displace a signed, saved transaction needs a tick', async () => {
    await page.click('button', 'Sign');
    await page.waitForText('Signatures: 1 of 1');
    await fillForm(someone(), '1');
    await page.click('button', 'Review');
    await page.waitForText(/This takes the place of a saved transaction.*Read and tick the warning/s);
    expect(await page.isEnabled('button', 'Confirm')).toBe(false);
    await inspect(page, 'send-displaces');
    await page.click('checkbox', /takes the place/);
    await confirm();
  });

  test('Max empties the account, whichever fee is chosen', async () => {
    const [to, before] = [someone(), await held(owner.address)];
    await fillForm(to, '');
    await page.click('button', 'Max');
    await expect.poll(() => page.value('Amount')).not.toBe('');
    expect(parseAmount(await page.value('Amount'), 6)).toBeLessThan(before);
    await page.click('button', 'Review');
    await page.click('button', 'Edit fee');
    await page.select('Pay the fee in', 'ufee');
    await page.click('button', 'Done');
    await page.waitForText(/Fee [\d.]+ FEE/);
    await confirm();
    expect([await held(owner.address), await held(to)]).toEqual([0n, before]);
  });

  test('Max warns before it strands a token or a stake, and the amount that is named as the most can be sent', async () => {
    const account = await devnet.fundedAccount({ usxt: FUNDS, agold: 10n ** 18n });
    await devnet.tx(account, ['staking', 'delegate', devnet.validators[0].operatorAddress, '1000usxt']);
    await page.call('keyring.add', { source: { kind: 'phrase', phrase: account.mnemonic }, name: 'Second' });
    const to = someone();
    await fillForm(to, '');
    await page.click('button', 'Max');
    await page.waitForText(
      /This leaves nothing for fees.*you cannot send your other token, nor claim rewards or unstake/s,
    );
    await expect.poll(() => page.count('button', /^Keep/)).toBe(1);
    await inspect(page, 'send-max');
    await page.click('button', /^Keep [\d.]+ SXT/);
    await expect.poll(() => page.text()).not.toContain('nothing for fees');

    await page.click('button', 'Max');
    await page.click('button', /^Token/);
    await page.click('button', /^GOLD/);
    await page.waitForText('Available: 1 GOLD');
    expect([await page.value('Recipient'), await page.value('Amount')]).toEqual([to, '']);

    await page.go(`/send?chainId=${chainId}&denom=usxt`);
    await page.fill('Amount', '5000');
    await page.click('button', 'Review');
    const named = /You can send at most ([\d.]+) SXT, after the fee of 0\.\d+ SXT/;
    const [, most = ''] = named.exec(await page.waitForText(named)) ?? [];
    await page.fill('Amount', most);
    await page.click('button', 'Review');
    await confirm();
    expect(await held(to)).toBe(parseAmount(most, 6));

    await page.go(`/send?chainId=${chainId}&denom=agold`);
    await page.fill('Recipient', to);
    await page.fill('Amount', '1');
    await page.click('button', 'Review');
    await page.waitForText(/The fee is (about )?0\.\d+ SXT, and the account can spend 0(\.\d+)? SXT/);
    await inspect(page, 'send-no-fee');
  });
});

test('with its node down, a failed Confirm says that nothing was sent, and the review leads to Nodes', async () => {
  const [{ mnemonic: phrase, address }, node] = await Promise.all([devnet.fundedAccount(), startLiar(devnet)]);
  const nodes = [{ url: node.url, operator: 'Proxy', weight: 1 }];
  const { page } = await walletWith(BROWSERS[0], { phrase, chains: [{ facts: devnet, chain: { nodes } }] });
  await page.go('/send');
  await page.fill('Recipient', someone());
  await page.fill('Amount', '1');
  await page.click('button', 'Review');
  await expect.poll(() => page.isEnabled('button', 'Confirm')).toBe(true);
  await node.stop();
  await page.click('button', 'Confirm');
  await page.waitForText('Nothing was sent');
  expect(await page.call('send.list', { chainId, address })).toEqual([]);

  await page.reload();
  await page.waitForText('This cannot be sent yet');
  await inspect(page, 'send-node-down');
  await page.click('button', 'Nodes');
  expect(await page.url()).toContain('#/chains/nodes');
});
