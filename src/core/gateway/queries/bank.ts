import { encodeAddress } from '../../chains/index.ts';
import type { Entry } from '../../proofs/index.ts';
import * as p from '../../proto/index.ts';
import * as bank from '../../state/bank.ts';
import type { ChainState } from '../../state/index.ts';
import { decodeStored, decodeText, keyOf, notProvable, splitPrefixed } from '../../state/stored.ts';
import { found, unprovable } from '../errors.ts';
import { MAX_SCANNED } from '../limits.ts';
import { asksPage, givesPage, listTooLong, PAGED, paged, type Range } from './paging.ts';
import { account, assertDenom, denom, type Query, service } from './query.ts';

const query = service('cosmos.bank.v1beta1');
const OWNERS_INDEXED_SINCE = 3;
const SEND_FLAGS_SINCE = 4;

const DenomOwner = p.message('cosmos.bank.v1beta1.DenomOwner', {
  address: p.field(1, p.string),
  balance: p.field(2, p.Coin),
});
const oneBalance = { balance: p.optional(1, p.Coin) };
const manyBalances = { balances: p.repeated(1, p.Coin), ...PAGED };

const coinOf = ({ value }: Entry, rest: Uint8Array): p.Coin => ({
  denom: decodeText(rest),
  amount: bank.decodeAmount(value),
});

const flagOf = ({ value }: Entry, rest: Uint8Array): p.Infer<typeof bank.SendEnabled> => ({
  denom: decodeText(rest),
  enabled: decodeStored(bank.BoolValue, value).value,
});

const coinsUnder = (state: ChainState, prefix: Uint8Array): Range<p.Coin> => ({
  store: state.module(bank.BANK),
  prefix,
  item: coinOf,
});

async function readSpendable(state: ChainState, address: string, denom: string): Promise<p.Coin> {
  const { spendable } = await bank.readBalance(state, address, denom, { time: await state.exactTime() });
  if (spendable === undefined) throw unprovable('What this kind of account may spend');
  return { denom, amount: spendable };
}

async function displayed(state: ChainState, { denom, amount }: p.Coin): Promise<p.Coin> {
  return { denom: (await bank.readMetadata(state, denom))?.display ?? denom, amount };
}

const metadataQuery = (method: string, route: string): Query =>
  query(method, route, { denom: denom(1) }, { metadata: p.field(1, bank.Metadata) }, async (state, { denom }) => ({
    metadata: found(await bank.readMetadata(state, denom), `client metadata for denom ${denom}`),
  }));

const ownersQuery = (method: string, route: string): Query =>
  query(
    method,
    route,
    { denom: denom(1), ...asksPage(2) },
    { denomOwners: p.repeated(1, DenomOwner), ...PAGED },
    async (state, { denom, pagination }) => {
      const store = state.module(bank.BANK);
      if ((await store.version()) < OWNERS_INDEXED_SINCE) throw notProvable('bank');
      const item = async (_: Entry, rest: Uint8Array): Promise<p.Infer<typeof DenomOwner>> => {
        const address = encodeAddress(state.prefix, splitPrefixed(rest)[0]);
        return { address, balance: await bank.readCoin(state, address, denom) };
      };
      return paged('denomOwners', { store, prefix: keyOf(0x03, denom, 0x00), blind: true, item }, pagination);
    },
  );

export const BANK_QUERIES = [
  query(
    'Balance',
    'balances/{address}/by_denom',
    { address: account(1), denom: denom(2) },
    oneBalance,
    async (state, { address, denom }) => ({ balance: await bank.readCoin(state, address, denom) }),
  ),
  query(
    'AllBalances',
    'balances/{address}',
    { address: account(1), ...asksPage(2), resolveDenom: p.field(3, p.bool) },
    manyBalances,
    (state, { address, pagination, resolveDenom }) => {
      const range = coinsUnder(state, bank.balancesPrefix(address));
      if (resolveDenom) range.item = (entry, rest) => displayed(state, coinOf(entry, rest));
      return paged('balances', range, pagination);
    },
  ),
  query(
    'SpendableBalances',
    'spendable_balances/{address}',
    { address: account(1), ...asksPage(2) },
    manyBalances,
    (state, { address, pagination }) => {
      const item = (_: Entry, rest: Uint8Array): Promise<p.Coin> => readSpendable(state, address, decodeText(rest));
      return paged('balances', { ...coinsUnder(state, bank.balancesPrefix(address)), item }, pagination);
    },
  ),
  query(
    'SpendableBalanceByDenom',
    'spendable_balances/{address}/by_denom',
    { address: account(1), denom: denom(2) },
    oneBalance,
    async (state, { address, denom }) => ({ balance: await readSpendable(state, address, denom) }),
  ),
  query('TotalSupply', 'supply', asksPage(1), { supply: p.repeated(1, p.Coin), ...PAGED }, (state, { pagination }) =>
    paged('supply', coinsUnder(state, keyOf(0x00)), pagination),
  ),
  query(
    'SupplyOf',
    'supply/by_denom',
    { denom: denom(1) },
    { amount: p.field(1, p.Coin) },
    async (state, { denom }) => ({
      amount: { denom, amount: await bank.readSupply(state, denom) },
    }),
  ),
  query('Params', 'params', {}, { params: p.field(1, bank.BankParams) }, async (state) => ({
    params: await bank.readBankParams(state),
  })),
  query(
    'DenomsMetadata',
    'denoms_metadata',
    asksPage(1),
    { metadatas: p.repeated(1, bank.Metadata), ...PAGED },
    (state, { pagination }) =>
      paged(
        'metadatas',
        {
          store: state.module(bank.BANK),
          prefix: keyOf(0x01),
          item: ({ value }) => decodeStored(bank.Metadata, value),
        },
        pagination,
      ),
  ),
  query(
    'SendEnabled',
    'send_enabled',
    { denoms: p.repeated(1, p.string), ...asksPage(99) },
    { sendEnabled: p.repeated(1, bank.SendEnabled), ...givesPage(99) },
    async (state, { denoms, pagination }) => {
      if (denoms.length > MAX_SCANNED) throw listTooLong(MAX_SCANNED);
      denoms.forEach(assertDenom);
      const store = state.module(bank.BANK);
      if ((await store.version()) < SEND_FLAGS_SINCE) throw notProvable('bank');
      if (denoms.length === 0) return paged('sendEnabled', { store, prefix: keyOf(0x04), item: flagOf }, pagination);
      const flags = await Promise.all(
        denoms.map(async (denom) => ({ denom, enabled: await bank.readSendFlag(state, denom) })),
      );
      return { sendEnabled: flags.filter(({ enabled }) => enabled !== undefined) };
    },
  ),
  metadataQuery('DenomMetadata', 'denoms_metadata/{denom=**}'),
  metadataQuery('DenomMetadataByQueryString', 'denoms_metadata_by_query_string'),
  ownersQuery('DenomOwners', 'denom_owners/{denom=**}'),
  ownersQuery('DenomOwnersByQuery', 'denom_owners_by_query'),
];
