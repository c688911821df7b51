import browser from 'webextension-polyfill';

// What a call passes before it sees a key, in Keplr's order and with its words: libraries match some of them.
import type { Chain } from '../../core/chains/index.ts';
import { Fault } from '../../core/fault.ts';
import { chainNamed, isKnownTo, isSwitchedOn, missingChains } from '../approvals/connection.ts';
import { ask, type PageCall } from '../approvals/queue.ts';
import { chainById } from '../chains/index.ts';
import { type Account, accountOn, keyringStatus } from '../keyring/index.ts';

const INVITATION_PAUSE_MS = 30_000;
let invitedAt = Number.NEGATIVE_INFINITY;

async function inviteToSetUp(): Promise<void> {
  if (Date.now() - invitedAt < INVITATION_PAUSE_MS) return;
  invitedAt = Date.now();
  await browser.tabs.create({ url: browser.runtime.getURL('wallet.html') });
}

/** A locked wallet does not fail the call: the user is asked to unlock it. */
export async function passLock(call: PageCall): Promise<void> {
  const { state } = await keyringStatus();
  if (state === 'unlocked') return;
  if (state === 'locked') return void (await ask(call, { kind: 'unlock' }));
  await inviteToSetUp();
  throw new Fault('no-wallet', 'Users need to create their accounts first');
}

async function knownChains(origin: string, chainIds: string[]): Promise<Chain[]> {
  const chains = await Promise.all(chainIds.map(chainNamed));
  if (chains.every((chain) => chain !== undefined)) return chains;
  // To pass over a chain that the user added, and name the next, would tell the site of it with no prompt.
  const known = await Promise.all(chainIds.map((id) => isKnownTo(origin, id)));
  throw new Fault('unknown-chain', `There is no chain info for ${chainIds[known.indexOf(false)]}`);
}

/** One prompt covers every chain that the site does not have yet. */
export async function permittedChains(call: PageCall, chainIds: string[]): Promise<Chain[]> {
  await passLock(call);
  const chains = await knownChains(call.origin, chainIds);
  const missing = await missingChains(
    call.origin,
    chains.map(({ id }) => id),
  );
  const isGranted = async (): Promise<boolean> => (await missingChains(call.origin, missing)).length === 0;
  if (missing.length) await ask(call, { kind: 'connect', chainIds: missing }, isGranted);
  return chains;
}

export async function permittedChain(call: PageCall, chainId: string): Promise<Chain> {
  const [chain] = await permittedChains(call, [chainId]);
  return chain as Chain;
}

/** For a request that needs the chain's nodes. No site makes the wallet contact them unless the user has agreed. */
export async function passSwitch(call: PageCall, chainId: string): Promise<void> {
  if (await isSwitchedOn(chainId)) return;
  await passLock(call);
  await ask(call, { kind: 'switch-on', chainId }, () => isSwitchedOn(chainId));
}

/** A chain that the site may use, and that is switched on. */
export async function reachableChain(call: PageCall, chainId: string): Promise<Chain> {
  const { id } = await permittedChain(call, chainId);
  await passSwitch(call, id);
  return chainById(id);
}

export type KeyedAccount = Account & { publicKey: Uint8Array };

export async function keyedAccountOn(chain: Chain): Promise<KeyedAccount> {
  const { publicKey, ...account } = await accountOn(chain);
  if (publicKey) return { ...account, publicKey };
  const kind = account.multisig ? 'a multisig' : 'only watched';
  throw new Fault(
    'no-public-key',
    `The selected account is ${kind}, so sites cannot use it. Switch accounts in Sextant`,
  );
}

/** The selected account, which must be the one that the site names. */
export async function namedSigner(
  call: PageCall,
  chainId: string,
  address: string,
): Promise<{ chain: Chain; account: KeyedAccount }> {
  const chain = await permittedChain(call, chainId);
  const account = await keyedAccountOn(chain);
  if (account.address !== address) throw new Fault('signer-mismatch', 'Signer mismatched');
  return { chain, account };
}
