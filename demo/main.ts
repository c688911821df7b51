import { Decimal } from '@cosmjs/math';
import type { OfflineSigner } from '@cosmjs/proto-signing';
import { assertIsDeliverTxSuccess, GasPrice, SigningStargateClient } from '@cosmjs/stargate';
import { Comet38Client } from '@cosmjs/tendermint-rpc';
import type { Keplr } from '@keplr-wallet/types';
import type {} from '../src/shared/window.ts';
import type { DemoSettings } from './settings.ts';

const { chain, recipient }: DemoSettings = await (await fetch('settings.json')).json();
const { chainId } = chain;
const [token] = chain.feeCurrencies;
const gasPrice = GasPrice.fromString(`${token.gasPriceStep.average}${token.coinMinimalDenom}`);

const element = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;

async function connect(): Promise<{ wallet: Keplr; name: string; address: string }> {
  const wallet = (window as { keplr?: Keplr }).keplr;
  if (!wallet) throw new Error('No wallet found. Load Sextant into this browser, then reload the page.');
  await wallet.experimentalSuggestChain(chain);
  await wallet.enable(chainId);
  const { name, bech32Address } = await wallet.getKey(chainId);
  return { wallet, name, address: bech32Address };
}

async function clientFor(wallet: Keplr, mode?: string): Promise<SigningStargateClient> {
  const signer = mode === 'amino' ? wallet.getOfflineSignerOnlyAmino(chainId) : wallet.getOfflineSigner(chainId);
  const options = { gasPrice, broadcastPollIntervalMs: 500 };
  // With Sextant, the page reads proven answers through the wallet. With any other wallet it believes a node.
  const rpc = window.sextant?.rpc(chainId);
  const comet = rpc ? Comet38Client.create(rpc) : await Comet38Client.connect(chain.rpc);
  return SigningStargateClient.createWithSigner(comet, signer as OfflineSigner, options);
}

async function showAccount(): Promise<void> {
  const { wallet, name, address } = await connect();
  const { amount } = await (await clientFor(wallet)).getBalance(address, token.coinMinimalDenom);
  element('#name').textContent = name;
  element('#address').textContent = address;
  element('#balance').textContent = `${Decimal.fromAtomics(amount, token.coinDecimals)} ${token.coinDenom}`;
  element('#account').hidden = false;
  element('#connect button').textContent = 'Refresh';
}

/** Runs `action` when the form is submitted, and shows what came of it under the form. */
function onSubmit(form: string, action: (field: (name: string) => string) => Promise<string>): void {
  const button = element(`${form} button`) as HTMLButtonElement;
  const report = (className: string, textContent: string): void => {
    Object.assign(element(`${form} output`), { className, textContent });
    button.disabled = className === 'waiting';
  };
  button.disabled = false;
  element(form).addEventListener('submit', (event) => {
    event.preventDefault();
    const fields = new FormData(event.target as HTMLFormElement);
    report('waiting', 'Waiting for the wallet…');
    action((name) => String(fields.get(name))).then(
      (outcome) => report('done', outcome),
      (error: Error) => report('failed', error.message),
    );
  });
}

onSubmit('#connect', async () => {
  await showAccount();
  return `Connected to ${chain.chainName}`;
});

onSubmit('#send', async (field) => {
  const { wallet, address } = await connect();
  const amount = Decimal.fromUserInput(field('amount').trim(), token.coinDecimals).atomics;
  const coins = [{ denom: token.coinMinimalDenom, amount }];
  const client = await clientFor(wallet, field('mode'));
  const result = await client.sendTokens(address, field('recipient').trim(), coins, 1.8, field('memo'));
  assertIsDeliverTxSuccess(result);
  await showAccount();
  return `Sent in block ${result.height}: ${result.transactionHash}`;
});

onSubmit('#sign', async (field) => {
  const { wallet, address } = await connect();
  const signature = await wallet.signArbitrary(chainId, address, field('message'));
  const valid = await wallet.verifyArbitrary(chainId, address, field('message'), signature);
  if (!valid) throw new Error('The signature is not valid.');
  return `Signed and verified: ${signature.signature}`;
});

addEventListener('keplr_keystorechange', showAccount);
(element('[name=recipient]') as HTMLInputElement).value = recipient;
