import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type BehaviourName, type Liar, startLiar } from '../../devnet/liar/index.ts';
import { sendFromHome } from '../../scripts/browsers/send-from-home.ts';
import { formatAmount } from '../../src/core/chains/index.ts';
import { BROWSERS, type Browser, launch, type Page } from '../support/browser.ts';
import { devnet } from '../support/devnet.ts';
import { PASSWORD } from '../support/wallet.ts';
import { inspect } from './inspect/index.ts';

const { chainId, denom } = devnet;
const hostOf = (url: string) => new URL(url).host;

describe.each(BROWSERS)('%s', (name) => {
  let browser: Browser;
  let page: Page;
  let honest: Liar;
  let liar: Liar;
  let others: Liar[];
  const owner = devnet.newAccount();

  const showNodes = () => page.go(`/chains/nodes?chainId=${chainId}`);
  const openNode = ({ url }: { url: string }) => page.click('button', new RegExp(hostOf(url)));

  beforeAll(async () => {
    const behaviours: BehaviourName[] = ['honest', 'false-balance', 'dead', 'hanging', 'throttling', 'forged-header'];
    const [, nodes] = await Promise.all([
      devnet.fund(owner.address, { [denom]: 123_450_000n }),
      Promise.all(behaviours.map((behaviour) => startLiar(devnet, behaviour))),
    ]);
    [honest, liar, ...others] = nodes as [Liar, Liar];
    browser = await launch(name);
    page = await browser.openWallet('/');
    await page.call('keyring.create', {
      password: PASSWORD,
      source: { kind: 'phrase', phrase: owner.mnemonic },
    });
  });

  afterAll(async () => {
    await browser.close();
    await Promise.all([honest, liar, ...others].map((node) => node.stop()));
  });

  test('a fresh install makes no request at all, whatever is looked at', async () => {
    await page.go('/chains');
    await page.waitForText('A chain is not contacted until you switch it on.');
    await inspect(page, 'chains');
    await page.fill('Search chains', 'testnet');
    await page.click('switch', 'Show test networks');
    await page.waitForText('Noble Testnet');
    await inspect(page, 'test-networks');
    await page.fill('Search chains', 'TIA celes');
    await expect.poll(() => page.count('switch')).toBe(1);
    await page.click('button', /Celestia/);
    await page.waitForText('Switched off');
    await inspect(page, 'chain');
    await page.click('button', /^Nodes/);
    await page.waitForText('Not asked');
    await inspect(page, 'nodes-off');
    await browser.stopBackground();
    await page.go('/');
    await page.reload();
    expect(await page.call('chains.enabled')).toEqual([]);
    expect((await browser.backgroundRequests()).filter((url) => !url.startsWith(browser.origin))).toEqual([]);
  });

  test('a chain is added by hand, with a pinned root, and its balance is proven', async () => {
    await page.go('/chains');
    await page.click('button', 'Add a chain');
    await page.fill('Nodes', ` ${hostOf(honest.url)}/`);
    await page.click('button', 'Fill in from the first node');
    await page.waitForText('This is only the node’s word');
    // The log that was empty above does show a request once there is one.
    expect(await browser.backgroundRequests()).toContain(`${honest.url}/`);
    await inspect(page, 'add-chain');
    await page.fill('Block height', `${devnet.trust.height}`);
    await page.fill('Block hash', devnet.trust.hash.toLowerCase());
    await page.click('button', 'Add chain');
    await page.waitForText('A chain’s name is 1 to 48');
    await inspect(page, 'add-chain-mistake');
    await page.fill('Name', 'By hand');
    await page.fill('Address prefix', 'osmo');
    await page.press('Enter');
    await page.waitForText(`address prefix is ${devnet.prefix}, not osmo`);
    await page.fill('Address prefix', devnet.prefix);
    await page.press('Enter');
    await page.waitForText('Switched on');
    await page.go('/');
    await page.waitForText(/123\.45 SXT\s+Proven/);
  });

  test('a node that is added and lies is banned with its reason, and stays so', async () => {
    await showNodes();
    await page.click('button', 'Add a node');
    await page.fill('Node address', honest.url);
    await page.press('Enter');
    await page.waitForText('That node is already listed.');
    await inspect(page, 'node-add');
    await page.fill('Node address', liar.url);
    await page.press('Enter');
    await page.waitForText(hostOf(liar.url));
    await page.select('Which node to ask', 'Round robin');
    await page.waitForText('The nodes take turns.');
    await honest.behave('dead');
    await page.go('/');
    await page.waitForText('These figures could not be updated');

    await honest.behave('honest');
    for (const { url } of others) await page.call('nodes.add', { chainId, url });
    await browser.stopBackground();
    await showNodes();
    const text = await page.waitForText(
      /(?=.*Working · block [\d\s]+ms)(?=.*Cannot be reached)(?=.*Asks for a pause)/s,
    );
    expect(text).toMatch(new RegExp(`${hostOf(liar.url)}\\s+Banned`));
    await inspect(page, 'nodes');
    await openNode(liar);
    await page.waitForText(/Banned .* for a false answer/);
    await inspect(page, 'node-banned');
    await page.click('button', 'Lift the ban');
    await page.fill('Weight', '5');
    await page.press('Enter');
    await page.waitForText(/Working · block [\d\s]+ · weight 5/);
  });

  test('a node that the browser has no permission for is pointed out, with the repair', async () => {
    const url = honest.url.replace('127.0.0.1', 'own.localhost');
    expect(await page.count('button', 'Allow access')).toBe(0);
    await page.call('nodes.add', { chainId, url });
    await page.waitForText('Sextant needs your permission to contact own.localhost.');
    expect(await page.count('button', 'Allow access')).toBe(1);
    await openNode({ url });
    await page.click('button', 'Remove');
    await expect.poll(() => page.text()).not.toContain('own.localhost');
  });

  test('"Trust this node" marks every figure as unproven, until it is switched off', async () => {
    await page.click('switch', 'Trust this node');
    await page.select('Node', honest.url);
    expect(await page.isEnabled('button', 'Stop checking proofs')).toBe(false);
    await page.click('checkbox', /I understand/);
    await inspect(page, 'trust-node');
    await page.click('button', 'Stop checking proofs');
    await page.waitForText('Nothing on this chain is proven');
    await inspect(page, 'nodes-trusted');
    await page.go('/');
    await page.waitForText(/123\.45 SXT\s+Not proven/);

    await showNodes();
    await page.click('switch', 'Trust this node');
    await page.waitForText('Which node to ask');
    await page.select('Which node to ask', 'Fastest (recommended)');
    await page.go('/');
    await page.waitForText(/123\.45 SXT\s+Proven/);
  });

  test('with one honest node beside five bad ones, and the slowest, the balance is proven and a send completes', async () => {
    await showNodes();
    await devnet.fund(owner.address, { [denom]: 100_000_000n });
    for (const { url } of [liar, ...others]) await page.call('nodes.pardon', { chainId, url });
    honest.latencyMs = 200;
    // What the pool knew of its nodes goes with the background.
    await browser.stopBackground();
    await page.go('/');
    await page.waitForText(/223\.45 SXT\s+Proven/);

    const { address } = devnet.newAccount();
    await sendFromHome(page, { to: address, amount: '20' });
    expect(await devnet.balances(address)).toEqual({ [denom]: 20_000_000n });
  });

  test('with no honest node, the last proven figure stays, with its age', async () => {
    const figure = `${formatAmount((await devnet.balances(owner.address))[denom] ?? 0n, 6)} SXT`;
    await page.go('/');
    await page.waitForText(figure);
    await honest.behave('dead');
    await page.call('nodes.pardon', { chainId, url: liar.url });
    await browser.stopBackground();
    await page.reload();
    await page.waitForText('These figures could not be updated');
    await page.waitForText(new RegExp(`${figure}\\s+(Last p|P)roven \\d+ \\w+ ago`));
  });
});
