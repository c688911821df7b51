import {
  createMultisigThresholdPubkey,
  encodeSecp256k1Pubkey,
  pubkeyToAddress,
  Secp256k1HdWallet,
} from '@cosmjs/amino';
import { stringToPath } from '@cosmjs/crypto';
import { beforeEach, expect, test, vi } from 'vitest';
import { fromUtf8, toBase64 } from '../../core/bytes.ts';
import type { Chain } from '../../core/chains/index.ts';
import { verifySignature } from '../../core/keys/index.ts';
import { MAX_ACCOUNTS } from '../../core/keys/limits.ts';
import { EXPORTED } from '../../core/keys/testing/exported-keys.ts';
import { randomSigner, TEST_ADDRESS, TEST_PHRASE } from '../../core/keys/testing/signers.ts';
import { onChange } from '../changes.ts';
import { setCoinType } from './accounts.ts';
import { coinTypeChoices, signWith } from './addresses.ts';
import { accountOn, accountsOn, selectedAccount } from './index.ts';
import { call, HUB, newWallet, PASSWORD, refused } from './testing/wallet.ts';
import { changeVault } from './vault.ts';

const INJECTIVE = { id: 'inj-1', name: 'Injective', prefix: 'inj', coinType: 60, keyType: 'ethsecp256k1' } as const;
const OSMOSIS = { ...HUB, id: 'osmo-1', prefix: 'osmo' };
const message = fromUtf8('pay the rent');

const addressNow = async (chain: Parameters<typeof accountOn>[0] = HUB) => (await accountOn(chain)).address;
async function theirAddress(path: string) {
  const wallet = await Secp256k1HdWallet.fromMnemonic(TEST_PHRASE, { hdPaths: [stringToPath(path)] });
  return (await wallet.getAccounts())[0]?.address;
}

let id: string;
beforeEach(async () => {
  ({ id } = await newWallet());
});

test.each([
  { chain: HUB, address: TEST_ADDRESS },
  { chain: INJECTIVE, address: 'inj1npvwllfr9dqr8erajqqr6s0vxnk2ak55re90dz' },
])('a phrase has its address on $chain.name, and signs there with that key', async ({ chain, address }) => {
  const account = await accountOn(chain);
  expect(account).toMatchObject({ id, name: 'Account 1', kind: 'phrase', address });
  const signature = await signWith(chain, id, message);
  expect(verifySignature(chain.keyType, account.publicKey as Uint8Array, message, signature)).toBe(true);
});

test('further accounts of a phrase take the lowest free index', async () => {
  const second = await call('keyring.addFromSamePhrase', { id });
  await call('keyring.addFromSamePhrase', { id });
  expect(await addressNow()).toBe(await theirAddress("m/44'/118'/0'/0/2"));
  await call('keyring.delete', { id: second.id, password: PASSWORD });
  expect(await call('keyring.addFromSamePhrase', { id })).toMatchObject({ phrase: { group: 1, place: 1 } });
  expect(await addressNow()).toBe(await theirAddress("m/44'/118'/0'/0/1"));
});

test('a passphrase or a path makes another account, and the same phrase again does not', async () => {
  const add = (more: object) => call('keyring.add', { source: { kind: 'phrase', phrase: TEST_PHRASE, ...more } });
  await refused(add({ phrase: TEST_PHRASE.toUpperCase() }), 'account-exists');
  await refused(add({ path: "m/44'/x" }), 'bad-path');
  expect(await add({ passphrase: 'TREZOR' })).toMatchObject({ phrase: { group: 2, hasPassphrase: true } });
  expect(await addressNow()).toBe('cosmos12fdxecq3dp28aaswp2n3yk35p782g3w9dz32m6');
  await add({ path: 'm/44h/529h/3h/0/1' });
  expect(await addressNow()).toBe(await theirAddress("m/44'/529'/3'/0/1"));
});

test('another coin type changes the address and the signing key on that chain alone', async () => {
  const terra = { ...HUB, id: 'terra-1', prefix: 'terra', altCoinTypes: [330] } as Chain;
  const address = 'terra1amdttz2937a3dytmxmkany53pp6ma6dy4vsllv';
  expect(await coinTypeChoices(terra, id)).toMatchObject([{ chosen: true }, { coinType: 330, address, chosen: false }]);
  await refused(setCoinType(id, terra, 331), 'bad-coin-type');
  await setCoinType(id, terra, 330);
  const { publicKey, ...account } = await accountOn(terra);
  expect(account.address).toBe(address);
  expect(verifySignature('secp256k1', publicKey as Uint8Array, message, await signWith(terra, id, message))).toBe(true);
  expect(await addressNow()).toBe(TEST_ADDRESS);
});

test('a raw key signs, and is shown only for the password', async () => {
  const key = await call('keyring.add', { source: { kind: 'key', privateKey: `0x${EXPORTED.privateKey}\n` } });
  expect(await addressNow()).toBe(TEST_ADDRESS);
  expect(await signWith(HUB, key.id, message)).toEqual(await signWith(HUB, id, message));
  expect(JSON.stringify(await call('keyring.status'))).not.toMatch(/abandon|privateKey/);
  await refused(call('keyring.reveal', { id: key.id, password: '' }), 'wrong-password');
  expect(await call('keyring.reveal', { id: key.id, password: PASSWORD })).toEqual({
    kind: 'key',
    privateKey: EXPORTED.privateKey,
  });
  expect(await call('keyring.reveal', { id, password: PASSWORD })).toMatchObject({ phrase: TEST_PHRASE });
});

test('an address is watched under its own prefix, a public key everywhere, and neither signs', async () => {
  const { publicKey } = await accountOn(HUB);
  const watched = await call('keyring.add', { source: { kind: 'watch', watched: ` ${TEST_ADDRESS.toUpperCase()}\n` } });
  expect(await addressNow()).toBe(TEST_ADDRESS);
  await refused(accountOn(OSMOSIS), 'account-not-on-chain');
  expect(await accountsOn(OSMOSIS)).toMatchObject([{ id }]);
  await refused(signWith(HUB, watched.id, message), 'cannot-sign');
  await refused(call('keyring.reveal', { id: watched.id, password: PASSWORD }), 'no-secret');
  await call('keyring.add', { source: { kind: 'watch', watched: toBase64(publicKey as Uint8Array) } });
  expect(await addressNow(OSMOSIS)).toBe('osmo19rl4cm2hmr8afy4kldpxz3fka4jguq0a5m7df8');
});

test('a multisig has the address that CosmJS gives it', async () => {
  const members = [1, 2, 3].map(() => randomSigner().publicKey);
  await refused(call('keyring.add', { source: { kind: 'multisig', threshold: 4, members } }), 'multisig-threshold');
  const added = await call('keyring.add', { source: { kind: 'multisig', threshold: 2, members } });
  const theirs = createMultisigThresholdPubkey(members.map(encodeSecp256k1Pubkey), 2, true);
  expect(await accountOn(HUB)).toMatchObject({ address: pubkeyToAddress(theirs, 'cosmos'), multisig: { members } });
  await refused(signWith(HUB, added.id, message), 'cannot-sign');
  await refused(accountOn(INJECTIVE), 'account-not-on-chain');
});

test('a name is tidied, and a bad one is refused', async () => {
  await call('keyring.rename', { id, name: '  Rainy\u00a0 day ☂\n' });
  await refused(call('keyring.addFromSamePhrase', { id, name: 'rainy day ☂' }), 'bad-name');
  await call('keyring.rename', { id, name: 'Rainy day ☂' });
  await refused(call('keyring.rename', { id, name: ' ' }), 'bad-name');
  await refused(call('keyring.rename', { id, name: 'n'.repeat(41) }), 'bad-name');
  await refused(call('keyring.rename', { id, name: 'sgnivas\u202e' }), 'bad-name');
  await refused(call('keyring.rename', { id, name: TEST_PHRASE }), 'name-is-phrase');
  expect((await selectedAccount()).name).toBe('Rainy day ☂');
});

test('deleting a key needs the password, and leaves an account selected', async () => {
  await refused(call('keyring.delete', { id, password: PASSWORD }), 'last-account');
  const watched = await call('keyring.add', { source: { kind: 'watch', watched: TEST_ADDRESS } });
  await refused(call('keyring.delete', { id }), 'wrong-password');
  await call('keyring.delete', { id: watched.id });
  expect((await selectedAccount()).id).toBe(id);
  await refused(call('keyring.select', { id: watched.id }), 'no-account');
  await refused(signWith(HUB, watched.id, message), 'no-account');
});

test('sites hear only of changes to the selected account', async () => {
  const other = await call('keyring.addFromSamePhrase', { id });
  const heard = vi.fn();
  onChange('selected-account', heard);
  await call('keyring.rename', { id, name: 'Savings' });
  await call('keyring.select', { id: other.id });
  expect(heard).toHaveBeenCalledTimes(0);
  await call('keyring.select', { id });
  expect(heard).toHaveBeenCalledTimes(1);
});

test('a full wallet refuses one more account', async () => {
  await changeVault((contents) => {
    const [first] = contents.accounts;
    const copies = first ? Array.from({ length: MAX_ACCOUNTS - 2 }, (_, n) => ({ ...first, id: `${n}` })) : [];
    return { ...contents, accounts: [...contents.accounts, ...copies] };
  });
  await call('keyring.addFromSamePhrase', { id });
  await refused(call('keyring.addFromSamePhrase', { id }), 'too-many-accounts');
});
