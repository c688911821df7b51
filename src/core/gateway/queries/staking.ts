import { encodeAddress } from '../../chains/index.ts';
import * as p from '../../proto/index.ts';
import type { ChainState } from '../../state/index.ts';
import * as staking from '../../state/staking.ts';
import { HistoricalInfo, readHistoricalInfo } from '../../state/staking-history.ts';
import * as types from '../../state/staking-types.ts';
import { addressKey, decodeStored, keyOf, notProvable, required, splitPrefixed } from '../../state/stored.ts';
import { formatTime } from '../../time.ts';
import { asRequest, badRequest, found } from '../errors.ts';
import { asksPage, PAGED, paged, type Range } from './paging.ts';
import { account, service, validator } from './query.ts';

const NAME = 'cosmos.staking.v1beta1';
const query = service(NAME);
const DELEGATIONS_INDEXED_SINCE = 5;

const DelegationResponse = p.message(`${NAME}.DelegationResponse`, {
  delegation: p.field(1, types.Delegation),
  balance: p.field(2, p.Coin),
});
type DelegationResponse = p.Infer<typeof DelegationResponse>;

const EntryResponse = p.message(`${NAME}.RedelegationEntryResponse`, {
  redelegationEntry: p.field(1, types.RedelegationEntry),
  balance: p.field(4, p.int),
});
const PlainResponse = p.message(`${NAME}.RedelegationResponse`, {
  redelegation: p.field(1, types.Redelegation),
  entries: p.repeated(2, EntryResponse),
});
type RedelegationResponse = p.Infer<typeof PlainResponse>;

/** The SDK writes this one message in Go's own JSON, with bare numbers and no zeros. */
const RedelegationResponse: typeof PlainResponse = {
  ...PlainResponse,
  toJson: ({ redelegation, entries }, context) => ({
    redelegation: { ...(types.Redelegation.toJson(redelegation, context) as object), entries: null },
    entries: entries.map(({ redelegationEntry: entry, balance }) => ({
      redelegation_entry: {
        ...(entry.creationHeight > 0n && { creation_height: Number(entry.creationHeight) }),
        completion_time: formatTime(entry.completionTime),
        initial_balance: `${entry.initialBalance}`,
        shares_dst: p.formatDec(entry.sharesDst),
        ...(entry.unbondingId > 0n && { unbonding_id: Number(entry.unbondingId) }),
      },
      balance: `${balance}`,
    })),
  }),
};

const Pool = p.message(`${NAME}.Pool`, { notBondedTokens: p.field(1, p.int), bondedTokens: p.field(2, p.int) });

const ofDelegator = { delegatorAddr: account(1), ...asksPage(2) };
const ofValidator = { validatorAddr: validator(1), ...asksPage(2) };
const ofPair = { delegatorAddr: account(1), validatorAddr: validator(2) };
const oneValidator = { validator: p.field(1, types.Validator) };
const validators = { validators: p.repeated(1, types.Validator), ...PAGED };
const delegations = { delegationResponses: p.repeated(1, DelegationResponse), ...PAGED };
const unbondings = { unbondingResponses: p.repeated(1, types.UnbondingDelegation), ...PAGED };

const knownValidator = async (state: ChainState, operator: string): Promise<types.Validator> =>
  required(await staking.readValidator(state, operator), 'staking');

export async function existingValidator(state: ChainState, operator: string): Promise<types.Validator> {
  return found(await staking.readValidator(state, operator), `validator ${operator} not found`);
}

export async function existingDelegation(
  state: ChainState,
  delegator: string,
  operator: string,
): Promise<types.Delegation> {
  return found(
    await staking.readDelegation(state, delegator, operator),
    `delegation with delegator ${delegator} not found for validator ${operator}`,
  );
}

async function withBalance(state: ChainState, delegation: types.Delegation): Promise<DelegationResponse> {
  const [staked, { bondDenom }] = await Promise.all([
    knownValidator(state, delegation.validatorAddress),
    staking.readStakingParams(state),
  ]);
  return { delegation, balance: { denom: bondDenom, amount: staking.tokensOf(staked, delegation.shares) } };
}

async function withBalances(state: ChainState, stored: Uint8Array): Promise<RedelegationResponse> {
  const { entries, ...parties } = decodeStored(types.Redelegation, stored);
  const target = await knownValidator(state, parties.validatorDstAddress);
  return {
    redelegation: { ...parties, entries: [] },
    entries: entries.map((entry) => ({
      // The SDK leaves this count out of its answer.
      redelegationEntry: { ...entry, unbondingOnHoldRefCount: 0n },
      balance: staking.tokensOf(target, entry.sharesDst),
    })),
  };
}

const under = (state: ChainState, table: number, address: string): Omit<Range<never>, 'item'> => ({
  store: state.module(staking.STAKING),
  prefix: keyOf(table, addressKey(address)),
});

/** The record that an index entry points to. */
const indexed = async (state: ChainState, key: Uint8Array): Promise<Uint8Array> =>
  required(await state.module(staking.STAKING).get(key), 'staking');

export const STAKING_QUERIES = [
  query('Validators', 'validators', { status: p.field(1, p.string), ...asksPage(2) }, validators, (state, request) => {
    const status = request.status && asRequest(() => p.fromJson(types.bondStatus, request.status, 'sdk'));
    const range: Range<types.Validator> = {
      store: state.module(staking.STAKING),
      prefix: keyOf(0x21),
      item: ({ value }) => decodeStored(types.Validator, value),
    };
    if (status !== '') range.keep = ({ value }) => decodeStored(types.Validator, value).status === status;
    return paged('validators', range, request.pagination);
  }),
  query(
    'Validator',
    'validators/{validator_addr}',
    { validatorAddr: validator(1) },
    oneValidator,
    async (state, request) => ({
      validator: await existingValidator(state, request.validatorAddr),
    }),
  ),
  query(
    'ValidatorDelegations',
    'validators/{validator_addr}/delegations',
    ofValidator,
    delegations,
    async (state, { validatorAddr, pagination }) => {
      const index = under(state, 0x71, validatorAddr);
      if ((await state.module(staking.STAKING).version()) < DELEGATIONS_INDEXED_SINCE) throw notProvable('staking');
      const item: Range<DelegationResponse>['item'] = async (_, delegator) => {
        const delegation = await staking.readDelegation(state, encodeAddress(state.prefix, delegator), validatorAddr);
        return withBalance(state, required(delegation, 'staking'));
      };
      return paged('delegationResponses', { ...index, blind: true, item }, pagination);
    },
  ),
  query(
    'ValidatorUnbondingDelegations',
    'validators/{validator_addr}/unbonding_delegations',
    ofValidator,
    unbondings,
    (state, { validatorAddr, pagination }) => {
      const item: Range<types.UnbondingDelegation>['item'] = async (_, delegator) =>
        decodeStored(
          types.UnbondingDelegation,
          await indexed(state, keyOf(0x32, delegator, addressKey(validatorAddr))),
        );
      return paged('unbondingResponses', { ...under(state, 0x33, validatorAddr), item }, pagination);
    },
  ),
  query(
    'Delegation',
    'validators/{validator_addr}/delegations/{delegator_addr}',
    ofPair,
    { delegationResponse: p.optional(1, DelegationResponse) },
    async (state, { delegatorAddr, validatorAddr }) => ({
      delegationResponse: await withBalance(state, await existingDelegation(state, delegatorAddr, validatorAddr)),
    }),
  ),
  query(
    'UnbondingDelegation',
    'validators/{validator_addr}/delegations/{delegator_addr}/unbonding_delegation',
    ofPair,
    { unbond: p.field(1, types.UnbondingDelegation) },
    async (state, { delegatorAddr, validatorAddr }) => ({
      unbond: found(
        await staking.readUnbonding(state, delegatorAddr, validatorAddr),
        `unbonding delegation with delegator ${delegatorAddr} not found for validator ${validatorAddr}`,
      ),
    }),
  ),
  query('DelegatorDelegations', 'delegations/{delegator_addr}', ofDelegator, delegations, (state, request) =>
    paged(
      'delegationResponses',
      {
        ...under(state, 0x31, request.delegatorAddr),
        item: ({ value }) => withBalance(state, decodeStored(types.Delegation, value)),
      },
      request.pagination,
    ),
  ),
  query(
    'DelegatorUnbondingDelegations',
    'delegators/{delegator_addr}/unbonding_delegations',
    ofDelegator,
    unbondings,
    (state, { delegatorAddr, pagination }) =>
      paged(
        'unbondingResponses',
        { ...under(state, 0x32, delegatorAddr), item: ({ value }) => decodeStored(types.UnbondingDelegation, value) },
        pagination,
      ),
  ),
  query(
    'Redelegations',
    'delegators/{delegator_addr}/redelegations',
    {
      delegatorAddr: account(1, 'optional'),
      srcValidatorAddr: validator(2, 'optional'),
      dstValidatorAddr: validator(3, 'optional'),
      ...asksPage(4),
    },
    { redelegationResponses: p.repeated(1, RedelegationResponse), ...PAGED },
    async (state, { delegatorAddr, srcValidatorAddr: source, dstValidatorAddr: target, pagination }) => {
      if (delegatorAddr && source && target) {
        const key = keyOf(0x34, ...[delegatorAddr, source, target].map(addressKey));
        const stored = found(
          await state.module(staking.STAKING).get(key),
          `redelegation not found for delegator address ${delegatorAddr} from validator address ${source}`,
        );
        return { redelegationResponses: [await withBalances(state, stored)] };
      }
      if (delegatorAddr || !source || target) {
        const range = asRequest(() => under(state, 0x34, delegatorAddr));
        return paged(
          'redelegationResponses',
          { ...range, item: ({ value }) => withBalances(state, value) },
          pagination,
        );
      }
      const item: Range<RedelegationResponse>['item'] = async (_, rest) => {
        const [delegator, to] = splitPrefixed(rest);
        return withBalances(
          state,
          await indexed(state, keyOf(0x34, delegator.length, delegator, addressKey(source), to)),
        );
      };
      return paged('redelegationResponses', { ...under(state, 0x35, source), item }, pagination);
    },
  ),
  query('DelegatorValidators', 'delegators/{delegator_addr}/validators', ofDelegator, validators, (state, request) =>
    paged(
      'validators',
      {
        ...under(state, 0x31, request.delegatorAddr),
        item: ({ value }) => knownValidator(state, decodeStored(types.Delegation, value).validatorAddress),
      },
      request.pagination,
    ),
  ),
  query(
    'DelegatorValidator',
    'delegators/{delegator_addr}/validators/{validator_addr}',
    ofPair,
    oneValidator,
    async (state, { delegatorAddr, validatorAddr }) => {
      await existingDelegation(state, delegatorAddr, validatorAddr);
      return { validator: await knownValidator(state, validatorAddr) };
    },
  ),
  query(
    'HistoricalInfo',
    'historical_info/{height}',
    { height: p.field(1, p.int64) },
    { hist: p.optional(1, HistoricalInfo) },
    async (state, { height }) => {
      if (height < 0n) throw badRequest('A height cannot be negative.');
      return { hist: found(await readHistoricalInfo(state, height), `historical info for height ${height} not found`) };
    },
  ),
  query('Pool', 'pool', {}, { pool: p.field(1, Pool) }, async (state) => ({
    pool: await staking.readStakingPool(state),
  })),
  query('Params', 'params', {}, { params: p.field(1, types.StakingParams) }, async (state) => ({
    params: await staking.readStakingParams(state),
  })),
];
