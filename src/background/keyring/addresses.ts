import * as v from 'valibot';
import { type Chain, decodeAddress, encodeAddress } from '../../core/chains/index.ts';
import { deviceKeyOn, type KeyOnDevice } from '../../core/devices/keys.ts';
import { Fault } from '../../core/fault.ts';
import { addressBytesOf, privateKeyAt, seedOf, signerOf, standardPath } from '../../core/keys/index.ts';
import { type Multisig, multisigAddressBytes } from '../../core/keys/multisig.ts';
import { publicKeyOf } from '../../core/keys/signer.ts';
import { Bytes } from '../route.ts';
import { storedFamily } from '../storage.ts';
import { accountIn, type Identity, type StoredAccount } from './contents.ts';
import { readVault } from './vault.ts';

type KeyedChain = Pick<Chain, 'id' | 'name' | 'prefix' | 'coinType' | 'keyType' | 'standardCoinTypes'>;

/** An account as one chain sees it. */
export interface Account {
  id: string;
  name: string;
  kind: Identity['kind'];
  address: string;
  /** Absent for a multisig, and for an account that is watched by its address. */
  publicKey?: Uint8Array;
  /** Only where it is not the chain's usual one. */
  keyType?: Chain['keyType'];
  multisig?: Multisig;
  device?: KeyOnDevice;
}

/** Deriving takes longer than all else that a waking worker does before the first balance is drawn. */
const derivedKeys = storedFamily({
  name: 'public-keys',
  area: 'session',
  version: 1,
  schema: v.nullable(Bytes),
  initial: () => null,
  goesWithWallet: true,
});

export const coinTypeOn = (chain: KeyedChain, { coinTypes }: StoredAccount): number =>
  coinTypes.find(({ chainId }) => chainId === chain.id)?.coinType ?? chain.coinType;

/** A coin type from before a chain's move to Ethereum-style keys keeps its standard ones. */
const keyTypeAt = (chain: KeyedChain, coinType: number): Chain['keyType'] =>
  chain.standardCoinTypes?.includes(coinType) ? 'secp256k1' : chain.keyType;

/** A whole path names no coin type of the chain's, so it has the usual kind of key, as an imported key does. */
function keyTypeOn(chain: KeyedChain, account: StoredAccount): Chain['keyType'] {
  const { identity } = account;
  const isStandardPath = identity.kind === 'phrase' && typeof identity.place === 'number';
  return isStandardPath ? keyTypeAt(chain, coinTypeOn(chain, account)) : chain.keyType;
}

const pathOn = (chain: KeyedChain, account: StoredAccount, place: number | string): string =>
  typeof place === 'string' ? place : standardPath(coinTypeOn(chain, account), place);

/** Throws `cannot-sign` for an account whose key is elsewhere. */
async function privateKeyOn(chain: KeyedChain, account: StoredAccount): Promise<Uint8Array> {
  const { identity } = account;
  if (identity.kind === 'key') return identity.privateKey;
  if (identity.kind === 'phrase') {
    return privateKeyAt(await seedOf(identity.phrase, identity.passphrase), pathOn(chain, account, identity.place));
  }
  const elsewhere = 'keys' in identity ? 'has its key on a device' : 'is watch-only: its key is not here';
  const why = identity.kind === 'multisig' ? 'is a multisig: its members sign for it' : elsewhere;
  throw new Fault('cannot-sign', `“${account.name}” ${why}.`);
}

async function publicKeyOn(chain: KeyedChain, account: StoredAccount): Promise<Uint8Array> {
  const { id, identity } = account;
  const cached = derivedKeys.at(identity.kind === 'phrase' ? `${id}/${pathOn(chain, account, identity.place)}` : id);
  const known = await cached.get();
  if (known) return known;
  const publicKey = publicKeyOf(await privateKeyOn(chain, account));
  await cached.update(() => publicKey);
  return publicKey;
}

const addressOf = (chain: KeyedChain, keyType: Chain['keyType'], publicKey: Uint8Array): string =>
  encodeAddress(chain.prefix, addressBytesOf(keyType, publicKey));

/** Undefined where the account has no address that its owner is sure to control. */
export async function locate(chain: KeyedChain, account: StoredAccount): Promise<Account | undefined> {
  const { id, name, identity } = account;
  const keyType = keyTypeOn(chain, account);
  const named = { id, name, kind: identity.kind, ...(keyType !== chain.keyType && { keyType }) };
  const withKey = (publicKey: Uint8Array): Account => ({
    ...named,
    publicKey,
    address: addressOf(chain, keyType, publicKey),
  });
  if (identity.kind === 'multisig') {
    // Chains with Ethereum-style keys differ in how they hash a multisig's key.
    if (chain.keyType !== 'secp256k1') return undefined;
    const multisig = { threshold: identity.threshold, members: identity.members };
    return { ...named, multisig, address: encodeAddress(chain.prefix, multisigAddressBytes(multisig)) };
  }
  if ('keys' in identity) {
    const key = deviceKeyOn(chain, identity);
    return key && { ...withKey(key.publicKey), device: key.device };
  }
  if (identity.kind !== 'watch') return withKey(await publicKeyOn(chain, account));
  if (typeof identity.watched !== 'string') return withKey(identity.watched);
  // Under another prefix the same bytes may be nobody's: a contract's, or those of another kind of key.
  return decodeAddress(identity.watched).prefix === chain.prefix ? { ...named, address: identity.watched } : undefined;
}

/** The selected account, unless another is named. */
export async function accountOn(chain: KeyedChain, accountId?: string): Promise<Account> {
  const stored = accountIn(await readVault(), accountId);
  const account = await locate(chain, stored);
  if (account) return account;
  const why = 'keys' in stored.identity ? ' Its device cannot sign for this chain, so use another account here.' : '';
  throw new Fault('account-not-on-chain', `“${stored.name}” has no address on ${chain.name}.${why}`);
}

/** Every account that has an address on the chain. */
export async function accountsOn(chain: KeyedChain): Promise<Account[]> {
  const { accounts } = await readVault();
  const located = await Promise.all(accounts.map((account) => locate(chain, account)));
  return located.filter((account) => account !== undefined);
}

/** The addresses that other wallets derive from the same phrase on this chain. None where the account has no choice. */
export async function coinTypeChoices(
  chain: Chain,
  accountId: string,
): Promise<{ coinType: number; address: string; chosen: boolean }[]> {
  const account = accountIn(await readVault(), accountId);
  if (account.identity.kind !== 'phrase' || typeof account.identity.place === 'string') return [];
  const chosen = coinTypeOn(chain, account);
  const choices = [...new Set([chain.coinType, ...chain.altCoinTypes, chosen])].map(async (coinType) => ({
    coinType,
    address: addressOf(
      chain,
      keyTypeAt(chain, coinType),
      await publicKeyOn({ ...chain, coinType }, { ...account, coinTypes: [] }),
    ),
    chosen: coinType === chosen,
  }));
  return Promise.all(choices);
}

/** The 64-byte signature. No key leaves the keyring, and only the signing pipeline may call this. */
export async function signWith(chain: KeyedChain, accountId: string, signBytes: Uint8Array): Promise<Uint8Array> {
  const account = accountIn(await readVault(), accountId);
  return signerOf(keyTypeOn(chain, account), await privateKeyOn(chain, account)).sign(signBytes);
}
