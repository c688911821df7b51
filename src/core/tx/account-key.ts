import { type Chain, encodeAddress, SECP256K1_TYPE_URL } from '../chains/index.ts';
import { addressBytesOf } from '../keys/index.ts';
import { type Multisig, multisigAddressBytes, packMultisig, unpackMultisig } from '../keys/multisig.ts';
import { singleKey } from '../proto/cosmos/keys.ts';
import * as p from '../proto/index.ts';

export type KeyedChain = Pick<Chain, 'prefix' | 'keyType' | 'pubKeyTypeUrl' | 'standardCoinTypes'>;

/** An account that is watched by its address alone has no key and no multisig. */
export interface AccountKey {
  publicKey?: Uint8Array;
  /** Only where it is not the chain's usual one. */
  keyType?: Chain['keyType'];
  multisig?: Multisig;
}

/** The chain as one account uses it: with that account's kind of key. */
export const keyedFor = <C extends KeyedChain>(chain: C, { keyType }: AccountKey): C =>
  keyType === 'secp256k1' ? { ...chain, keyType, pubKeyTypeUrl: SECP256K1_TYPE_URL } : chain;

const codecOf = (chain: KeyedChain): ReturnType<typeof singleKey> => singleKey(chain.pubKeyTypeUrl.slice(1));

export function packKey(chain: KeyedChain, key: AccountKey): p.Any | undefined {
  if (key.multisig) return packMultisig(key.multisig);
  return key.publicKey && p.pack(codecOf(keyedFor(chain, key)), { key: key.publicKey });
}

/** Empty for a type of key that the chain's accounts do not usually have. */
export function unpackKey(chain: KeyedChain, packed: p.Any | undefined): AccountKey {
  const isOlder = chain.standardCoinTypes?.length && packed?.typeUrl === SECP256K1_TYPE_URL;
  const kind: AccountKey = isOlder ? { keyType: 'secp256k1' } : {};
  const publicKey = packed && p.unpack(codecOf(keyedFor(chain, kind)), packed)?.key;
  return publicKey ? { publicKey, ...kind } : { multisig: unpackMultisig(packed) };
}

export function addressOfKey(chain: KeyedChain, key: AccountKey): string | undefined {
  const { publicKey, multisig, keyType = chain.keyType } = key;
  const bytes = multisig ? multisigAddressBytes(multisig) : publicKey && addressBytesOf(keyType, publicKey);
  return bytes && encodeAddress(chain.prefix, bytes);
}
