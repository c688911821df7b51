import type { Key } from '@keplr-wallet/types';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { hex } from '@scure/base';
import * as v from 'valibot';
import { fromUtf8 } from '../../core/bytes.ts';
import { type Chain, ChainIdSchema, decodeAddress } from '../../core/chains/index.ts';
import { problemOf } from '../../core/fault.ts';
import { chainNamed } from '../approvals/connection.ts';
import { revoke, siteAt } from '../sites/permissions.ts';
import { keyedAccountOn, permittedChain, permittedChains } from './gates.ts';
import { pageRoute } from './page-route.ts';

export const MAX_CHAINS_PER_CALL = 200;

const ChainIds = v.pipe(v.array(ChainIdSchema), v.maxLength(MAX_CHAINS_PER_CALL));
const OneOrMore = v.pipe(
  v.unknown(),
  v.transform((given) => (Array.isArray(given) ? given : [given])),
  ChainIds,
);

/** EIP-55: the address's own hash picks its capitals. */
function checksummedHex(address: Uint8Array): string {
  const digits = hex.encode(address);
  const hash = hex.encode(keccak_256(fromUtf8(digits)));
  return `0x${[...digits].map((digit, at) => (hash.charAt(at) >= '8' ? digit.toUpperCase() : digit)).join('')}`;
}

async function keyOn(chain: Chain): Promise<Key> {
  const { name, kind, publicKey, address, keyType = chain.keyType } = await keyedAccountOn(chain);
  const { bytes } = decodeAddress(address);
  return {
    name,
    algo: keyType,
    pubKey: publicKey,
    address: bytes,
    bech32Address: address,
    ethereumHexAddress: checksummedHex(bytes),
    isNanoLedger: kind === 'ledger',
    isKeystone: kind === 'keystone',
  };
}

const settledKeyOn = (chain: Chain): Promise<unknown> =>
  keyOn(chain).then(
    (value) => ({ status: 'fulfilled', value }),
    (error: unknown) => ({ status: 'rejected', reason: { message: problemOf(error).message } }),
  );

export const accountRoutes = {
  /** The relay asks it before telling a page that the account has changed. */
  isConnected: pageRoute({}, async (_, { origin }) => !!(await siteAt(origin))?.chainIds.length),

  enable: pageRoute({ chainIds: OneOrMore }, async ({ chainIds }, call) => {
    await permittedChains(call, chainIds);
  }),

  disable: pageRoute({ chainIds: v.nullish(OneOrMore, []) }, async ({ chainIds }, { origin }) => {
    const named = await Promise.all(chainIds.map(async (id) => (await chainNamed(id))?.id ?? id));
    await revoke(origin, named.length ? named : undefined);
  }),

  getKey: pageRoute({ chainId: ChainIdSchema }, ({ chainId }, call) => permittedChain(call, chainId).then(keyOn)),

  getKeysSettled: pageRoute(
    {
      chainIds: v.pipe(
        ChainIds,
        v.check((ids) => new Set(ids).size === ids.length, 'it names a chain twice'),
      ),
    },
    async ({ chainIds }, call) => Promise.all((await permittedChains(call, chainIds)).map(settledKeyOn)),
  ),
};
