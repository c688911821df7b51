import { makeSignDoc, serializeSignDoc } from '@cosmjs/amino';
import { keccak256, Secp256k1, Secp256k1Signature } from '@cosmjs/crypto';
import { fromBase64, fromHex, toBase64, toHex, toUtf8 } from '@cosmjs/encoding';
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { builtInChains } from '../../core/chains/built-in.ts';
import { TEST_ADDRESS, TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { AuthInfo } from '../../core/proto/cosmos/tx.ts';
import { Any } from '../../core/proto/index.ts';
import { CHAIN, direct, FRIEND, payment, tok } from '../../core/tx/review/testing/samples.ts';
import { database } from '../database.ts';
import { chainInfoOf } from './chain-info.ts';
import { approved, call, fetched, newWallet, opened, openPage, PASSWORD, SITE, shown } from './testing/pages.ts';

const ID = CHAIN.id;
const REJECTED = { error: 'Request rejected' };
const wire = (bytes: Uint8Array) => `__uint8array__${toHex(bytes)}`;
const tx = direct([payment(1n, FRIEND, TEST_ADDRESS)]);
const directDoc = {
  chainId: ID,
  accountNumber: '7',
  bodyBytes: wire(tx.bodyBytes),
  authInfoBytes: wire(tx.authInfoBytes),
};
const fee = { amount: [], gas: '0' };
const aminoDoc = makeSignDoc([{ type: 'x/Msg', value: {} }], fee, ID, '', 0, 0);
const dataDoc = (signer: string, text: string) =>
  makeSignDoc([{ type: 'sign/MsgSignData', value: { signer, data: toBase64(toUtf8(text)) } }], fee, '', '', 0, 0);
const RPC = 'https://rpc.new.example';
const suggestion = { ...chainInfoOf(CHAIN), chainId: 'new-1', chainName: 'New', rpc: RPC, rest: RPC };

let page: ReturnType<typeof openPage>;
beforeAll(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] }));
afterAll(() => void vi.useRealTimers());

async function start(): Promise<void> {
  await newWallet();
  page = openPage();
}

describe('a site that is not connected', () => {
  beforeEach(start);

  test('learns nothing until the user agrees, and then has the key as Keplr gives it', async () => {
    const refused = page.ask('getKey', ID);
    await call('approvals.reject', { id: (await shown()).id });
    expect(await refused).toEqual(REJECTED);
    expect(await page.ask('isConnected')).toEqual({ return: false });

    expect((await approved(page.ask('getKey', ID))).return).toMatchObject({
      name: 'Account 1',
      algo: 'secp256k1',
      bech32Address: TEST_ADDRESS,
      address: '__uint8array__28ff5c6d57d8cfd492b6fb42614536ed648e01fd',
      isNanoLedger: false,
    });
    for (const other of ['https://app.example:8443', 'https://www.app.example', 'http://localhost']) {
      expect(await openPage(other).ask('isConnected')).toEqual({ return: false });
    }
  });

  test('asks once, however many calls it makes at a time', async () => {
    const calls = [page.ask('getKey', ID), page.ask('getKey', 'sample-1'), openPage().ask('enable', [ID, ID])];
    await vi.waitFor(() => expect(opened.windows.size).toBe(1));
    await call('approvals.approve', { id: (await call('approvals.next')).id });
    for (const reply of await Promise.all(calls)) expect(reply.error).toBeUndefined();
  });

  test('switches a built-in chain on that it asks for alone, and only with consent', async () => {
    const asked = page.ask('enable', 'cosmoshub-3');
    expect((await shown()).request).toEqual({ kind: 'connect', chainIds: ['cosmoshub-4'] });
    expect(await call('chains.get', { chainId: 'cosmoshub-4' })).toMatchObject({ enabled: false });
    await approved(asked);
    expect(await call('chains.get', { chainId: 'cosmoshub-4' })).toMatchObject({ enabled: true });
  });

  test('gets the addresses of 26 chains at once, and switches none on until a request needs it', async () => {
    const ids = builtInChains()
      .slice(0, 26)
      .map(({ id }) => id);
    const enabled = async () => (await call('chains.enabled')).map(({ id }) => id);
    expect(await approved(page.ask('enable', ids))).toEqual({});
    const keys = (await page.ask('getKeysSettled', ids)).return;
    expect(keys.map(({ status }) => status)).toEqual(ids.map(() => 'fulfilled'));
    const hub = 'cosmoshub-4';
    expect((await page.ask('getChainInfoWithoutEndpoints', hub)).return.chainId).toBe(hub);
    expect((await approved(page.ask('signArbitrary', hub, TEST_ADDRESS, 'Log in'))).return).toHaveProperty('signature');

    const sign = () => page.ask('signDirect', hub, TEST_ADDRESS, { ...directDoc, chainId: hub });
    const needNodes = [
      sign(),
      page.ask('sendTx', hub, wire(tx.bodyBytes), 'sync'),
      page.ask('rpc', hub, { method: 'status' }),
    ];
    expect((await shown()).request).toEqual({ kind: 'switch-on', chainId: hub });
    await call('approvals.block', { origin: SITE });
    expect(await Promise.all(needNodes)).toEqual([REJECTED, REJECTED, REJECTED]);
    expect(await enabled()).toEqual([ID]);
    expect(fetched).not.toHaveBeenCalled();
  });

  test('signs on a chain that is off once the user has switched it on, and on that one alone', async () => {
    await approved(page.ask('enable', [ID, 'osmosis-1']));
    await call('chains.switch', { chainId: ID, enabled: false });
    const asked = page.ask('signDirect', ID, TEST_ADDRESS, directDoc);
    await call('approvals.approve', { id: (await shown()).id });
    expect((await shown()).request.kind).toBe('sign');
    expect((await approved(asked)).return).toHaveProperty('signature');
    expect(await call('chains.enabled')).toMatchObject([{ id: ID }]);
  });

  test('on Injective gets an Ethereum-style key, and signatures over Keccak-256', async () => {
    const key = (await approved(page.ask('getKey', 'injective-1'))).return;
    expect(key).toMatchObject({
      algo: 'ethsecp256k1',
      bech32Address: 'inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz',
      ethereumHexAddress: '0x9858EfFD232B4033E47d90003D41EC34EcaEda94',
    });
    const { signature, pub_key } = (await approved(page.ask('signArbitrary', 'injective-1', key.bech32Address, 'Hi')))
      .return;
    const digest = keccak256(serializeSignDoc(dataDoc(key.bech32Address, 'Hi')));
    const parsed = Secp256k1Signature.fromFixedLength(fromBase64(signature));
    expect(Secp256k1.verifySignature(parsed, digest, fromBase64(pub_key.value))).toBe(true);
    expect(await page.ask('enable', 'injective-888')).toEqual({ error: 'There is no chain info for injective-888' });
  });

  test('needs a permission of its own to list the chains, which gives no address and no node', async () => {
    const { return: infos } = await approved(page.ask('getChainInfosWithoutEndpoints'));
    expect(infos).toMatchObject([{ chainId: ID, bech32Config: { bech32PrefixAccAddr: 'cosmos' } }]);
    expect(JSON.stringify(infos)).not.toContain('127.0.0.1');
    expect(await page.ask('isConnected')).toEqual({ return: false });
    expect((await page.ask('getChainInfosWithoutEndpoints')).return).toEqual(infos);
  });

  test('suggests a chain: it is added on consent, with no root from the site and nothing fetched', async () => {
    const asked = page.ask('experimentalSuggestChain', { ...suggestion, checkpoint: { height: 5, hash: 'AB' } });
    await shown();
    await expect(call('chains.get', { chainId: 'new-1' })).rejects.toMatchObject({ code: 'chain-unknown' });
    expect(await approved(asked)).toEqual({});
    expect((await page.ask('getKey', 'new-1')).return.bech32Address).toBe(TEST_ADDRESS);
    expect(JSON.stringify(await (await database()).get('records', 'chains'))).not.toContain('checkpoint');
    expect(fetched).not.toHaveBeenCalled();
  });

  test('cannot alter a known chain, and gains nothing by trying', async () => {
    const known = () => Promise.all([ID, 'cosmoshub-4'].map((chainId) => call('chains.get', { chainId })));
    const before = await known();
    for (const chainId of ['cosmoshub-4', 'cosmoshub-5']) {
      expect(await page.ask('experimentalSuggestChain', { ...suggestion, chainId })).toEqual({});
    }
    expect(await known()).toEqual(before);
    expect(await call('sites.list')).toEqual([]);
    expect(opened.windows.size).toBe(0);
  });

  test.each([ID, 'new-1'])('cannot tell without consent whether the user added %s', async (chainId) => {
    expect((await page.ask('experimentalSuggestChain', { chainId })).error).toMatch(/^The chainName is not valid/);
    expect(await page.ask('enable', [chainId, 'nowhere-1'])).toEqual({
      error: `There is no chain info for ${chainId}`,
    });
    const asked = page.ask('experimentalSuggestChain', { ...suggestion, chainId });
    await call('approvals.reject', { id: (await shown()).id });
    expect(await asked).toEqual(REJECTED);
  });

  test('that suggests a chain which the user added is connected to it on consent, and changes nothing', async () => {
    const before = await call('chains.get', { chainId: ID });
    const asked = page.ask('experimentalSuggestChain', { ...suggestion, chainId: 'sample-9' });
    expect((await shown()).request).toEqual({ kind: 'connect', chainIds: [ID] });
    expect(await approved(asked)).toEqual({});
    expect(await page.ask('experimentalSuggestChain', { chainId: ID })).toEqual({});
    expect(await call('chains.get', { chainId: ID })).toEqual(before);
  });

  test.each([
    ['grand-1', 'Noble', 'noble-1'],
    ['injective-888', 'Injective', 'injective-1'],
    ['new-1', 'cosmos  HUB', 'cosmoshub-4'],
    ['new-1', 'Sample', ID],
  ])('may suggest %s as “%s”, which is then not to be mistaken for %s', async (chainId, chainName, id) => {
    const asked = page.ask('experimentalSuggestChain', { ...suggestion, chainId, chainName });
    const chain = { id: chainId, name: `${chainName} (from a site)` };
    expect((await shown()).request).toMatchObject({ kind: 'add-chain', chain, namesake: { id } });
    expect(await approved(asked)).toEqual({});
    expect(await call('chains.get', { chainId })).toMatchObject({ chain });

    await approved(page.ask('experimentalSuggestChain', { ...suggestion, chainId: 'third-1', chainName }));
    expect((await call('chains.get', { chainId: 'third-1' })).chain.name).toBe(`${chainName} (from a site 2)`);
  });

  test('is given back the features that it suggested', async () => {
    await approved(page.ask('experimentalSuggestChain', { ...suggestion, features: ['cosmwasm', 'ibc-go'] }));
    expect((await page.ask('getChainInfoWithoutEndpoints', 'new-1')).return.features).toEqual(['cosmwasm', 'ibc-go']);
  });
});

describe('a connected site', () => {
  async function connect(): Promise<void> {
    await start();
    await approved(page.ask('enable', ID));
  }

  describe('is refused at once, in words that libraries know', () => {
    beforeAll(connect);
    const aux = { ...directDoc, sequence: '0', publicKey: { typeUrl: '/a.PubKey', value: wire(tx.bodyBytes) } };
    const deep = JSON.parse(`${'['.repeat(40)}${']'.repeat(40)}`);

    test.each<[string, unknown[], string | RegExp]>([
      ['getKey', ['nowhere-1'], 'There is no chain info for nowhere-1'],
      ['getKey', [], /^The chainId is not valid/],
      ['getKeysSettled', [[ID, 'nowhere-1']], 'There is no chain info for nowhere-1'],
      ['getKeysSettled', [[ID, ID]], /names a chain twice/],
      ['signDirect', [ID, FRIEND, directDoc], 'Signer mismatched'],
      ['signDirect', [ID, TEST_ADDRESS, { ...directDoc, chainId: 'x' }], /^Chain id in the message is not matched/],
      ['signDirect', [ID, TEST_ADDRESS, { ...directDoc, bodyBytes: 'CgA=' }], /bodyBytes .* must be a Uint8Array/],
      ['signDirect', [ID, TEST_ADDRESS, { ...directDoc, accountNumber: `${2n ** 64n}` }], /accountNumber is not valid/],
      ['signDirectAux', [ID, TEST_ADDRESS, { ...aux, tip: { amount: [], tipper: FRIEND } }], /includes a tip/],
      ['signAmino', [ID, TEST_ADDRESS, { ...aminoDoc, chain_id: 'x' }], /^Chain id in the message is not matched/],
      ['signAmino', [ID, TEST_ADDRESS, { ...aminoDoc, tip: { amount: [] } }], /includes a tip/],
      ['signAmino', [ID, TEST_ADDRESS, { ...aminoDoc, msgs: [{ type: 'x', value: deep }] }], /levels deep/],
      ['signAmino', [ID, TEST_ADDRESS, dataDoc(FRIEND, 'Hi')], 'Signer mismatched'],
      ['signAmino', [ID, TEST_ADDRESS, { ...dataDoc(TEST_ADDRESS, 'Hi'), memo: 'More' }], /ADR-36/],
      ['signArbitrary', [ID, TEST_ADDRESS, ''], 'There is nothing to sign.'],
      ['sendTx', [ID, wire(tx.bodyBytes), 'commit'], /invalid mode/],
      ['suggestToken', [ID, 'cosmos1'], 'That is not an address.'],
      ['suggestERC20', [ID, FRIEND], 'Invalid method: suggestERC20'],
    ])('%s, case %#', async (method, args, error) => {
      expect((await page.ask(method, ...args)).error).toMatch(error);
    });

    test.each([
      ['{"method":"disable","args":[{"__proto__":{}}]}', '__proto__ is disallowed'],
      ['{"method":', 'The request is not JSON, or nests too deep'],
      [`${'['.repeat(500_000)}${']'.repeat(500_000)}`, 'The request is not JSON, or nests too deep'],
    ])('text, case %#', async (body, error) => {
      expect(await openPage().send('1', body)).toEqual({ error });
    });

    test('an aux document whose "key" is really a fee', async () => {
      const hidden = AuthInfo.encode({
        signerInfos: [{ sequence: 5n }],
        fee: { amount: [tok(10n ** 9n)], gasLimit: 1n },
      });
      const { typeUrl, value } = Any.decode(hidden);
      const publicKey = { typeUrl, value: wire(value) };
      expect(await page.ask('signDirectAux', ID, TEST_ADDRESS, { ...aux, publicKey })).toEqual({
        error: 'Pub key unmatched',
      });
    });
  });

  describe('otherwise', () => {
    beforeEach(connect);

    test('gets one signature for data by either method, and can have it verified', async () => {
      const signature = (await approved(page.ask('signArbitrary', ID, TEST_ADDRESS, wire(toUtf8('Hi'))))).return;
      const doc = dataDoc(TEST_ADDRESS, 'Hi');
      expect(await approved(page.ask('signAmino', ID, TEST_ADDRESS, doc))).toEqual({
        return: { signed: doc, signature },
      });

      const verify = (data: string, change?: object, signer = TEST_ADDRESS) =>
        page.ask('verifyArbitrary', ID, signer, data, { ...signature, ...change });
      expect(await verify('Hi')).toEqual({ return: true });
      expect(await verify('Ho')).toEqual({ return: false });
      expect(await verify('Hi', { signature: '!' })).toEqual({ return: false });
      expect(await verify('Hi', {}, FRIEND)).toEqual({ error: 'Signer mismatched' });
      const withKey = (change: object) => verify('Hi', { pub_key: { ...signature.pub_key, ...change } });
      expect(await withKey({ value: toBase64(fromHex('02')) })).toEqual({ error: 'Pub key unmatched' });
      expect(await withKey({ type: 'x' })).toEqual({ error: 'Unsupported type of pub key: x' });
    });

    test('has the account that it named sign, even if the user selects another meanwhile', async () => {
      const first = await approved(page.ask('signDirect', ID, TEST_ADDRESS, directDoc));
      const asked = page.ask('signDirect', ID, TEST_ADDRESS, directDoc);
      await shown();
      await call('keyring.add', { source: { kind: 'phrase', phrase: TEST_PHRASE, passphrase: 'other' } });
      expect(await approved(asked)).toEqual(first);
      expect(await call('review.known')).toContainEqual({ kind: 'used', address: FRIEND });
    });

    test('gets no signature for a fee whose granter is the account’s own 0x form', async () => {
      const granter = '0x28ff5c6d57d8cfd492b6fb42614536ed648e01fd';
      const { authInfoBytes } = direct([], { fee: { granter } });
      for (const [method, doc] of [
        ['signDirect', { ...directDoc, authInfoBytes: wire(authInfoBytes) }],
        ['signAmino', { ...aminoDoc, fee: { ...fee, granter } }],
      ] as const) {
        const asked = page.ask(method, ID, TEST_ADDRESS, doc);
        const { id } = await shown();
        await expect(call('approvals.approve', { id })).rejects.toMatchObject({ code: 'bad-address' });
        await call('approvals.reject', {});
        expect(await asked).toEqual(REJECTED);
      }
    });

    test('gets no signature while the wallet is locked, but can disconnect', async () => {
      const asked = page.ask('signDirect', ID, TEST_ADDRESS, directDoc);
      const { id } = await shown();
      await call('keyring.lock');
      await expect(call('approvals.approve', { id })).rejects.toMatchObject({ code: 'locked' });
      expect(await page.ask('disable')).toEqual({});
      await call('keyring.unlock', { password: PASSWORD });
      await expect(call('approvals.approve', { id })).rejects.toMatchObject({ code: 'disconnected' });
      await call('approvals.reject', {});
      expect(await asked).toEqual(REJECTED);
    });

    test('gives up one chain, or all', async () => {
      await approved(page.ask('enable', ['osmosis-1', 'celestia']));
      await page.ask('disable', 'osmosis-2');
      expect(await call('sites.list')).toMatchObject([{ origin: SITE, chainIds: [ID, 'celestia'] }]);
      await page.ask('disable', []);
      expect(await call('sites.list')).toEqual([]);
    });

    test('keeps a waiting request when the user disconnects another chain, and loses it with its own', async () => {
      await approved(page.ask('enable', 'osmosis-1'));
      const asked = page.ask('signDirect', ID, TEST_ADDRESS, directDoc);
      const { id } = await shown();
      await call('sites.revoke', { origin: SITE, chainId: 'osmosis-1' });
      expect(await call('approvals.next')).toMatchObject({ id });
      await call('sites.revoke', { origin: SITE, chainId: ID });
      expect(await asked).toEqual(REJECTED);
    });

    test('loses a chain that is removed, even if its ID comes back', async () => {
      await approved(page.ask('enable', 'osmosis-1'));
      await call('chains.remove', { chainId: ID });
      await call('chains.add', { chain: { ...CHAIN, coinType: 330 } });
      expect(await call('sites.list')).toMatchObject([{ origin: SITE, chainIds: ['osmosis-1'] }]);
    });

    test('is told, chain by chain, when the selected account has no key', async () => {
      await call('keyring.add', { source: { kind: 'watch', watched: FRIEND } });
      expect((await page.ask('getKeysSettled', [ID])).return).toEqual([
        { status: 'rejected', reason: { message: expect.stringMatching(/only watched.*Switch accounts/) } },
      ]);
    });

    test('is forgotten with the wallet, and then has the set-up tab opened, once', async () => {
      await call('keyring.erase');
      expect(await page.ask('isConnected')).toEqual({ return: false });
      for (const _ of ['once', 'twice']) {
        expect(await page.ask('getKey', ID)).toEqual({ error: 'Users need to create their accounts first' });
      }
      expect(opened.tabs).toHaveLength(1);
    });
  });
});

test('version 1 of the stored sites and used addresses still opens', async () => {
  await start();
  const site = { origin: SITE, chainIds: [ID], listsChains: false, since: 1_790_000_000_000 };
  await (await database()).put('records', { version: 1, data: [site] }, 'sites');
  await (await database()).put('records', { version: 1, data: [FRIEND] }, 'used-addresses');
  expect((await page.ask('getKey', ID)).return.bech32Address).toBe(TEST_ADDRESS);
  expect(await call('review.known')).toContainEqual({ kind: 'used', address: FRIEND });
});
