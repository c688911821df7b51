import { type Chain, encodeAddress } from '../chains/index.ts';
import { addressBytesOf } from '../keys/index.ts';
import { type Multisig, multisigAddressBytes, packMultisig, unpackMultisig } from '../keys/multisig.ts';
import { singleKey } from '../proto/cosmos/keys.ts';
import * as p from '../proto/index.ts';

export type KeyedChain = Pick<Chain, 'prefix' | 'keyType' | 'pubKeyTypeUrl'>;

/** An account that is watched by its address alone has neither. */
export interface AccountKey {
  publicKey?: Uint8Array;
  multisig?: Multisig;
}

const keyTypeOf = (chain: KeyedChain): ReturnType<typeof singleKey> => singleKey(chain.pubKeyTypeUrl.slice(1));

export function packKey(chain: KeyedChain, { publicKey, multisig }: AccountKey): p.Any | undefined {
  if (multisig) return packMultisig(multisig);
  return publicKey && p.pack(keyTypeOf(chain), { key: publicKey });
}

/** Empty for a type of key that the chain's accounts do not usually have. */
export function unpackKey(chain: KeyedChain, packed: p.Any | undefined): AccountKey {
  const publicKey = packed && p.unpack(keyTypeOf(chain), packed)?.key;
  return publicKey ? { publicKey } : { multisig: unpackMultisig(packed) };
}

export function addressOfKey(chain: KeyedChain, { publicKey, multisig }: AccountKey): string | undefined {
  const bytes = multisig ? multisigAddressBytes(multisig) : publicKey && addressBytesOf(chain.keyType, publicKey);
  return bytes && encodeAddress(chain.prefix, bytes);
}
