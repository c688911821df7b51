import { makeSignDoc, serializeSignDoc } from '@cosmjs/amino';
import { fromBase64, toBase64, toUtf8 } from '@cosmjs/encoding';
import { decodeTxRaw } from '@cosmjs/proto-signing';
import { SignMode } from 'cosmjs-types/cosmos/tx/signing/v1beta1/signing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveDemo } from '../../demo/serve.ts';
import type { Site } from '../../demo/site.ts';
import type { Account } from '../../devnet/facts.ts';
import { once } from '../../src/core/promises.ts';
import { inspect } from '../browser/inspect/index.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { answer, begin, isSignedBy, windowCloses, windowSaying } from '../support/dapp.ts';
import type { Mode } from '../support/dapps/page.ts';
import { serveLibrary } from '../support/dapps/serve.ts';
import { devnet } from '../support/devnet.ts';

/** Each step starts something that needs the user, and gives a way to wait for its result. */
type Pending = Promise<() => Promise<string | undefined>>;
interface Dapp {
  connect(): Pending;
  send(mode: Mode, recipient: string): Pending;
  signText(text: string): Pending;
  address(): Promise<string | undefined>;
}

function demoOn(page: Page): Dapp {
  const submit = async (button: string, result: RegExp): Pending => {
    await page.click('button', button);
    return async () => result.exec(await page.waitForText(result))?.[1];
  };
  return {
    connect: () => submit('Connect wallet', /Connected to|Request rejected/),
    async send(mode, recipient) {
      await page.fill('Recipient', recipient);
      await page.select(/^Sign mode/, mode);
      return submit('Send', /Sent in block \d+: (\w{64})/);
    },
    signText: (text) => page.fill('Message', text).then(() => submit('Sign message', /verified: (\S+)/)),
    address: async () => /cosmos1\w+/.exec(await page.text())?.[0],
  };
}

function libraryOn(page: Page): Dapp {
  const start = async <A>(fn: (arg: A) => Promise<unknown>, arg?: A): Pending => {
    await page.waitForText('Ready');
    const outcome = await begin(page, fn, arg);
    return async () => {
      const { value, error } = await outcome();
      expect(error).toBeUndefined();
      return value as string;
    };
  };
  return {
    connect: () => start(() => dapp.connect()),
    send: (mode, recipient) => start((to) => dapp.send(to.mode, to.recipient, '1500000'), { mode, recipient }),
    signText: (text) => start((data) => dapp.signText(data).then(({ signature }) => signature), text),
    address: () => page.evaluate(() => dapp.address()),
  };
}

const served: Site[] = [];
/** Each is bundled when its first test asks, so one that cannot be built fails alone. */
const siteOf = (serve: () => Promise<Site>) =>
  once(async () => {
    const site = await serve();
    served.push(site);
    return site;
  });
const cosmosKit = siteOf(() => serveLibrary('cosmos-kit'));
const DAPPS = [
  { library: 'CosmJS', site: siteOf(() => serveDemo(devnet)), drive: demoOn },
  { library: 'cosmos-kit', site: cosmosKit, drive: libraryOn },
  { library: 'cosmos-kit with Sextant’s own button', site: cosmosKit, drive: libraryOn, path: '/?sextant-extension' },
  { library: 'interchain-kit', site: siteOf(() => serveLibrary('interchain-kit')), drive: libraryOn },
  { library: 'graz', site: siteOf(() => serveLibrary('graz')), drive: libraryOn },
];
afterAll(() => Promise.all(served.map((site) => site.close())));

async function signModeOf(hash = ''): Promise<SignMode | undefined> {
  const { tx } = await devnet.rpc<{ tx: string }>('tx', { hash: Buffer.from(hash, 'hex').toString('base64') });
  return decodeTxRaw(fromBase64(tx)).authInfo.signerInfos[0]?.modeInfo?.single?.mode;
}

function adr36Bytes(signer: string, text: string): Uint8Array {
  const message = { type: 'sign/MsgSignData', value: { signer, data: toBase64(toUtf8(text)) } };
  return serializeSignDoc(makeSignDoc([message], { amount: [], gas: '0' }, '', '', 0, 0));
}

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let wallet: Page;
  let account: Account;
  const other = devnet.newAccount();
  const ids = { first: '', other: '' };

  beforeAll(async () => {
    [browser, account] = await Promise.all([launch(name), devnet.fundedAccount()]);
    wallet = await browser.openWallet();
    const sourceOf = ({ mnemonic }: Account) => ({ kind: 'phrase', phrase: mnemonic }) as const;
    ids.other = (await wallet.call('keyring.create', { password: 'correct horse', source: sourceOf(other) })).id;
    ids.first = (await wallet.call('keyring.add', { source: sourceOf(account) })).id;
    await wallet.go('/sites');
  });

  test.each(DAPPS)('$library suggests a chain, sends, signs and follows the account', async (each) => {
    const { library, site, drive, path = '' } = each;
    const page = await browser.open((await site()).url + path);
    const app = drive(page);
    const recipient = devnet.newAccount().address;

    const requestsBefore = await browser.backgroundRequests();
    const connected = await app.connect();
    const suggestion = await windowSaying(browser, 'wants to add a chain');
    expect(await suggestion.waitForText('taking this site’s word')).toContain(devnet.nodes[0]);
    expect(await browser.backgroundRequests()).toEqual(requestsBefore);
    await suggestion.click('button', 'Add chain');
    await connected();
    await expect.poll(app.address).toBe(account.address);

    const modes = { direct: SignMode.SIGN_MODE_DIRECT, amino: SignMode.SIGN_MODE_LEGACY_AMINO_JSON };
    for (const mode of ['direct', 'amino'] as const) {
      const sent = await app.send(mode, recipient);
      // A site suggests one node, and can pin no block.
      const window = await windowSaying(browser, /Send 1\.5 SXT to .* Too few sources/);
      expect(await window.text()).toContain(`${mode === 'direct' ? 'New address' : 'Used before'} ${recipient}`);
      expect(await window.count('checkbox')).toBe(0);
      await window.click('button', 'Approve');
      expect(await signModeOf(await sent())).toBe(modes[mode]);
    }

    const signed = await app.signText('Log in <é>');
    await answer(browser, 'Log in <é>', 'Sign');
    expect(isSignedBy(account, adr36Bytes(account.address, 'Log in <é>'), await signed())).toBe(true);

    await wallet.call('keyring.select', { id: ids.other });
    await expect.poll(app.address).toBe(other.address);
    expect(await devnet.balances(recipient)).toEqual({ [devnet.denom]: 3_000_000n });
    // The demo reads, sends and waits through `sextant.rpc`, so its page never calls a node.
    const fetched = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    if (library === 'CosmJS') expect(fetched.join()).not.toContain(devnet.nodes[0]);

    // cosmos-kit would connect its last wallet again by itself.
    await page.evaluate(() => localStorage.clear());
    await page.close();
    await wallet.call('keyring.select', { id: ids.first });
    await wallet.call('chains.remove', { chainId: devnet.chainId });
  });

  test('rejecting, and closing the window, each give the demo "Request rejected"', async () => {
    const page = await browser.open((await DAPPS[0].site()).url);
    await page.click('button', 'Connect wallet');
    const window = await windowSaying(browser, 'taking this site’s word');
    await inspect(window, 'approval-add-chain');
    await window.click('button', 'Reject');
    await page.waitForText('Request rejected');
    await windowCloses(browser);

    await page.click('button', 'Connect wallet');
    await page.waitForText('Waiting for the wallet');
    await (await windowSaying(browser, 'wants to add a chain')).close();
    await page.waitForText('Request rejected');
    expect(await wallet.call('chains.enabled')).toEqual([]);
  });
});
