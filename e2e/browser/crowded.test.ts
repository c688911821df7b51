import { secp256k1 } from '@noble/curves/secp256k1.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { keysOf, newAccount } from '../../devnet/accounts.ts';
import { addAccount } from '../../devnet/genesis.ts';
import { toBase64 } from '../../src/core/bytes.ts';
import { singleKey } from '../../src/core/proto/cosmos/keys.ts';
import { AuthInfo, SignDoc, TxBody, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { MsgSend } from '../../src/core/tx/messages/index.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { type PrivateChain, privateDevnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const PAYMENTS = 1000;
const PER_BLOCK = 100;
const owner = newAccount('cosmos');
const payer = newAccount('cosmos');
let chain: PrivateChain;
let page: Page;

/** The payment with sequence `n` is of `n + 1` tokens. */
async function payOwner() {
  const { privateKey, publicKey } = keysOf(payer.mnemonic);
  const { info } = await chain.cli.query('auth', 'account-info', payer.address);
  for (let sequence = 0n; sequence < PAYMENTS; sequence++) {
    const amount = [{ denom: 'usxt', amount: (sequence + 1n) * 1_000_000n }];
    const bodyBytes = TxBody.encode({
      messages: [p.pack(MsgSend, { fromAddress: payer.address, toAddress: owner.address, amount })],
    });
    const authInfoBytes = AuthInfo.encode({
      signerInfos: [
        {
          publicKey: p.pack(singleKey('cosmos.crypto.secp256k1.PubKey'), { key: publicKey }),
          modeInfo: { single: { mode: 1 } },
          sequence,
        },
      ],
      fee: { amount: [{ denom: 'usxt', amount: 2000n }], gasLimit: 200_000n },
    });
    const doc = SignDoc.encode({
      bodyBytes,
      authInfoBytes,
      chainId: chain.chainId,
      accountNumber: BigInt(info.account_number),
    });
    const tx = TxRaw.encode({ bodyBytes, authInfoBytes, signatures: [secp256k1.sign(doc, privateKey)] });
    const { log, hash } = await chain.rpc('broadcast_tx_sync', { tx: toBase64(tx) });
    expect(log).toBe('');
    if (Number(sequence + 1n) % PER_BLOCK === 0) await chain.waitForTx(hash);
  }
}

beforeAll(async () => {
  const dust = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`dust/${at}`, 1n]));
  chain = await privateDevnet({
    validators: 1,
    editGenesis(genesis) {
      addAccount(genesis, owner.address, { ...dust, ufee: 7_000_000n });
      addAccount(genesis, payer.address, { usxt: 10n ** 12n });
    },
  });
  await payOwner();
  ({ page } = await walletWith(BROWSERS[0], { phrase: owner.mnemonic, chains: [{ facts: chain }] }));
});
afterAll(() => chain.stop());

test('5,000 dust denoms hide no known token, and the list says that it is cut short', async () => {
  const text = await page.waitForText('The list is cut short');
  expect(text).toMatch(/500\s500 SXT/);
  expect(text).toMatch(/FEE\s+7\b/);
  expect(text).not.toContain('dust/');
  await page.click('button', /unknown tokens$/);
  await inspect(page, 'home-crowded');
});

test('of 1,000 payments the newest come first, and older ones as they are asked for', async () => {
  const drawn = () => page.count('button', /^Received/);
  await page.click('button', 'Activity');
  await page.waitForText('+1000 SXT');
  expect(await drawn()).toBe(10);
  await page.click('button', 'Show older');
  await page.waitForText('+971 SXT');
  expect(await drawn()).toBe(30);
  const { last } = await page.call('activity.page', {
    chainId: chain.chainId,
    address: owner.address,
    page: 100,
    fresh: true,
  });
  expect(last.value.continuesAt).toBeUndefined();
  expect(last.value.entries.map(({ change }) => change[0].amount)).toContain(1_000_000n);
});
