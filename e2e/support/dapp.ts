import { encodeSecp256k1Pubkey } from '@cosmjs/amino';
import { Secp256k1, Secp256k1Signature, sha256 } from '@cosmjs/crypto';
import { fromBase64 } from '@cosmjs/encoding';
import { encodePubkey, makeAuthInfoBytes, Registry } from '@cosmjs/proto-signing';
import { defaultRegistryTypes } from '@cosmjs/stargate';
import type { Keplr } from '@keplr-wallet/types';
import { TxBody } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { keysOf } from '../../devnet/accounts.ts';
import type { Account, DevnetFacts } from '../../devnet/facts.ts';
import type { Message } from '../../devnet/transactions.ts';
import { until } from '../../scripts/browsers/until.ts';
import type { Browser, Page } from './browser.ts';

declare global {
  const sextant: Keplr;
}

export type Outcome<T = unknown> = { value?: T; error?: string };

const APPROVAL = /#\/approval$/;

type Asking = Window & { outcomes?: Outcome[] };

/** Starts a call in a page without waiting for the user, and gives a way to wait for what comes of it. */
export async function begin<T, A>(page: Page, fn: (arg: A) => Promise<T>, arg?: A): Promise<() => Promise<Outcome<T>>> {
  const at = await page.tab.run(`(() => {
    const at = (window.outcomes ??= []).push(null) - 1;
    const __name = (f) => f;
    (async () => (${fn})(${JSON.stringify(arg)}))().then(
      (value) => { outcomes[at] = { value }; },
      (error) => { outcomes[at] = { error: error.message }; },
    );
    return at;
  })()`);
  const read = () => page.evaluate((at) => (window as Asking).outcomes?.[at], at as number);
  return () =>
    until(
      async () => ((await read()) ?? undefined) as Outcome<T> | undefined,
      () => `No outcome of ${fn}`,
    );
}

/** For a call that must need no one's consent. */
export const attempt = async <T, A>(page: Page, fn: (arg: A) => Promise<T>, arg?: A): Promise<Outcome<T>> =>
  (await begin(page, fn, arg))();

/** The approval window once it says `text`. One that is on its way out says nothing, and is passed over. */
export async function windowSaying(browser: Browser, text: string | RegExp): Promise<Page> {
  let said = '';
  const says = async (): Promise<boolean> => {
    const [window] = await browser.pages(APPROVAL);
    said = (await window?.text().catch(() => '')) ?? '';
    return typeof text === 'string' ? said.includes(text) : text.test(said);
  };
  await until(says, () => `No approval window said ${text}. It said: ${said}`);
  return browser.approval();
}

export async function answer(browser: Browser, text: string | RegExp, button: string): Promise<void> {
  await (await windowSaying(browser, text)).click('button', button);
}

export const windowCloses = (browser: Browser): Promise<boolean> =>
  until(
    async () => (await browser.pages(APPROVAL)).length === 0,
    () => 'The approval window stayed open.',
  );

const registry = new Registry(defaultRegistryTypes);

export interface DirectDoc {
  chainId: string;
  signer: string;
  /** Bytes as lists of numbers, which cross into a page as JSON. */
  body: number[];
  authInfo: number[];
  accountNumber: string;
}

interface DocOptions {
  memo?: string;
  fee?: string;
  accountNumber?: string;
  sequence?: bigint;
}

/** A document as CosmJS builds it. */
export function directDoc(
  { chainId, denom }: DevnetFacts,
  { address, mnemonic }: Account,
  messages: Message[],
  { memo = '', fee = '5000', accountNumber = '0', sequence = 0n }: DocOptions = {},
): DirectDoc {
  const packed = messages.map((each) => (each.value instanceof Uint8Array ? each : registry.encodeAsAny(each)));
  const pubkey = encodePubkey(encodeSecp256k1Pubkey(keysOf(mnemonic).publicKey));
  const body = TxBody.encode(TxBody.fromPartial({ messages: packed, memo })).finish();
  const authInfo = makeAuthInfoBytes([{ pubkey, sequence }], [{ denom, amount: fee }], 200_000, undefined, undefined);
  return { chainId, signer: address, body: [...body], authInfo: [...authInfo], accountNumber };
}

export type SignedDoc = Pick<DirectDoc, 'body' | 'authInfo' | 'accountNumber'> & { signature: string };

export const askToSign = (page: Page, doc: DirectDoc): Promise<() => Promise<Outcome<SignedDoc>>> =>
  begin(
    page,
    async ({ chainId, signer, body, authInfo, accountNumber }) => {
      const { signed, signature } = await sextant.signDirect(chainId, signer, {
        chainId,
        bodyBytes: Uint8Array.from(body),
        authInfoBytes: Uint8Array.from(authInfo),
        accountNumber: BigInt(accountNumber) as never,
      });
      return {
        body: [...signed.bodyBytes],
        authInfo: [...signed.authInfoBytes],
        accountNumber: signed.accountNumber.toString(),
        signature: signature.signature,
      };
    },
    doc,
  );

/** CosmJS's verdict on a signature in base64. */
export function isSignedBy({ mnemonic }: Account, signBytes: Uint8Array, signature = ''): boolean {
  const parsed = Secp256k1Signature.fromFixedLength(fromBase64(signature));
  return Secp256k1.verifySignature(parsed, sha256(signBytes), keysOf(mnemonic).publicKey);
}

export const paymentOf = (from: Account, toAddress: string, amount: string, denom = 'usxt'): Message => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress: from.address, toAddress, amount: [{ denom, amount }] },
});

/** Approves the first request that waits, without the window: for tests that are not about what it shows. */
export async function consent(wallet: Page): Promise<string> {
  const next = async () => (await wallet.call('approvals.next'))?.id;
  const id = await until(next, () => 'No request came.');
  await wallet.call('approvals.approve', { id });
  return id;
}

/** One request through the message proxy, in its own wire form. */
export const byProxy = (page: Page, method: string, args: unknown): Promise<{ return?: unknown; error?: string }> =>
  page.evaluate(
    (request) =>
      new Promise((resolve) => {
        const id = `${Math.random()}`;
        addEventListener('message', ({ data }) => data.id === id && data.result && resolve(data.result));
        postMessage({ type: 'proxy-request', id, ...request }, location.origin);
      }),
    { method, args },
  );
