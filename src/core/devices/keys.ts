import * as v from 'valibot';
import type { Chain } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import { parsePath } from '../keys/path.ts';
import { isPublicKey } from '../keys/public-key.ts';

export const COSMOS_COIN = 118;
export const ETHEREUM_COIN = 60;
export const MAX_DEVICE_KEYS = 16;
export const HARDENED = 2 ** 31;

/** The only prefixes under which Ledger's Cosmos app uses an Ethereum-style key. */
export const LEDGER_ETHEREUM_PREFIXES = ['inj', 'evmos', 'xpla', 'dym', 'zeta', 'bera', 'human'] as const;

const BIP44 = /^m\/44'\/\d+'\/\d+'\/\d+\/\d+$/;
export const isBip44 = (path: string): boolean => BIP44.test(path);

const keys = v.pipe(
  v.array(
    v.strictObject({
      path: v.pipe(v.string(), v.maxLength(60), v.regex(BIP44)),
      publicKey: v.custom<Uint8Array>((value) => value instanceof Uint8Array && value.length === 33),
    }),
  ),
  v.minLength(1),
  v.maxLength(MAX_DEVICE_KEYS),
);

/** One account of a device: a public key for each coin type, so that its addresses need no device. */
export const DEVICE_ACCOUNTS = [
  v.strictObject({ kind: v.literal('ledger'), keys }),
  v.strictObject({
    kind: v.literal('keystone'),
    /** Of the master key. The device signs only a request that names it. */
    fingerprint: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 32 - 1)),
    keys,
  }),
] as const;
export type DeviceAccount = v.InferOutput<(typeof DEVICE_ACCOUNTS)[number]>;
export type DeviceKey = DeviceAccount['keys'][number];

/** What a device must be told in order to find a key. */
export type KeyOnDevice = { kind: 'ledger'; path: string } | { kind: 'keystone'; path: string; fingerprint: number };

export const DEVICE_NAMES = { ledger: 'Ledger', keystone: 'Keystone' };

/** As BIP-32 numbers them, with the hardened ones from 2^31. */
export const stepsOf = (path: string): number[] =>
  parsePath(path)
    .split('/')
    .slice(1)
    .map((step) => Number.parseInt(step, 10) + (step.endsWith("'") ? HARDENED : 0));

export const coinTypeOf = (path: string): number => (stepsOf(path)[1] ?? 0) % HARDENED;

/** The account with its keys in one order, so that adding it twice is noticed. */
export function checkedDeviceAccount(account: DeviceAccount): DeviceAccount {
  const sorted = account.keys
    .map(({ path, publicKey }) => ({ path: parsePath(path), publicKey }))
    .sort((a, b) => coinTypeOf(a.path) - coinTypeOf(b.path));
  const isOnePerCoin = new Set(sorted.map(({ path }) => coinTypeOf(path))).size === sorted.length;
  if (!isOnePerCoin || !sorted.every(({ publicKey }) => isPublicKey(publicKey))) {
    throw new Fault('bad-public-key', 'The device gave keys that Sextant cannot use.');
  }
  return { ...account, keys: sorted };
}

/** The key that stands for the account where no chain is in question. */
export const usualKeyOf = ({ keys: held }: DeviceAccount): DeviceKey =>
  held.find(({ path }) => coinTypeOf(path) === COSMOS_COIN) ?? (held[0] as DeviceKey);

type KeyedChain = Pick<Chain, 'prefix' | 'coinType' | 'keyType'>;

function coinTypesFor(kind: DeviceAccount['kind'], { prefix, coinType, keyType }: KeyedChain): number[] {
  if (keyType === 'secp256k1') return kind === 'ledger' ? [COSMOS_COIN] : [coinType, COSMOS_COIN];
  return kind === 'keystone' || LEDGER_ETHEREUM_PREFIXES.some((each) => each === prefix) ? [ETHEREUM_COIN] : [];
}

/** Undefined where the device could not sign, so that no address is shown from which nothing could be spent. */
export function deviceKeyOn(
  chain: KeyedChain,
  account: DeviceAccount,
): { publicKey: Uint8Array; device: KeyOnDevice } | undefined {
  const { keys: held, ...device } = account;
  const [key] = coinTypesFor(account.kind, chain).flatMap((coin) =>
    held.filter(({ path }) => coinTypeOf(path) === coin),
  );
  return key && { publicKey: key.publicKey, device: { ...device, path: key.path } };
}
