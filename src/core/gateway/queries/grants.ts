import type { Entry } from '../../proofs/index.ts';
import { Grant } from '../../proto/cosmos/authz.ts';
import * as p from '../../proto/index.ts';
import { AUTHZ, decodeGrant, FEEGRANT, FeeGrant, type GivenGrant, readAllowance } from '../../state/grants.ts';
import type { ChainState } from '../../state/index.ts';
import { addressKey, decodeStored, keyOf } from '../../state/stored.ts';
import { found } from '../errors.ts';
import { asksPage, PAGED, paged, type Range } from './paging.ts';
import { account, service } from './query.ts';

const authz = service('cosmos.authz.v1beta1');
const feegrant = service('cosmos.feegrant.v1beta1');

const GrantAuthorization = p.message('cosmos.authz.v1beta1.GrantAuthorization', {
  granter: p.field(1, p.string),
  grantee: p.field(2, p.string),
  authorization: p.optional(3, p.Any),
  expiration: p.optional(4, p.timestamp),
});
const grants = { grants: p.repeated(1, GrantAuthorization), ...PAGED };
const allowances = { allowances: p.repeated(1, FeeGrant), ...PAGED };

const grantsOf = (state: ChainState, ...parties: string[]): Range<GivenGrant> => ({
  store: state.module(AUTHZ),
  prefix: keyOf(0x01, ...parties.map(addressKey)),
  blind: parties.length === 0,
  item: (entry) => decodeGrant(state.prefix, entry),
});

const allowanceIn = ({ value }: Entry): FeeGrant => decodeStored(FeeGrant, value);

const allowancesOf = (state: ChainState, ...parties: string[]): Range<FeeGrant> => ({
  store: state.module(FEEGRANT),
  prefix: keyOf(0x00, ...parties.map(addressKey)),
  blind: parties.length === 0,
  item: allowanceIn,
});

export const GRANT_QUERIES = [
  authz(
    'Grants',
    'grants',
    { granter: account(1), grantee: account(2), msgTypeUrl: p.field(3, p.string), ...asksPage(4) },
    { grants: p.repeated(1, Grant), ...PAGED },
    async (state, { granter, grantee, msgTypeUrl, pagination }) => {
      const range = grantsOf(state, granter, grantee);
      if (!msgTypeUrl) return paged('grants', range, pagination);
      const stored = await state.module(AUTHZ).get(keyOf(range.prefix, msgTypeUrl));
      const missing = `authorization not found for ${msgTypeUrl.slice(0, 200)} type`;
      return { grants: [decodeStored(Grant, found(stored, missing))] };
    },
  ),
  authz(
    'GranterGrants',
    'grants/granter/{granter}',
    { granter: account(1), ...asksPage(2) },
    grants,
    (state, request) => paged('grants', grantsOf(state, request.granter), request.pagination),
  ),
  authz(
    'GranteeGrants',
    'grants/grantee/{grantee}',
    { grantee: account(1), ...asksPage(2) },
    grants,
    (state, request) => {
      const keep = (entry: Entry): boolean =>
        decodeGrant(state.prefix, entry).grantee === request.grantee.toLowerCase();
      return paged('grants', { ...grantsOf(state), keep }, request.pagination);
    },
  ),
  feegrant(
    'Allowance',
    'allowance/{granter}/{grantee}',
    { granter: account(1), grantee: account(2) },
    { allowance: p.optional(1, FeeGrant) },
    async (state, { granter, grantee }) => ({
      allowance: found(await readAllowance(state, granter, grantee), 'fee-grant not found'),
    }),
  ),
  feegrant(
    'Allowances',
    'allowances/{grantee}',
    { grantee: account(1), ...asksPage(2) },
    allowances,
    (state, request) => paged('allowances', allowancesOf(state, request.grantee), request.pagination),
  ),
  feegrant(
    'AllowancesByGranter',
    'issued/{granter}',
    { granter: account(1), ...asksPage(2) },
    allowances,
    (state, request) => {
      const keep = (entry: Entry): boolean => allowanceIn(entry).granter === request.granter.toLowerCase();
      return paged('allowances', { ...allowancesOf(state), keep }, request.pagination);
    },
  ),
];
