import { fromUtf8 } from '../bytes.ts';
import { decodeAddress } from '../chains/index.ts';
import type { Entry, Listing, ListOptions } from '../proofs/index.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { decodeFound, decodeStored, keyOf, looseText } from './stored.ts';

const CodeInfo = p.message('cosmwasm.wasm.v1.CodeInfo', { codeHash: p.field(1, p.bytes) });

const ContractInfo = p.message('cosmwasm.wasm.v1.ContractInfo', {
  codeId: p.field(1, p.uint64),
  creator: p.field(2, p.string),
  admin: p.field(3, p.string),
  label: p.field(4, looseText),
});
export type ContractInfo = p.Infer<typeof ContractInfo>;

export const WASM: ModuleLayout = {
  name: 'wasm',
  store: 'wasm',
  versions: [1, 4],
  /** Some code is stored, under its number and with its hash. */
  async confirm(snapshot) {
    const first = await snapshot.first('wasm', keyOf(0x01));
    return first?.key.length === 9 && decodeStored(CodeInfo, first.value).codeHash.length === 32;
  },
};

export const contractKey = (address: string): Uint8Array => keyOf(0x02, decodeAddress(address).bytes);

/** Undefined when there is no contract at the address. */
export async function readContractInfo(state: ChainState, address: string): Promise<ContractInfo | undefined> {
  return decodeFound(ContractInfo, await state.module(WASM).get(contractKey(address)));
}

export const storageOf = (address: string): Uint8Array => keyOf(0x03, decodeAddress(address).bytes);
const inner = (address: string, { key, value }: Entry): Entry => ({
  key: key.subarray(storageOf(address).length),
  value,
});

/** A contract chooses its own keys, so an absent one means "none" only once the caller has confirmed their layout. */
export const readContractState = (
  state: ChainState,
  address: string,
  key: Uint8Array,
): Promise<Uint8Array | undefined> => state.module(WASM).get(keyOf(storageOf(address), key));

/** The lowest entry under a prefix, in one query. */
export async function firstContractState(
  state: ChainState,
  address: string,
  prefix: Uint8Array,
): Promise<Entry | undefined> {
  await state.module(WASM).version();
  const first = await state.first(WASM.store, keyOf(storageOf(address), prefix));
  return first && inner(address, first);
}

export async function listContractState(
  state: ChainState,
  address: string,
  prefix: Uint8Array,
  options: Pick<ListOptions, 'limit' | 'askNode'>,
): Promise<Listing> {
  const { entries, complete } = await state.module(WASM).list(keyOf(storageOf(address), prefix), options);
  return { entries: entries.map((entry) => inner(address, entry)), complete };
}

/** A key of a map of cw-storage-plus: every part but the last has its length before it. End with '' for a prefix. */
export function mapKey(name: string, ...parts: string[]): Uint8Array {
  const leading = [name, ...parts.slice(0, -1)].map(fromUtf8);
  return keyOf(...leading.flatMap((part) => [part.length >> 8, part.length & 0xff, part]), parts.at(-1) ?? '');
}
