import { fromBech32, toBech32, toUtf8 } from '@cosmjs/encoding';
import { GenericAuthorization } from 'cosmjs-types/cosmos/authz/v1beta1/authz';
import { MsgSend } from 'cosmjs-types/cosmos/bank/v1beta1/tx';
import { AuthInfo, SignDoc, TxBody } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { demoSettings } from '../../demo/settings.ts';
import { type Site, serveFiles } from '../../demo/site.ts';
import type { Account } from '../../devnet/facts.ts';
import { type Liar, startLiar } from '../../devnet/liar/index.ts';
import type { Message } from '../../devnet/transactions.ts';
import { TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import { BROWSERS, type Browser, type Page } from '../support/browser.ts';
import {
  answer,
  askToSign,
  begin,
  directDoc,
  isSignedBy,
  paymentOf,
  type SignedDoc,
  windowCloses,
  windowSaying,
} from '../support/dapp.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { PASSWORD, walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const DECEPTIVE = '<img src=x>\u202egnp\u200b';
const REVEALED = '<img src=x>\\u{202E}gnp\\u{200B}';
const REJECTED = { error: 'Request rejected' };

let chain: PrivateChain;
let node: Liar;
let site: Site;
let account: Account;
let accountNumber: string;
let friend: string;

beforeAll(async () => {
  chain = await privateDevnet({
    validators: 1,
    editGenesis(genesis) {
      genesis.app_state.staking.validators[0].description.moniker = DECEPTIVE;
    },
  });
  account = chain.accounts[1] as Account;
  friend = chain.newAccount().address;
  const { info } = await (await fetch(`${chain.rest}/cosmos/auth/v1beta1/account_info/${account.address}`)).json();
  accountNumber = info.account_number;
  [node, site] = await Promise.all([startLiar(chain), serveFiles({ '/': '<!doctype html><title>App</title>App' })]);
});
afterAll(() => Promise.all([node?.stop(), site?.close(), chain?.stop()]));

const docOf = (messages: Message[], options?: Parameters<typeof directDoc>[3]) =>
  directDoc(chain, account, messages, { accountNumber, ...options });
const payment = (amount = '1500000') => docOf([paymentOf(account, friend, amount)]);

function expectValid(signed: SignedDoc | undefined): void {
  const signBytes = SignDoc.encode({
    chainId: chain.chainId,
    accountNumber: BigInt(accountNumber),
    bodyBytes: Uint8Array.from(signed?.body ?? []),
    authInfoBytes: Uint8Array.from(signed?.authInfo ?? []),
  }).finish();
  expect(isSignedBy(account, signBytes, signed?.signature)).toBe(true);
}

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let wallet: Page;
  let page: Page;

  const getAddress = () => begin(page, async (id) => (await sextant.getKey(id)).bech32Address, chain.chainId);
  const signText = (text: string) =>
    begin(page, (args) => sextant.signArbitrary(...args), [chain.chainId, account.address, text] as const);

  beforeAll(async () => {
    await node.behave('honest');
    const nodes = [{ url: node.url, operator: 'Local', weight: 1 }];
    const contents = { phrase: account.mnemonic, chains: [{ facts: chain, chain: { nodes } }] };
    ({ browser, page: wallet } = await walletWith(name, contents));
    await wallet.go('/sites');
    await wallet.waitForText('No site is connected');
    page = await browser.open(site.url);
  });

  test('a locked wallet asks to be unlocked, and then whether to connect', async () => {
    await wallet.call('keyring.lock');
    const address = await getAddress();
    const window = await windowSaying(browser, `${site.url} is waiting for you to unlock Sextant`);
    await window.fill('Password', PASSWORD);
    await inspect(window, 'approval-unlock');
    await window.click('button', 'Unlock');
    await inspect(await windowSaying(browser, `${site.url} wants to connect`), 'approval-connect');
    await answer(browser, chain.chainId, 'Connect');
    expect(await address()).toEqual({ value: account.address });
  });

  test('getKey works after the worker has stopped, with no reload and no password', async () => {
    await windowCloses(browser);
    await browser.stopBackground();
    expect(await (await getAddress())()).toEqual({ value: account.address });
  });

  test('an approval outlives a stopped worker, and is signed once, byte for byte', async () => {
    const doc = payment();
    const outcome = await askToSign(page, doc);
    const window = await windowSaying(browser, 'Proven');
    const text = await window.text();
    expect(text).toContain(`Send 1.5 SXT to New address ${friend}`);
    expect(text).toContain('SXT (usxt) −1.505 SXT Now 10 000 After 9998.495 Fee 0.005 SXT');
    await inspect(window, 'approval-send');
    const { id = '' } = (await wallet.call('approvals.next')) ?? {};

    await browser.stopBackground();
    expect(await wallet.call('approvals.next')).toMatchObject({ id, waiting: 1 });
    await window.click('button', 'Approve');
    const { value } = await outcome();
    expect(value).toMatchObject({ body: doc.body, authInfo: doc.authInfo, accountNumber });
    expectValid(value);
    await expect(wallet.call('approvals.approve', { id })).rejects.toMatchObject({ code: 'approval-gone' });
  });

  test('closing the window after the worker has stopped rejects the request', async () => {
    const outcome = await askToSign(page, payment('7'));
    const window = await windowSaying(browser, 'Send 0.000007 SXT');
    await browser.stopBackground();
    await window.close();
    expect(await outcome()).toEqual(REJECTED);
  });

  test.each(['navigates', 'closes'])('an approval is dropped when its tab %s', async (leaving) => {
    const tab = await browser.open(site.url);
    await askToSign(tab, payment('8'));
    await windowSaying(browser, 'Send 0.000008 SXT');
    await (leaving === 'closes' ? tab.close() : tab.evaluate(() => void setTimeout(() => location.assign('/?next'))));
    await windowCloses(browser);
    expect(await wallet.call('approvals.next')).toBeNull();
  });

  test('requests queue in one window, and a click that was meant for something else approves none', async () => {
    const first = await askToSign(page, payment('1'));
    const window = await windowSaying(browser, /Send 0\.000001 SXT.*Proven/);
    const rest = [await signText('Second'), await askToSign(page, payment('3'))];
    expect(await window.waitForText('1 of 3 requests')).toContain('Send 0.000001 SXT');
    expect(await browser.pages(/#\/approval$/)).toHaveLength(1);
    await inspect(window, 'approval-queue');

    // A click that comes with the focus, as when a window that covered this one has just closed.
    await window.onElement('button', 'Approve', (button) => {
      if (button.matches(':disabled')) return undefined;
      dispatchEvent(new Event('focus'));
      button.click();
      return true;
    });
    // And one in the very moment that the next request is all on the screen.
    const hasty = await begin(window, () => {
      return new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          const sign = [...document.querySelectorAll('button')].find((each) => each.textContent === 'Sign');
          if (!sign || !document.body.textContent.includes('Account 1')) return;
          observer.disconnect();
          sign.click();
          resolve({ disabled: sign.disabled, focused: document.activeElement === sign });
        });
        observer.observe(document.body, { childList: true, subtree: true });
      });
    });
    await window.click('button', 'Approve');
    expectValid((await first()).value);
    expect(await hasty()).toEqual({ value: { disabled: true, focused: false } });
    await window.click('button', 'Reject all');
    for (const outcome of rest) expect(await outcome()).toEqual(REJECTED);
  });

  test('markup and invisible characters in a memo, a denom and a moniker are shown as text', async () => {
    const stake = {
      delegatorAddress: account.address,
      validatorAddress: chain.validators[0]?.operatorAddress,
      amount: { denom: chain.denom, amount: '2000000' },
    };
    const messages = [
      { typeUrl: '/cosmos.staking.v1beta1.MsgDelegate', value: stake },
      paymentOf(account, friend, '5', DECEPTIVE),
    ];
    const outcome = await askToSign(page, docOf(messages, { memo: DECEPTIVE }));
    const window = await windowSaying(browser, `Stake 2 SXT with Validator ${REVEALED}`);
    await inspect(window, 'approval-deceptive');
    await window.click('button', 'Raw data');
    const text = await window.waitForText('"account_number"');
    expect(text).toContain(`Send 5 ${REVEALED} Unknown token`);
    expect(text).toContain(`Memo ${REVEALED}`);
    expect(text).not.toMatch(/[\u202e\u200b]/);
    expect(await window.evaluate(() => document.querySelectorAll('img[src=x]').length)).toBe(0);
    await window.click('button', 'Reject');
    expect(await outcome()).toEqual(REJECTED);
  });

  test('so are they in the name of a suggested chain', async () => {
    const info = { ...demoSettings(chain).chain, chainId: 'other-1', chainName: DECEPTIVE };
    const outcome = await begin(page, (suggested) => sextant.experimentalSuggestChain(suggested), info);
    await answer(browser, `Name ${REVEALED}`, 'Reject');
    expect(await outcome()).toEqual(REJECTED);
  });

  // What follows is drawn by the same code in both browsers.
  if (name === BROWSERS[0]) {
    test('a number breaks only between its groups of digits, however long it or its denom is', async () => {
      const long = [
        paymentOf(account, friend, '50', `ibc/${'AB'.repeat(32)}`),
        paymentOf(account, friend, '9'.repeat(45)),
      ];
      const outcome = await askToSign(page, docOf(long));
      const window = await windowSaying(browser, /Proven.*−50/);
      await inspect(window, 'approval-long-amounts');
      await window.click('button', 'Reject');
      expect(await outcome()).toEqual(REJECTED);
    });

    test('each warning needs its own tick', async () => {
      // The same start as the address that was paid before.
      const imitation = toBech32('cosmos', fromBech32(friend).data.with(10, 255 - (fromBech32(friend).data[10] ?? 0)));
      const authorization = {
        typeUrl: GenericAuthorization.typeUrl,
        value: GenericAuthorization.encode({ msg: MsgSend.typeUrl }).finish(),
      };
      const grant = { granter: account.address, grantee: imitation, grant: { authorization } };
      const outcome = await askToSign(
        page,
        docOf([
          { typeUrl: '/cosmos.authz.v1beta1.MsgGrant', value: grant },
          { typeUrl: '/example.dex.v1.MsgJoinPool', value: Uint8Array.of(10, 4, ...toUtf8('pool')) },
        ]),
      );
      const window = await windowSaying(browser, 'Proven');
      const text = await window.text();
      expect(text).toContain('"field 1": "pool"');
      expect(text).toContain('After unknown');
      await inspect(window, 'approval-warnings');
      for (const title of [/looks like another/, /power over the account/, /cannot read all of this/]) {
        expect(await window.text()).toContain('Read and tick');
        expect(await window.isEnabled('button', 'Approve')).toBe(false);
        await window.click('checkbox', title);
      }
      await window.click('button', 'Approve');
      expectValid((await outcome()).value);
    });

    test('bytes that can be read in two ways have no button to approve them, and the background refuses too', async () => {
      const once = MsgSend.encode(paymentOf(account, friend, '1').value).finish();
      const twice = Uint8Array.of(
        ...once,
        ...MsgSend.encode(MsgSend.fromPartial({ toAddress: account.address })).finish(),
      );
      const outcome = await askToSign(page, docOf([{ typeUrl: MsgSend.typeUrl, value: twice }]));
      const window = await windowSaying(browser, 'toAddress is given twice');
      expect(await window.count('button', 'Approve')).toBe(0);
      await inspect(window, 'approval-refused');
      const { id = '' } = (await wallet.call('approvals.next')) ?? {};
      await expect(wallet.call('approvals.approve', { id })).rejects.toMatchObject({ code: 'unsafe-bytes' });
      await window.click('button', 'Reject');
      expect(await outcome()).toEqual(REJECTED);
    });

    test('the user mends a missing fee and a memo that holds a phrase, and the site gets what was signed', async () => {
      const messages = [paymentOf(account, chain.newAccount().address, '1')];
      const outcome = await askToSign(page, docOf(messages, { fee: '0', memo: TEST_PHRASE }));
      const window = await windowSaying(browser, /looks like a recovery phrase.*Average is selected/);
      expect(await window.count('button', 'Approve')).toBe(0);
      await window.click('button', 'Edit memo');
      await window.fill('Memo', 'rent');
      await inspect(window, 'approval-memo');
      await window.click('button', 'Save');
      await window.waitForText('You pay 0.005001 SXT');
      await window.click('button', 'Edit fee');
      await window.click('button', /^The site’s fee/);
      await window.waitForText('fee is probably too low');
      await window.click('button', 'Edit fee');
      await inspect(window, 'approval-fee');
      await window.click('button', /^High/);
      await window.waitForText('You pay 0.008001 SXT');
      await window.click('button', 'Approve');
      const { value } = await outcome();
      expectValid(value);
      expect(TxBody.decode(Uint8Array.from(value?.body ?? [])).memo).toBe('rent');
      expect(AuthInfo.decode(Uint8Array.from(value?.authInfo ?? [])).fee).toMatchObject({
        amount: [{ denom: 'usxt', amount: '8000' }],
        gasLimit: 200_000n,
      });
    });

    test('a site asks before it learns which chains are used', async () => {
      const outcome = await begin(page, () => sextant.getChainInfosWithoutEndpoints());
      const window = await windowSaying(browser, 'wants to know which chains you use');
      await inspect(window, 'approval-list-chains');
      await window.click('button', 'Reject');
      expect(await outcome()).toEqual(REJECTED);
      await windowCloses(browser);
    });

    test('a site that keeps asking can be blocked', async () => {
      const other = await browser.open(site.url.replace('127.0.0.1', 'localhost'));
      const pestering = await begin(
        other,
        async (id) => {
          for (let round = 0; round < 20; round++) await sextant.enable(id).catch(() => undefined);
        },
        chain.chainId,
      );
      for (const _ of ['once', 'twice']) {
        await expect.poll(() => wallet.call('approvals.next')).toMatchObject({ isPestering: false });
        await wallet.call('approvals.reject', {});
      }
      await answer(browser, 'This site keeps asking', 'Block for a minute');
      expect(await pestering()).toEqual({});
      await windowCloses(browser);
    });
  }

  test('when no node answers, signing still works and is marked as not checked', async () => {
    await node.behave(name === 'chromium' ? 'hanging' : 'dead');
    const outcome = await askToSign(page, docOf([paymentOf(account, chain.newAccount().address, '9')]));
    const window = await windowSaying(browser, /Send 0\.000009 SXT.*Not checked.*Balance not known/);
    await inspect(window, 'approval-not-checked');
    await window.click('button', 'Approve');
    expectValid((await outcome()).value);
  });

  test('a site that is disconnected loses its open request, and must ask again', async () => {
    const outcome = await signText('Sign in\nNonce: 7');
    await inspect(await windowSaying(browser, 'Sign in Nonce: 7'), 'approval-message');
    await wallet.waitForText(site.url);
    await inspect(wallet, 'sites');
    await wallet.click('button', /127\.0\.0\.1/);
    await inspect(wallet, 'sites-one');
    await wallet.click('button', 'Disconnect');
    await wallet.waitForText('No site is connected');
    expect(await outcome()).toEqual(REJECTED);

    const address = await getAddress();
    await answer(browser, 'wants to connect', 'Reject');
    expect(await address()).toEqual(REJECTED);
  });
});
