import {
  GenericAuthorization,
  SendAuthorization,
  STAKE_ACTIONS,
  StakeAuthorization,
  TransferAuthorization,
} from '../../proto/cosmos/authz.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../proto/cosmos/feegrant.ts';
import type * as p from '../../proto/index.ts';
import { address, coin, coins, list, type Sentence, say, span, text, time, validator } from '../sentence.ts';
import { unpackExact } from './unpack.ts';

/** What a grant without limits lets its holder do, for the types that put money at stake. */
const POWERS = new Map<string, Sentence>([
  ['/cosmos.bank.v1beta1.MsgSend', say`send any amount of any token to anyone`],
  ['/cosmos.bank.v1beta1.MsgMultiSend', say`send any amount of any token to anyone`],
  ['/ibc.applications.transfer.v1.MsgTransfer', say`send any amount of any token to other chains`],
  ['/cosmwasm.wasm.v1.MsgExecuteContract', say`call any contract, with any amount of any token`],
  ['/cosmos.authz.v1beta1.MsgGrant', say`give anyone any permission, and so take everything`],
  ['/cosmos.authz.v1beta1.MsgExec', say`act in every way that the account can, and so take everything`],
  ['/cosmos.feegrant.v1beta1.MsgGrantAllowance', say`let anyone spend any amount on fees`],
  ['/cosmos.distribution.v1beta1.MsgSetWithdrawAddress', say`redirect all staking rewards to anyone`],
  ['/cosmos.distribution.v1beta1.MsgWithdrawDelegatorReward', say`claim staking rewards`],
  ['/cosmos.staking.v1beta1.MsgDelegate', say`stake any amount with any validator`],
  ['/cosmos.staking.v1beta1.MsgUndelegate', say`unstake any amount`],
  ['/cosmos.staking.v1beta1.MsgBeginRedelegate', say`move any stake to any validator`],
  ['/cosmos.gov.v1.MsgVote', say`vote on proposals`],
  ['/cosmos.gov.v1beta1.MsgVote', say`vote on proposals`],
]);

const ACTS = new Map<string, Sentence>([
  ['/cosmos.bank.v1beta1.MsgSend', say`send tokens`],
  ['/cosmos.bank.v1beta1.MsgMultiSend', say`send tokens to many at once`],
  ['/ibc.applications.transfer.v1.MsgTransfer', say`send tokens to other chains`],
  ['/cosmwasm.wasm.v1.MsgExecuteContract', say`call contracts`],
  ['/cosmos.staking.v1beta1.MsgDelegate', say`stake`],
  ['/cosmos.staking.v1beta1.MsgUndelegate', say`unstake`],
  ['/cosmos.staking.v1beta1.MsgBeginRedelegate', say`move stake`],
  ['/cosmos.staking.v1beta1.MsgCancelUnbondingDelegation', say`stop unstaking`],
]);

/** Completes "the permission to …", with no word of its limits, which a revocation does not give. */
export const describeAct = (typeUrl: string): Sentence =>
  ACTS.get(typeUrl) ?? POWERS.get(typeUrl) ?? say`sign messages of the type ${text(typeUrl)}`;

const STAKE_VERBS = new Map<number, Sentence>([
  [STAKE_ACTIONS.delegate, say`stake`],
  [STAKE_ACTIONS.undelegate, say`unstake`],
  [STAKE_ACTIONS.redelegate, say`move stake of`],
  [STAKE_ACTIONS.cancelUnbonding, say`stop unstaking`],
]);

const toWhom = (allowList: string[]): Sentence =>
  allowList.length ? say`only to ${list(allowList.map(address))}` : say`to anyone`;

function stakePower(grant: p.Infer<typeof StakeAuthorization>): Sentence | undefined {
  const verb = STAKE_VERBS.get(grant.authorizationType);
  const [allowed = [], denied = []] = [grant.allowList?.address, grant.denyList?.address];
  const amount = grant.maxTokens ? say`up to ${coin(grant.maxTokens)}` : say`any amount`;
  const but = denied.length ? say` but ${list(denied.map(validator))}` : [];
  const where = allowed.length ? say`only with ${list(allowed.map(validator))}` : say`with any validator${but}`;
  return verb && say`${verb} ${amount}, ${where}`;
}

/** Completes "Let someone …". Nothing where Sextant cannot read the authorization. */
export function describeAuthorization(packed: p.Any | undefined): Sentence | undefined {
  const generic = unpackExact(GenericAuthorization, packed);
  if (generic) return POWERS.get(generic.msg) ?? say`sign any message of the type ${text(generic.msg)}, without limit`;
  const send = unpackExact(SendAuthorization, packed);
  if (send) return say`send up to ${coins(send.spendLimit)}, ${toWhom(send.allowList)}`;
  const stake = unpackExact(StakeAuthorization, packed);
  if (stake) return stakePower(stake);
  const routes = unpackExact(TransferAuthorization, packed)?.allocations.map(
    (each) => say`up to ${coins(each.spendLimit)} over ${text(each.sourceChannel)}, ${toWhom(each.allowList)}`,
  );
  return routes && say`send ${list(routes)}`;
}

export const until = (expiration: bigint | undefined): Sentence =>
  expiration === undefined ? say`with no end date` : say`until ${time(expiration)}`;

const basicTerms = ({ spendLimit, expiration }: p.Infer<typeof BasicAllowance>): Sentence =>
  say`${spendLimit.length ? say`up to ${coins(spendLimit)} in all` : say`with no limit on the total`}, ${until(expiration)}`;

function spendingTerms(packed: p.Any | undefined): Sentence | undefined {
  const basic = unpackExact(BasicAllowance, packed);
  if (basic) return basicTerms(basic);
  const periodic = unpackExact(PeriodicAllowance, packed);
  if (!periodic) return undefined;
  // Until its first reset, the allowance is whatever the grant says is left, which may be above the periodic limit.
  const first = periodic.periodCanSpend.length
    ? say` (${coins(periodic.periodCanSpend)} before ${time(periodic.periodReset)})`
    : [];
  return say`up to ${coins(periodic.periodSpendLimit)} every ${span(periodic.period)}${first}, ${basicTerms(periodic.basic)}`;
}

/** The terms on which fees are paid. Nothing where Sextant cannot read the allowance. */
export function describeAllowance(packed: p.Any | undefined): Sentence | undefined {
  const filtered = unpackExact(AllowedMsgAllowance, packed);
  if (!filtered) return spendingTerms(packed);
  const terms = spendingTerms(filtered.allowance);
  return terms && say`${terms}, only for ${list(filtered.allowedMessages.map(text))}`;
}
