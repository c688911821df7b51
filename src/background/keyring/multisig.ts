import { type Chain, encodeAddress, parseAddress } from '../../core/chains/index.ts';
import type { ChainClient } from '../../core/client.ts';
import { Fault, restated } from '../../core/fault.ts';
import { addressBytesOf } from '../../core/keys/index.ts';
import { readMultisigKey, readPublicKey } from '../../core/keys/key-text.ts';
import { assertMultisig, type Multisig, multisigAddressBytes, sortMembers } from '../../core/keys/multisig.ts';
import { readAccount } from '../../core/state/index.ts';
import { type AccountKey, addressOfKey, unpackKey } from '../../core/tx/account-key.ts';
import { type Account, accountsOn } from './addresses.ts';

/** What the user sees before the account is added. `own` names the members that are accounts of this wallet. */
interface MultisigPlan {
  multisig: Multisig;
  address: string;
  members: { address: string; own: string | undefined }[];
}

function planOf(chain: Chain, multisig: Multisig, own: Account[]): MultisigPlan {
  assertMultisig(multisig);
  const members = multisig.members.map((key) => {
    const address = encodeAddress(chain.prefix, addressBytesOf(chain.keyType, key));
    return { address, own: own.find((account) => account.address === address && account.kind !== 'watch')?.name };
  });
  return { multisig, members, address: encodeAddress(chain.prefix, multisigAddressBytes(multisig)) };
}

function ownAccounts(chain: Chain): Promise<Account[]> {
  if (chain.keyType !== 'secp256k1') {
    throw new Fault(
      'multisig-unsupported',
      `Sextant makes no multisigs on ${chain.name}, whose keys are Ethereum-style.`,
    );
  }
  return accountsOn(chain);
}

/** The key must also hash to the address, so even a node that the user chose to trust cannot slip in its own. */
async function keyOnChain(client: ChainClient, address: string): Promise<AccountKey> {
  const { value: account } = await client.read((state) => readAccount(state, address), { key: address });
  if (!account?.publicKey) {
    throw new Fault(
      'no-public-key',
      'The chain learns an account’s key only once it has sent something. Paste its public key instead.',
    );
  }
  const key = unpackKey(client.chain, account.publicKey);
  if (addressOfKey(client.chain, key) !== address) {
    throw new Fault('multisig-unsupported', 'The chain holds a key for this address that Sextant cannot use.');
  }
  return key;
}

async function memberKey(client: ChainClient, typed: string, own: Account[]): Promise<Uint8Array> {
  const pasted = readPublicKey(typed);
  if (pasted) return pasted;
  const address = parseAddress(typed, client.chain);
  const known = own.find((account) => account.address === address && account.publicKey);
  const { publicKey } = known ?? (await keyOnChain(client, address));
  if (!publicKey) throw new Fault('multisig-unsupported', 'A multisig cannot be a member of another.');
  return publicKey;
}

/** A new multisig, from its members' addresses or public keys. */
export async function planMultisig(
  client: ChainClient,
  { members, threshold, keepOrder }: { members: string[]; threshold: number; keepOrder: boolean },
): Promise<MultisigPlan> {
  const own = await ownAccounts(client.chain);
  const keys = await Promise.all(
    members.map((typed, place) =>
      memberKey(client, typed, own).catch((error: unknown) => {
        throw error instanceof Fault ? restated(error, `Member ${place + 1}: ${error.message}`) : error;
      }),
    ),
  );
  return planOf(client.chain, { threshold, members: keepOrder ? keys : sortMembers(keys) }, own);
}

/** A multisig that exists, from its printed key or its address. */
export async function findMultisig(client: ChainClient, typed: string): Promise<MultisigPlan> {
  const own = await ownAccounts(client.chain);
  const multisig = readMultisigKey(typed) ?? (await keyOnChain(client, parseAddress(typed, client.chain))).multisig;
  if (!multisig) throw new Fault('not-multisig', 'That address is an ordinary account’s, not a multisig’s.');
  return planOf(client.chain, multisig, own);
}
