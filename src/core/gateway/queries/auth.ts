import { decodeAddress, encodeAddress } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import {
  AUTH,
  moduleAddress,
  readAccount,
  readAddressOfNumber,
  readAuthParams,
  readStoredAccount,
} from '../../state/account.ts';
import { AuthParams, BaseAccount, ModuleAccount } from '../../state/account-types.ts';
import { decodeStored, keyOf } from '../../state/stored.ts';
import { asRequest, badRequest, found } from '../errors.ts';
import { asksPage, PAGED, paged } from './paging.ts';
import { account, service } from './query.ts';

const query = service('cosmos.auth.v1beta1');
const oneAccount = { account: p.optional(1, p.Any) };

export const AUTH_QUERIES = [
  query('Accounts', 'accounts', asksPage(1), { accounts: p.repeated(1, p.Any), ...PAGED }, (state, { pagination }) =>
    paged(
      'accounts',
      { store: state.module(AUTH), prefix: keyOf(0x01), blind: true, item: ({ value }) => decodeStored(p.Any, value) },
      pagination,
    ),
  ),
  query('Account', 'accounts/{address}', { address: account(1) }, oneAccount, async (state, { address }) => ({
    account: found(await readStoredAccount(state, address), `account ${address} not found`),
  })),
  query(
    'AccountInfo',
    'account_info/{address}',
    { address: account(1) },
    { info: p.optional(1, BaseAccount) },
    async (state, { address }) => {
      const { publicKey, ...info } = found(await readAccount(state, address), `account ${address} not found`);
      return { info: { ...info, pubKey: publicKey } };
    },
  ),
  query(
    'AccountAddressByID',
    'address_by_id/{id}',
    { id: p.field(1, p.int64), accountId: p.field(2, p.uint64) },
    { accountAddress: p.field(1, p.string) },
    async (state, { id, accountId }) => {
      if (id !== 0n) throw badRequest('The SDK has retired "id". Make it 0, and give the number as "account_id".');
      const missing = `account address not found with account number ${accountId}`;
      return { accountAddress: found(await readAddressOfNumber(state, accountId), missing) };
    },
  ),
  query(
    'ModuleAccountByName',
    'module_accounts/{name}',
    { name: p.field(1, p.string) },
    oneAccount,
    async (state, { name }) => {
      const stored = await readStoredAccount(state, moduleAddress(state.prefix, name));
      const isModule = stored?.typeUrl === ModuleAccount.typeUrl;
      return { account: found(isModule ? stored : undefined, `account ${name.slice(0, 100)} not found`) };
    },
  ),
  query('Bech32Prefix', 'bech32', {}, { bech32Prefix: p.field(1, p.string) }, async ({ prefix }) => ({
    bech32Prefix: prefix,
  })),
  query(
    'AddressBytesToString',
    'bech32/{address_bytes}',
    { addressBytes: p.field(1, p.bytes) },
    { addressString: p.field(1, p.string) },
    async ({ prefix }, { addressBytes }) => {
      const addressString = asRequest(() => encodeAddress(prefix, addressBytes));
      // Only an address of a length that a chain allows reads back.
      asRequest(() => decodeAddress(addressString));
      return { addressString };
    },
  ),
  // The SDK gives it the route of the one above, so no request reaches it by REST.
  query(
    'AddressStringToBytes',
    undefined,
    { addressString: account(1) },
    { addressBytes: p.field(1, p.bytes) },
    async (_, { addressString }) => ({ addressBytes: decodeAddress(addressString).bytes }),
  ),
  query('Params', 'params', {}, { params: p.field(1, AuthParams) }, async (state) => ({
    params: await readAuthParams(state),
  })),
];
