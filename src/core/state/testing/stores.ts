import { decodeAddress, encodeAddress } from '../../chains/index.ts';
import type { Entry } from '../../proofs/index.ts';
import { appWorld, type WorldOptions } from '../../proofs/testing/world.ts';
import * as p from '../../proto/index.ts';
import { DAY } from '../../time.ts';
import { moduleAddress } from '../account.ts';
import { ModuleAccount } from '../account-types.ts';
import type { ChainState } from '../chain-state.ts';
import { Delegation, StakingParams } from '../staking-types.ts';
import { addressKey, bigEndian, keyOf } from '../stored.ts';

// Stores as SDK versions and forks lay them out that the local chain cannot run. They follow the SDK's source.

const addressOf = (byte: number, prefix = 'cosmos') => encodeAddress(prefix, new Uint8Array(20).fill(byte));
export const [ALICE, BOB, OPERATOR] = [addressOf(5), addressOf(6), addressOf(7, 'cosmosvaloper')];

export const SDK = {
  '0.45': { auth: 2, bank: 2, staking: 2, distribution: 2, slashing: 2, gov: 2, authz: 1, feegrant: 1 },
  '0.47': { auth: 4, bank: 4, staking: 4, distribution: 3, slashing: 3, gov: 4, authz: 2, feegrant: 2 },
  '0.53': { auth: 5, bank: 4, staking: 5, distribution: 3, slashing: 4, gov: 5, authz: 2, feegrant: 2 },
  '0.55': { auth: 7, bank: 4, staking: 6, distribution: 3, slashing: 4, gov: 5, authz: 2, feegrant: 2 },
};

export const entry = (key: Uint8Array | number, value: Uint8Array | string): Entry => ({
  key: keyOf(key),
  value: keyOf(value),
});

export const accountEntry = (address: string, account: p.Any) =>
  entry(keyOf(0x01, decodeAddress(address).bytes), p.Any.encode(account));

export const balanceEntry = (address: string, denom: string, amount: bigint) =>
  entry(keyOf(0x02, addressKey(address), denom), `${amount}`);

export const legacyParams = (params: Record<string, unknown>) =>
  Object.entries(params).map(([key, value]) => entry(keyOf(key), JSON.stringify(value)));

export const stakingParams = (days: bigint) =>
  entry(0x51, StakingParams.encode({ unbondingTime: days * DAY, bondDenom: 'stake' }));

export type Stores = Record<string, Entry[]>;

/** The least that every chain has, with `more` added. An entry of `more` replaces one with the same key. */
export function storesOf(versions: Record<string, number>, more: Stores = {}): Stores {
  const collector = moduleAddress('cosmos', 'fee_collector');
  const stores: Stores = {
    upgrade: Object.entries(versions).map(([name, version]) => entry(keyOf(0x02, name), bigEndian(BigInt(version)))),
    acc: [
      accountEntry(collector, p.pack(ModuleAccount, { name: 'fee_collector', baseAccount: { address: collector } })),
    ],
    bank: [balanceEntry(addressOf(1), 'stake', 1n)],
    staking: [
      entry(
        keyOf(0x31, addressKey(BOB), addressKey(OPERATOR)),
        Delegation.encode({ delegatorAddress: BOB, validatorAddress: OPERATOR }),
      ),
      stakingParams(21n),
    ],
    gov: [entry(0x03, bigEndian(1n))],
    params: [],
  };
  for (const [name, added] of Object.entries(more)) {
    const all = [...(stores[name] ?? []), ...added];
    stores[name] = [...new Map(all.map((each) => [each.key.join(), each])).values()];
  }
  return stores;
}

export function readerOf(stores: Stores, options?: WorldOptions) {
  const { client } = appWorld(stores, options);
  return async <T>(reader: (state: ChainState) => Promise<T>) => (await client.read(reader)).value;
}
