import { EMPTY, toHex } from '../../bytes.ts';
import * as p from '../../proto/index.ts';
import { contractKey, readContractState, storageOf, WASM } from '../../state/contract.ts';
import type { ChainState } from '../../state/index.ts';
import { decodeStored } from '../../state/stored.ts';
import { badRequest, found } from '../errors.ts';
import { asksPage, DEFAULT_LIMIT, PAGED, paged } from './paging.ts';
import { account, laterField, service } from './query.ts';

const query = service('cosmwasm.wasm.v1');

const ContractInfo = p.message('cosmwasm.wasm.v1.ContractInfo', {
  codeId: p.field(1, p.uint64),
  creator: p.field(2, p.string),
  admin: p.field(3, p.string),
  label: p.field(4, p.string),
  created: p.optional(
    5,
    p.message('cosmwasm.wasm.v1.AbsoluteTxPosition', {
      blockHeight: p.field(1, p.uint64),
      txIndex: p.field(2, p.uint64),
    }),
  ),
  ibcPortId: p.field(6, p.string),
  extension: p.optional(7, p.Any),
  ibc2PortId: laterField(8, p.string),
});

const Model = p.message('cosmwasm.wasm.v1.Model', {
  key: p.field(1, { ...p.bytes, toJson: toHex }),
  value: p.field(2, p.bytes),
});

async function storedInfo(state: ChainState, address: string): Promise<Uint8Array> {
  return found(await state.module(WASM).get(contractKey(address)), `address ${address}: no such contract`);
}

async function ofContract<T>(state: ChainState, address: string, read: Promise<T>): Promise<T> {
  return (await Promise.all([storedInfo(state, address), read]))[1];
}

export const WASM_QUERIES = [
  // CosmJS asks this before each raw read.
  query(
    'ContractInfo',
    'contract/{address}',
    { address: account(1) },
    { address: p.field(1, p.string), contractInfo: p.field(2, ContractInfo) },
    async (state, { address }) => ({
      address,
      contractInfo: decodeStored(ContractInfo, await storedInfo(state, address)),
    }),
  ),
  query(
    'RawContractState',
    'contract/{address}/raw/{query_data}',
    { address: account(1), queryData: p.field(2, p.bytes) },
    { data: p.field(1, p.bytes) },
    async (state, { address, queryData }) => ({
      data: (await ofContract(state, address, readContractState(state, address, queryData))) ?? EMPTY,
    }),
  ),
  query(
    'AllContractState',
    'contract/{address}/state',
    { address: account(1), ...asksPage(2) },
    { models: p.repeated(1, Model), ...PAGED },
    async (state, { address, pagination }) => {
      if (pagination.offset || pagination.countTotal) throw badRequest('A contract’s state is paged by key alone.');
      const limit = BigInt(Math.min(Number(pagination.limit) || DEFAULT_LIMIT, DEFAULT_LIMIT));
      const range = { store: state.module(WASM), prefix: storageOf(address), blind: true };
      const page = paged('models', { ...range, item: ({ value }, key) => ({ key, value }) }, { ...pagination, limit });
      return ofContract(state, address, page);
    },
  ),
];
