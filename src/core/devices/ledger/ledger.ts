// What the wallet does with a Ledger, in terms of the app's commands.

import { equalBytes } from '../../bytes.ts';
import { decodeAddress, encodeAddress } from '../../chains/index.ts';
import { Fault, isFault } from '../../fault.ts';
import {
  COSMOS_COIN,
  coinTypeOf,
  type DeviceAccount,
  type DeviceKey,
  ETHEREUM_COIN,
  LEDGER_ETHEREUM_PREFIXES,
} from '../keys.ts';
import { appVersion, clearUpload, type Exchange, openAppName, readAddress, signDocument } from './commands.ts';
import { garbled } from './framing.ts';
import { wrongApp } from './refusals.ts';

/** Every version of the app takes it. A key does not depend on its prefix. */
const USUAL_PREFIX = 'cosmos';
const OLDEST_MAJOR = 2;

/** Beyond it, the app wants expert mode. */
export const LAST_LEDGER_ACCOUNT = 100;

/** Which step of the path counts the accounts: the last for Keplr, the third for Ledger Live. */
export type Numbering = 'index' | 'account';

const pathOf = (coinType: number, numbering: Numbering, at: number): string =>
  numbering === 'index' ? `m/44'/${coinType}'/0'/0/${at}` : `m/44'/${coinType}'/${at}'/0/0`;

async function assertCosmosApp(exchange: Exchange): Promise<void> {
  const name = await openAppName(exchange);
  if (name !== 'Cosmos') throw wrongApp(name === 'BOLOS' ? undefined : name);
  const [major] = await appVersion(exchange);
  if (major < OLDEST_MAJOR) throw new Fault('device-wrong-app', 'The Ledger’s Cosmos app is too old. Update it.');
}

async function keyAt(exchange: Exchange, path: string): Promise<DeviceKey> {
  const prefix = coinTypeOf(path) === ETHEREUM_COIN ? LEDGER_ETHEREUM_PREFIXES[0] : USUAL_PREFIX;
  const { publicKey } = await readAddress(exchange, path, prefix).catch(async (error: unknown) => {
    if (!isFault(error, 'device-out-of-turn')) throw error;
    await clearUpload(exchange);
    return readAddress(exchange, path, prefix);
  });
  return { path, publicKey };
}

export async function readLedgerAccounts(
  exchange: Exchange,
  numbering: Numbering,
  count: number,
): Promise<DeviceAccount[]> {
  await assertCosmosApp(exchange);
  const accounts: DeviceAccount[] = [];
  for (let at = 0; at < count; at++) {
    const keys = [await keyAt(exchange, pathOf(COSMOS_COIN, numbering, at))];
    try {
      keys.push(await keyAt(exchange, pathOf(ETHEREUM_COIN, numbering, at)));
    } catch (error) {
      // An app that has no such keys still serves the other chains.
      if (!isFault(error, 'device-chain', 'device-prefix')) throw error;
    }
    accounts.push({ kind: 'ledger', keys });
  }
  return accounts;
}

/** An account on one chain. */
export type LedgerSigner = DeviceKey & { address: string };

/** Runs `task` once the device is known to hold the key. Some versions of the app take only a few prefixes. */
async function asSigner<T>(exchange: Exchange, signer: LedgerSigner, task: (prefix: string) => Promise<T>): Promise<T> {
  await assertCosmosApp(exchange);
  if (!equalBytes((await keyAt(exchange, signer.path)).publicKey, signer.publicKey)) {
    throw new Fault(
      'device-other',
      'This Ledger does not hold this account. Plug in the one that does, or unlock it with the PIN of its passphrase.',
    );
  }
  return task(decodeAddress(signer.address).prefix).catch((error: unknown) => {
    if (isFault(error, 'device-prefix') && coinTypeOf(signer.path) === COSMOS_COIN) return task(USUAL_PREFIX);
    throw error;
  });
}

/** `onSend` is told when the device has passed its checks, and the user should look at it. */
export const signOnLedger = (
  exchange: Exchange,
  signer: LedgerSigner,
  document: Uint8Array,
  onSend?: () => void,
): Promise<Uint8Array> =>
  asSigner(exchange, signer, (prefix) => {
    onSend?.();
    return signDocument(exchange, signer.path, prefix, document);
  });

/** Settles when the user approves. `onShow` is told what the device should show, which may have another prefix. */
export const confirmOnLedger = (
  exchange: Exchange,
  signer: LedgerSigner,
  onShow: (address: string) => void,
): Promise<void> =>
  asSigner(exchange, signer, async (prefix) => {
    const expected = encodeAddress(prefix, decodeAddress(signer.address).bytes);
    onShow(expected);
    const { address } = await readAddress(exchange, signer.path, prefix, { show: true });
    if (address !== expected) throw garbled();
  });
