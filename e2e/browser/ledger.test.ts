import { makeSignDoc, serializeSignDoc } from '@cosmjs/amino';
import { SigningStargateClient } from '@cosmjs/stargate';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { keysOf } from '../../devnet/accounts.ts';
import type { Account, DevnetFacts } from '../../devnet/facts.ts';
import type { Genesis } from '../../devnet/genesis.ts';
import { SECOND_CHAIN } from '../../devnet/network.ts';
import { linkChains } from '../../devnet/relayer.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { addLocalChain } from '../../scripts/browsers/set-up-wallet.ts';
import { fromHex, toBase64 } from '../../src/core/bytes.ts';
import { decodeAddress, encodeAddress } from '../../src/core/chains/index.ts';
import { TEST_PHRASE } from '../../src/core/keys/testing/signers.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgSubmitProposal } from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import {
  answer,
  askToSign,
  attempt,
  begin,
  consent,
  directDoc,
  isSignedBy,
  paymentOf,
  windowCloses,
  windowSaying,
} from '../support/dapp.ts';
import { ledgerOnCable } from '../support/devices/ledger.ts';
import type { PrivateChain } from '../support/devnet.ts';
import { quickChain } from '../support/ibc.ts';
import { PASSWORD } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

/** With their restakes, more than a Ledger shows of one transaction. */
const VALIDATORS = 19;
const STAKE = 5_000_000_000n;
const SUCCEEDED = 'Proven to have succeeded';

function stakeWithAll(genesis: Genesis, { accounts: [{ address }] }: Omit<DevnetFacts, 'trust'>) {
  const { staking, slashing, bank } = genesis.app_state;
  const [pool] = bank.balances.at(-1).coins;
  const amount = STAKE;
  for (const validator of staking.validators) {
    validator.tokens = `${BigInt(validator.tokens) + amount}`;
    validator.delegator_shares = validator.tokens;
    pool.amount = `${BigInt(pool.amount) + amount}`;
    staking.delegations.push({
      delegator_address: address,
      validator_address: validator.operator_address,
      shares: `${amount}`,
    });
  }
  slashing.params.signed_blocks_window = '100000';
}

// Only Chromium has WebHID.
const withLedger = test.runIf(BROWSERS.includes('chromium'));

let home: PrivateChain;
let away: PrivateChain;
let linked: ReturnType<typeof linkChains>;
let owner: Account;
let ledger: Awaited<ReturnType<typeof ledgerOnCable>>;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  if (!BROWSERS.includes('chromium')) return;
  [home, away, browser] = await Promise.all([
    quickChain({ idleValidators: VALIDATORS - 1, editGenesis: stakeWithAll }),
    quickChain(SECOND_CHAIN),
    launch('chromium'),
  ]);
  linked = linkChains(home, away);
  [owner] = home.accounts;
  ledger = await ledgerOnCable(owner.mnemonic);
  await openWallet('/welcome');
});

afterAll(() => Promise.all([ledger, home, away].map((each) => each?.stop())));

async function openWallet(path: string) {
  page = await browser.openWallet(path);
  await ledger.attach(page);
}

async function review(to: string) {
  await page.go(`/send?chainId=${home.chainId}`);
  await page.fill('Recipient', to);
  await page.fill('Amount', '1');
  await page.click('button', 'Review');
  await page.waitForText('You pay');
}

/** Clicks, and gives the request once it is on the device's screen. */
async function held(button: string, on = page) {
  const holding = ledger.hold();
  await on.click('button', button);
  await on.waitForText('Approve on the Ledger');
  return holding;
}

withLedger('a wallet is set up from a Ledger alone, by its accounts’ balances', async () => {
  await addLocalChain(page, walletChain(home), home);
  await page.click('button', 'I already have a wallet');
  await page.click('button', /^Hardware wallet/);
  ledger.device.app = 'Bitcoin';
  await page.click('button', 'Connect the Ledger');
  await page.waitForText('The Bitcoin app is open');
  await inspect(page, 'ledger-connect');
  // Opening an app makes the device connect afresh, and the wallet goes on by itself.
  ledger.device.app = 'Cosmos';
  await ledger.plug(page, true);
  await page.waitForText(
    new RegExp(`${owner.address.slice(-6)} m/44'/118'/0'/0/0 [1-9].*? SXT Proven.*0/4 0 SXT Proven`),
  );

  const holding = ledger.hold();
  await page.click('button', 'Confirm on the Ledger');
  const { shown, press } = await holding;
  expect(shown).toBe(owner.address);
  await inspect(page, 'ledger-accounts');
  press(true);
  await page.waitForText('You confirmed this address');
  await page.click('button', 'Continue');
  await page.fill('Password', PASSWORD);
  await page.fill('Repeat password', PASSWORD);
  await page.click('button', 'Import wallet');
  await page.click('button', 'Open my wallet');
  await page.waitForText('Ledger 1');
});

withLedger('a send gets through every trouble, each with its own words, and pays once', async () => {
  const { device } = ledger;
  const { address } = home.newAccount();
  async function meets(state: object, words: string) {
    const before = { ...device };
    Object.assign(device, state);
    await page.click('button', 'Try again');
    await page.waitForText(words);
    Object.assign(device, before);
  }
  await review(address);
  await ledger.plug(page, false);
  await page.click('button', 'Confirm');
  await page.waitForText('No Ledger found');
  await inspect(page, 'ledger-unplugged');
  device.locked = true;
  await ledger.plug(page, true);
  await page.waitForText('The Ledger is locked');
  device.locked = false;
  device.restore(TEST_PHRASE);
  await meets({}, 'This Ledger does not hold this account');
  device.restore(owner.mnemonic);
  const otherBytes = (asked) => ({
    ...asked,
    document: Buffer.from(`${asked.document}`.replace('1000000', '9000000')),
  });
  await meets({ tamper: otherBytes }, 'Sextant refused the Ledger’s signature');
  await meets({ user: () => false }, 'It was rejected on the Ledger');
  await meets(
    { tamper: (asked) => ({ ...asked, steps: asked.steps.with(4, 1) }) },
    'Sextant refused the Ledger’s signature',
  );
  await page.click('button', 'Cancel');
  await page.waitForText('Signing was cancelled');

  // An upload that another program left half way.
  const start = await device.exchange(fromHex('55020000142c00008076000080000000800000000000000000'));
  expect([...start]).toEqual([0x90, 0]);
  const pulled = await held('Confirm');
  await ledger.plug(page, false);
  await page.waitForText('No Ledger found');
  pulled.press(false);
  const holding = ledger.hold();
  await ledger.plug(page, true);
  const { shown, press } = await holding;
  expect(JSON.parse(shown).msgs).toMatchObject([{ value: { to_address: address } }]);
  await page.waitForText('may not show the time limit');
  await inspect(page, 'ledger-approve');
  await browser.stopBackground();
  press(true);
  await page.waitForText(SUCCEEDED);
  expect(await home.balances(address)).toEqual({ [home.denom]: 1_000_000n });
});

withLedger('an IBC transfer is taken up again after its window closed in mid-signature', async () => {
  const { channels } = await linked;
  await addLocalChain(page, walletChain(away), away);
  await page.go(`/send?chainId=${home.chainId}`);
  await page.paste('Recipient', encodeAddress(away.prefix, decodeAddress(owner.address).bytes));
  await page.fill('Amount', '2');
  await page.waitForText(`Checked by Sextant (${channels[0]})`);
  await page.click('checkbox', 'Send it this way');
  await page.click('button', 'Review');
  const { press } = await held('Confirm');
  await page.close();
  press(true);

  await openWallet('/');
  await page.waitForText('still waits for its signature');
  await page.click('button', 'Go on here');
  await page.waitForText(/On its way to Local MER/);
  await page.call('chains.switch', { chainId: away.chainId, enabled: false });
  await away.stopNode(0);
});

withLedger('a long claim and restake goes in parts, and a vote is cast', async () => {
  const signed: { type: string }[][] = [];
  ledger.device.user = (shown) => signed.push(JSON.parse(shown).msgs) > 0;
  await page.go('/stake');
  await page.click('button', /^Claim/);
  await page.click('button', 'Claim and restake');
  for (const part of [1, 2]) {
    await page.waitForText(`Claim and restake, ${part} of 2`);
    await page.click('button', 'Confirm');
  }
  await page.waitForText(SUCCEEDED);
  expect(signed.map(({ length }) => length)).toEqual([34, 2 * VALIDATORS - 34]);
  const { delegation_responses: stakes } = await home.cli.query('staking', 'delegations', owner.address);
  expect(stakes.filter(({ balance }) => BigInt(balance.amount) > STAKE)).toHaveLength(VALIDATORS);

  const initialDeposit = [{ denom: home.denom, amount: 10_000_000n }];
  const proposal = { initialDeposit, proposer: home.faucet.address, title: 'Survey', summary: 'Ask', metadata: 'none' };
  await home.submit(home.faucet, [p.pack(MsgSubmitProposal, proposal)]);
  await page.go(`/proposal?chainId=${home.chainId}&id=1`);
  await page.waitForText('Survey');
  await page.click('button', 'Vote');
  await page.click('button', /^No with veto/);
  await page.click('button', 'Confirm');
  await page.waitForText(SUCCEEDED);
  expect(signed.at(-1)).toMatchObject([{ type: 'cosmos-sdk/v1/MsgVote' }]);
});

withLedger(
  'a site is told of the Ledger, and gets a log-in and a payment signed, but nothing direct or too large',
  async () => {
    const { chainId } = home;
    const who = { chainId, address: owner.address };
    const site = await browser.open(ledger.url);
    const connecting = await begin(site, (id) => sextant.enable(id), chainId);
    await consent(page);
    await connecting();
    await windowCloses(browser);
    const told = async (id: string) => {
      const [{ isNanoLedger, isKeystone }, auto] = [await sextant.getKey(id), await sextant.getOfflineSignerAuto(id)];
      return [isNanoLedger, isKeystone, 'signDirect' in auto, 'signDirect' in sextant.getOfflineSigner(id)];
    };
    expect(await attempt(site, told, chainId)).toEqual({ value: [true, false, false, true] });

    async function approve(text: string, button: string) {
      const window = await windowSaying(browser, text);
      await ledger.attach(window);
      await window.click('button', button);
      return window;
    }
    const logIn = (data: string) =>
      begin(site, (to) => sextant.signArbitrary(to.chainId, to.address, to.data), { ...who, data });
    const loggedIn = await logIn('Log in');
    await approve('Log in', 'Sign');
    const message = {
      type: 'sign/MsgSignData',
      value: { signer: owner.address, data: toBase64(Buffer.from('Log in')) },
    };
    const logInBytes = serializeSignDoc(makeSignDoc([message], { amount: [], gas: '0' }, '', '', 0, 0));
    expect(isSignedBy(owner, logInBytes, (await loggedIn()).value?.signature)).toBe(true);
    await windowCloses(browser);

    const client = await SigningStargateClient.connectWithSigner(home.nodes[0], {
      getAccounts: async () => [
        { address: owner.address, algo: 'secp256k1', pubkey: keysOf(owner.mnemonic).publicKey },
      ],
      async signAmino(_, doc) {
        const signed = await begin(site, (to) => sextant.signAmino(to.chainId, to.address, to.doc), { ...who, doc });
        const window = await approve('café', 'Approve');
        await window.waitForText(/will not show all that it signs.*accented letters/);
        await inspect(window, 'ledger-unshown');
        await window.click('button', 'Sign anyway');
        return (await signed()).value;
      },
    });
    const payment = paymentOf(owner, home.newAccount().address, '5');
    const fee = { amount: [{ denom: home.denom, amount: '5000' }], gas: '200000' };
    const hash = await client.signAndBroadcastSync(owner.address, [payment], fee, 'café');
    expect(await home.waitForTx(hash)).toMatchObject({ code: 0 });
    await windowCloses(browser);

    const direct = await askToSign(site, directDoc(home, owner, [payment]));
    await answer(browser, 'Your device cannot sign this', 'Reject');
    expect(await direct()).toEqual({ error: 'Request rejected' });
    await windowCloses(browser);

    const tooLarge = await logIn('Terms. '.repeat(1800));
    const window = await approve('Terms.', 'Sign');
    await window.waitForText('too large for a Ledger');
    await window.click('button', 'Cancel');
    await window.click('button', 'Reject');
    expect(await tooLarge()).toEqual({ error: 'Request rejected' });
  },
);

withLedger('it signs as a member of a multisig', async () => {
  const members = [owner, home.faucet].map(({ mnemonic }) => keysOf(mnemonic).publicKey);
  await page.call('keyring.add', { source: { kind: 'multisig', threshold: 1, members } });
  await home.fund((await page.call('keyring.account', { chainId: home.chainId })).address);
  const { address } = home.newAccount();
  await review(address);
  await page.click('button', 'Save unsigned');
  await page.waitForText('You sign as its member Ledger 1');
  await page.click('button', 'Sign');
  await page.click('button', 'Send');
  await page.waitForText(SUCCEEDED);
  expect(await home.balances(address)).toEqual({ [home.denom]: 1_000_000n });
});
