import { encodeSecp256k1Pubkey } from '@cosmjs/amino';
import { encodePubkey, makeAuthInfoBytes } from '@cosmjs/proto-signing';
import { TxBody } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { keysOf } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import type * as p from '../../src/core/proto/index.ts';
import type { Page } from './browser.ts';
import { begin } from './dapp.ts';

// For requests whose messages are already bytes or amino JSON, as those of contracts are.

export interface Terms {
  chainId: string;
  account: Account;
  accountNumber: string;
  sequence: string;
  fee: { amount: { denom: string; amount: string }[]; gas: string };
}

export function txPartsOf({ account, sequence, fee }: Terms, messages: p.Any[], signMode = 1) {
  const pubkey = encodePubkey(encodeSecp256k1Pubkey(keysOf(account.mnemonic).publicKey));
  const signers = [{ pubkey, sequence: BigInt(sequence) }];
  return {
    bodyBytes: TxBody.encode(TxBody.fromPartial({ messages })).finish(),
    authInfoBytes: makeAuthInfoBytes(signers, fee.amount, Number(fee.gas), undefined, undefined, signMode),
  };
}

export function directDocOf(terms: Terms, messages: p.Any[]) {
  const { bodyBytes, authInfoBytes } = txPartsOf(terms, messages);
  const { chainId, account, accountNumber } = terms;
  return { chainId, signer: account.address, accountNumber, body: [...bodyBytes], authInfo: [...authInfoBytes] };
}

/** Its outcome is the signature. */
export const askAmino = (page: Page, { chainId, account, accountNumber, sequence, fee }: Terms, msgs: unknown[]) =>
  begin(
    page,
    async ({ signer, doc }) => (await sextant.signAmino(doc.chain_id, signer, doc as never)).signature.signature,
    {
      signer: account.address,
      doc: { chain_id: chainId, account_number: accountNumber, sequence, fee, memo: '', msgs },
    },
  );

export const squeezed = (text: string): string => text.replace(/\s/g, '');

/** The text that can be read without scrolling, with no white space. */
export async function textInView(page: Page): Promise<string> {
  const text = await page.evaluate(() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    let seen = '';
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const range = document.createRange();
      range.selectNodeContents(node);
      const { bottom, height } = range.getBoundingClientRect();
      const limit = node.parentElement?.closest('.screen-body')?.getBoundingClientRect().bottom ?? innerHeight;
      if (height > 0 && bottom <= limit && node.parentElement?.checkVisibility()) seen += node.textContent;
    }
    return seen;
  });
  return squeezed(text);
}
