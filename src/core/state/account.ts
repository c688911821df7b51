import { sha256 } from '@noble/hashes/sha2.js';
import { equalBytes, fromUtf8 } from '../bytes.ts';
import { decodeAddress, encodeAddress } from '../chains/index.ts';
import { attempt, Fault } from '../fault.ts';
import * as p from '../proto/index.ts';
import { ACCOUNT_TYPES, AuthParams, BaseAccount, ModuleAccount, PLAIN_TYPES } from './account-types.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { readParams } from './params.ts';
import { bigEndian, decodeFound, decodeStored, keyOf, notProvable } from './stored.ts';
import { type Vesting, vestingOf } from './vesting.ts';

/** How many wrappers may stand around the base account. A vesting account has two. */
const MAX_WRAPPERS = 3;

const UNORDERED_SINCE = 5;
/** The versions that are known to keep every account in an index by its number. */
const NUMBERS_INDEXED = { from: 3, to: 5 };

const accountKey = (address: Uint8Array): Uint8Array => keyOf(0x01, address);
const moduleAddressBytes = (name: string): Uint8Array => sha256(fromUtf8(name)).subarray(0, 20);

export const moduleAddress = (prefix: string, name: string): string => encodeAddress(prefix, moduleAddressBytes(name));

export const AUTH: ModuleLayout = {
  name: 'auth',
  store: 'acc',
  versions: [2, 7],
  async confirm(snapshot) {
    const stored = decodeFound(p.Any, await snapshot.get('acc', accountKey(moduleAddressBytes('fee_collector'))));
    return stored !== undefined && p.unpack(ModuleAccount, stored, { unknown: 'skip' })?.name === 'fee_collector';
  },
};

export interface Account {
  address: string;
  /** A chain's own kind is `other`: it may lock tokens by rules that are not known here. */
  kind: (typeof PLAIN_TYPES)[number]['kind'] | 'vesting' | 'other';
  accountNumber: bigint;
  sequence: bigint;
  /** Known to the chain only once the account has signed. */
  publicKey?: p.Any;
  vesting?: Vesting;
}

export const locksNothing = (stored: p.Any): boolean => PLAIN_TYPES.some(({ type }) => type.typeUrl === stored.typeUrl);

/** Each kind of account holds a plainer one as its first field, down to the one whose first field is the address. */
function innermost(bytes: Uint8Array, address: Uint8Array, wrappers = 0): Uint8Array | undefined {
  const [first] = p.readRecords(bytes);
  if (first?.number !== 1 || wrappers > MAX_WRAPPERS) return undefined;
  return equalBytes(first.payload, address) ? bytes : innermost(first.payload, address, wrappers + 1);
}

/**
 * Any record that starts with the address would decode as a base account, with zero for each number that it keeps
 * elsewhere. So a type that is not known must wrap one that has no other field, and that shows a number of its own.
 */
function findBase(stored: p.Any, address: Uint8Array): BaseAccount | undefined {
  const bytes = innermost(stored.value, address);
  if (!bytes) return undefined;
  if (ACCOUNT_TYPES.some(({ typeUrl }) => typeUrl === stored.typeUrl)) return decodeStored(BaseAccount, bytes);
  if (bytes === stored.value) return undefined;
  const base = BaseAccount.decode(bytes);
  // A chain's first account does have the number 0.
  return base.accountNumber > 0n || (base.sequence > 0n && base.pubKey) ? base : undefined;
}

/** The account as the chain keeps it. */
export async function readStoredAccount(state: ChainState, address: string): Promise<p.Any | undefined> {
  return decodeFound(p.Any, await state.module(AUTH).get(accountKey(decodeAddress(address).bytes)));
}

/** Undefined until the account exists, which is usually when it first receives something. */
export async function readAccount(state: ChainState, address: string): Promise<Account | undefined> {
  const stored = await readStoredAccount(state, address);
  if (!stored) return undefined;
  const spelled = fromUtf8(encodeAddress(state.prefix, decodeAddress(address).bytes));
  const base = attempt(() => findBase(stored, spelled));
  if (!base) throw new Fault('unknown-account', 'This chain keeps the account in a form that Sextant cannot read.');
  const vesting = vestingOf(stored);
  const plain = PLAIN_TYPES.find(({ type }) => type.typeUrl === stored.typeUrl);
  return {
    address: base.address,
    kind: vesting ? 'vesting' : (plain?.kind ?? 'other'),
    accountNumber: base.accountNumber,
    sequence: base.sequence,
    ...(base.pubKey && { publicKey: base.pubKey }),
    ...(vesting && { vesting }),
  };
}

export async function readAddressOfNumber(state: ChainState, accountNumber: bigint): Promise<string | undefined> {
  const auth = state.module(AUTH);
  const [version, bytes] = await Promise.all([
    auth.version(),
    auth.get(keyOf('accountNumber', bigEndian(accountNumber))),
  ]);
  if (version < NUMBERS_INDEXED.from || version > NUMBERS_INDEXED.to) throw notProvable('auth');
  return bytes && encodeAddress(state.prefix, bytes);
}

export const readAuthParams = (state: ChainState): Promise<AuthParams> =>
  readParams(state, {
    module: AUTH,
    type: AuthParams,
    key: 0x00,
    since: 4,
    legacy: {
      max_memo_characters: 'MaxMemoCharacters',
      tx_sig_limit: 'TxSigLimit',
      tx_size_cost_per_byte: 'TxSizeCostPerByte',
      sig_verify_cost_ed25519: 'SigVerifyCostED25519',
      sig_verify_cost_secp256k1: 'SigVerifyCostSecp256k1',
    },
  });

/**
 * Whether an unordered transaction of this sender, with this timeout, has run. The chain forgets it in the first block
 * after the timeout, so "no" means something only for a state from before then.
 */
export async function isNonceUsed(state: ChainState, address: string, timeout: bigint): Promise<boolean> {
  const key = keyOf(0x5a, bigEndian(timeout ^ (1n << 63n)), decodeAddress(address).bytes);
  const auth = state.module(AUTH);
  const [version, mark] = await Promise.all([auth.version(), auth.get(key)]);
  if (version < UNORDERED_SINCE) throw notProvable('auth');
  return mark !== undefined;
}
