import { makeSignDoc, type StdSignDoc, serializeSignDoc } from '@cosmjs/amino';
import { sha256 } from '@cosmjs/crypto';
import { fromBase64, fromBech32, toBase64, toHex, toUtf8 } from '@cosmjs/encoding';
import { decodeTxRaw } from '@cosmjs/proto-signing';
import { SignMode } from 'cosmjs-types/cosmos/tx/signing/v1beta1/signing';
import { AuthInfo, SignDoc, SignDocDirectAux, TxRaw } from 'cosmjs-types/cosmos/tx/v1beta1/tx';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Site, serveFiles } from '../../demo/site.ts';
import { keysOf } from '../../devnet/accounts.ts';
import type { Account } from '../../devnet/facts.ts';
import { BROWSERS, type Page } from '../support/browser.ts';
import { askToSign, attempt, begin, byProxy, consent, directDoc, isSignedBy, paymentOf } from '../support/dapp.ts';
import { devnet } from '../support/devnet.ts';
import { walletWith } from '../support/wallet.ts';

const { chainId, denom } = devnet;
const onWire = (bytes: ArrayLike<number>) => `__uint8array__${toHex(Uint8Array.from(bytes))}`;

let site: Site;
beforeAll(async () => {
  site = await serveFiles({ '/': '<!doctype html><body>App' });
});
afterAll(() => site.close());

describe.each(BROWSERS)('%s', (name) => {
  let wallet: Page;
  let page: Page;
  let account: Account;
  const recipient = devnet.newAccount().address;

  const payment = (options: Parameters<typeof directDoc>[3]) =>
    directDoc(devnet, account, [paymentOf(account, recipient, '1')], options);
  function aminoPayment(memo: string, accountNumber: string): StdSignDoc {
    const value = { from_address: account.address, to_address: recipient, amount: [{ denom, amount: '1' }] };
    const fee = { amount: [{ denom, amount: '5000' }], gas: '200000' };
    return {
      ...makeSignDoc([{ type: 'cosmos-sdk/MsgSend', value }], fee, chainId, memo, 0, 0),
      account_number: accountNumber,
    };
  }
  async function approved<T>(started: Promise<() => Promise<{ value?: T; error?: string }>>): Promise<T> {
    const outcome = await started;
    await consent(wallet);
    const { value, error } = await outcome();
    expect(error).toBeUndefined();
    return value as T;
  }
  const signAmino = (doc: StdSignDoc) =>
    approved(
      begin(page, ([signer, doc]) => sextant.getOfflineSignerOnlyAmino(doc.chain_id).signAmino(signer, doc), [
        account.address,
        doc,
      ] as const),
    );

  beforeAll(async () => {
    account = await devnet.fundedAccount();
    const opened = await walletWith(name, { phrase: account.mnemonic });
    wallet = opened.page;
    await wallet.go('/sites');
    page = await opened.browser.open(site.url);
    await approved(begin(page, (id) => sextant.enable([id]), chainId));
  });

  test('the object has Keplr’s shape, and gives bytes as bytes', async () => {
    const { value } = await attempt(
      page,
      async (id) => {
        const [settled] = await sextant.getKeysSettled([id]);
        const key = settled?.status === 'fulfilled' ? settled.value : undefined;
        const signers = [sextant.getOfflineSignerOnlyAmino(id), await sextant.getOfflineSignerAuto(id)];
        return {
          isKeplr: Reflect.get(window, 'keplr') === sextant && Object.isExtensible(sextant),
          key: [key?.pubKey, key?.address].map((bytes) => bytes instanceof Uint8Array && [...bytes]),
          signsDirect: signers.map((signer) => 'signDirect' in signer),
          chain: (await sextant.getChainInfoWithoutEndpoints(id)).chainId,
          unsupported: await sextant.signEthereum(id, '', '', 'message' as never).catch((error) => error.message),
          of013: await Promise.all(
            [
              sextant.getAllWallets(),
              sextant.switchAccount(''),
              sextant.signDirectWithMessages(id, '', [], {}),
              sextant.getEnigmaUtils(id).getPubkey(),
            ].map((asked) => asked.catch((error) => error.message)),
          ),
          wrongChain: await sextant
            .getOfflineSigner(id)
            .signDirect('', { chainId: 'x' } as never)
            .catch((error) => error.message),
          wrongSigner: await sextant
            .getOfflineSigner(id)
            .signDirect('', { chainId: id } as never)
            .catch((error) => error.message),
        };
      },
      chainId,
    );
    expect(value).toEqual({
      isKeplr: true,
      key: [[...keysOf(account.mnemonic).publicKey], [...fromBech32(account.address).data]],
      signsDirect: [false, true],
      chain: chainId,
      unsupported: 'Invalid method: signEthereum',
      of013: ['getAllWallets', 'switchAccount', 'signDirectWithMessages', 'getEnigmaUtils'].map(
        (method) => `Invalid method: ${method}`,
      ),
      wrongChain: 'Unmatched chain id with the offline signer',
      wrongSigner: 'Unknown signer address',
    });
    expect(await byProxy(page, 'ethereum', { method: 'keplr_initProviderState' })).toEqual({});
    expect(await byProxy(page, 'ethereum', { method: 'eth_accounts' })).toEqual({ error: 'Invalid method: ethereum' });
  });

  test('an amino memo is escaped in the sign bytes only, and sendTx puts it on the chain as it was', async () => {
    const memo = '__uint8array__ rent & <bills>\u2028é';
    const { info } = await (await fetch(`${devnet.rest}/cosmos/auth/v1beta1/account_info/${account.address}`)).json();
    const doc = aminoPayment(memo, info.account_number);
    const { signed, signature } = await signAmino(doc);
    expect(signed).toEqual(doc);

    const { body, authInfo } = payment({ memo });
    const amino = AuthInfo.decode(Uint8Array.from(authInfo));
    Object.assign(amino.signerInfos[0]?.modeInfo?.single ?? {}, { mode: SignMode.SIGN_MODE_LEGACY_AMINO_JSON });
    const tx = TxRaw.encode({
      bodyBytes: Uint8Array.from(body),
      authInfoBytes: AuthInfo.encode(amino).finish(),
      signatures: [fromBase64(signature.signature)],
    }).finish();
    const send = ([id, bytes]: readonly [string, number[]]) =>
      sextant.sendTx(id, Uint8Array.from(bytes), 'block' as never).then((hash) => [...hash]);
    expect(await attempt(page, send, [chainId, [...tx]] as const)).toEqual({ value: [...sha256(tx)] });
    const found = await devnet.rpc<{ tx: string }>('tx', { hash: toBase64(sha256(tx)) });
    expect(decodeTxRaw(fromBase64(found.tx)).body.memo).toBe(memo);

    expect((await byProxy(page, 'sendTx', [chainId, onWire([1, 2, 3]), 'sync'])).error).toMatch(/tx parse error/);
  });

  test.each(['9007199254740993', '18446744073709551615'])(
    'account number %s keeps every digit',
    async (accountNumber) => {
      const doc = payment({ accountNumber });
      const signBytes = SignDoc.encode({
        bodyBytes: Uint8Array.from(doc.body),
        authInfoBytes: Uint8Array.from(doc.authInfo),
        chainId,
        accountNumber: BigInt(accountNumber),
      }).finish();
      expect(toHex(signBytes)).toMatch(
        accountNumber.startsWith('9') ? /208180808080808010$/ : /20ffffffffffffffffff01$/,
      );
      const direct = await approved(askToSign(page, doc));
      expect(direct.accountNumber).toBe(accountNumber);
      expect(isSignedBy(account, signBytes, direct.signature)).toBe(true);

      // As cosmos-kit writes it, through a signed Long.
      const signed = BigInt.asIntN(64, BigInt(accountNumber)).toString();
      const wired = {
        chainId,
        accountNumber: signed,
        bodyBytes: onWire(doc.body),
        authInfoBytes: onWire(doc.authInfo),
      };
      const proxied = byProxy(page, 'signDirect', [chainId, account.address, wired, {}]);
      await consent(wallet);
      expect((await proxied).return).toMatchObject({
        signed: { ...wired, accountNumber },
        signature: { signature: direct.signature },
      });

      const amino = await signAmino(aminoPayment('', accountNumber));
      expect(amino.signed.account_number).toBe(accountNumber);
      expect(isSignedBy(account, serializeSignDoc(aminoPayment('', accountNumber)), amino.signature.signature)).toBe(
        true,
      );
    },
  );

  test('signDirectAux signs the SDK’s document', async () => {
    const { body, authInfo } = payment({});
    const publicKey = AuthInfo.decode(Uint8Array.from(authInfo)).signerInfos[0]?.publicKey;
    const given = {
      chainId,
      signer: account.address,
      body,
      typeUrl: publicKey?.typeUrl ?? '',
      key: [...(publicKey?.value ?? [])],
    };
    const { sequence, key, signature } = await approved(
      begin(
        page,
        async ({ chainId, signer, body, typeUrl, key }) => {
          const { signed, signature } = await sextant.signDirectAux(chainId, signer, {
            chainId,
            bodyBytes: Uint8Array.from(body),
            publicKey: { typeUrl, value: Uint8Array.from(key) },
            accountNumber: 7n as never,
            sequence: 3n as never,
          });
          return { sequence: `${signed.sequence}`, key: [...(signed.publicKey?.value ?? [])], ...signature };
        },
        given,
      ),
    );
    expect({ sequence, key }).toEqual({ sequence: '3', key: given.key });
    const doc = { bodyBytes: Uint8Array.from(body), publicKey, chainId, accountNumber: 7n, sequence: 3n };
    expect(isSignedBy(account, SignDocDirectAux.encode(doc).finish(), signature)).toBe(true);
  });

  test('text that looks like the wire’s bytes is signed as text', async () => {
    const data = onWire([1, 2]);
    const { signature } = await approved(
      begin(page, (args) => sextant.signArbitrary(...args), [chainId, account.address, data] as const),
    );
    const message = { type: 'sign/MsgSignData', value: { signer: account.address, data: toBase64(toUtf8(data)) } };
    const signBytes = serializeSignDoc(makeSignDoc([message], { amount: [], gas: '0' }, '', '', 0, 0));
    expect(isSignedBy(account, signBytes, signature)).toBe(true);
  });
});
