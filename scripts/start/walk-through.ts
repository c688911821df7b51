import { randomUUID } from 'node:crypto';
import { clientOf } from '../../devnet/client.ts';
import { fromHex } from '../../src/core/bytes.ts';
import type { ChainClient } from '../../src/core/client.ts';
import type { Browser } from '../browsers/browser.ts';
import type { Page } from '../browsers/page.ts';
import { sendFromHome } from '../browsers/send-from-home.ts';
import { until } from '../browsers/until.ts';
import type { LocalChain } from './chains.ts';

interface Scene extends LocalChain {
  browser: Browser;
  /** At the welcome screen. */
  wallet: Page;
  demoUrl: string;
}

async function importAccount(wallet: Page, phrase: string): Promise<void> {
  const password = randomUUID();
  await wallet.click('button', 'I already have a wallet');
  await wallet.paste('Word 1', phrase);
  await wallet.click('button', 'Continue');
  await wallet.fill('Password', password);
  await wallet.fill('Repeat password', password);
  await wallet.click('button', 'Import wallet');
  await wallet.click('button', 'Open my wallet');
  const netWorth = /(\$[\d\s.]+) Proven/;
  console.log(
    `Its net worth at the local chain’s proven prices is ${netWorth.exec(await wallet.waitForText(netWorth))?.[1]}.`,
  );
}

async function sendFromDapp(browser: Browser, url: string, to: string): Promise<string> {
  const dapp = await browser.open(url);
  await dapp.click('button', 'Connect wallet');
  const connection = await browser.approval();
  await connection.click('button', 'Connect');
  await connection.waitForClose();
  await dapp.waitForText('Connected to');
  await dapp.fill('Recipient', to);
  await dapp.click('button', 'Send');
  await (await browser.approval()).click('button', 'Approve');
  const sent = /Sent in block \d+: ([0-9A-F]{64})/;
  return sent.exec(await dapp.waitForText(sent))?.[1] ?? '';
}

async function provenResult(client: ChainClient, hash: string): Promise<string> {
  const settled = async (): Promise<Awaited<ReturnType<ChainClient['receipt']>>> => {
    const receipt = await client.receipt(fromHex(hash));
    return receipt?.value.outcome && receipt;
  };
  const { value, basis } = await until(settled, () => `The result of ${hash} could not be proven.`);
  if (value.outcome?.code !== 0 || basis.kind !== 'proven') throw new Error(`${hash} is not proven to have succeeded.`);
  const share = (basis.signedPower * 100n) / basis.totalPower;
  return `  ${hash}\n  proven succeeded in block ${value.height}, under a header whose checked signatures hold ${share}% of voting power`;
}

/** Does what a new user would, through the screens, and prints what Sextant's light client proves of it. */
export async function walkThrough({ browser, wallet, demoUrl, devnet }: Scene): Promise<void> {
  const [owner] = devnet.accounts;
  if (!owner) throw new Error('The local chain has no funded account.');
  const to = devnet.newAccount().address;
  const client = clientOf(devnet);

  console.log(`Importing the funded account ${owner.address}…`);
  await importAccount(wallet, owner.mnemonic);
  console.log('Sending from the popup…');
  console.log(await provenResult(client, await sendFromHome(wallet, { to, amount: '12.5' })));
  console.log('Approving a send from the demo dApp…');
  console.log(await provenResult(client, await sendFromDapp(browser, demoUrl, to)));
  client.light.close();
  console.log('Both sends are proven. With a display, npm start leaves the browser open for you.');
}
