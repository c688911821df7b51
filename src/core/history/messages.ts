import { EMPTY } from '../bytes.ts';
import { decodeAddress, encodeAddress } from '../chains/index.ts';
import { sumCoins } from '../coins.ts';
import { attempt } from '../fault.ts';
import * as p from '../proto/index.ts';
import { decodeStored } from '../state/stored.ts';
import * as m from '../tx/messages/index.ts';
import { canonical, MAX_NESTING, readMessages } from '../tx/read-message.ts';
import { type Context, type Effect, type EffectReader, isAccount } from './effect.ts';
import { eventsOf } from './events.ts';
import { INTO_BALANCE, OUT_OF_BALANCE, type Part } from './model.ts';
import { PACKET_READERS } from './packets.ts';

const ExecResponse = p.message('cosmos.authz.v1beta1.MsgExecResponse', { results: p.repeated(1, p.bytes) });
/** The amount is given since SDK 0.50, and may be a base unit less than was asked for. */
const UndelegateResponse = p.message('cosmos.staking.v1beta1.MsgUndelegateResponse', {
  completionTime: p.optional(1, p.timestamp),
  amount: p.optional(2, p.Coin),
});
/** Empty before SDK 0.46. A claim of commission is answered in the same form. */
const ClaimResponse = p.message('cosmos.distribution.v1beta1.MsgWithdrawDelegatorRewardResponse', {
  amount: p.repeated(1, p.Coin),
});
const ProposalResponse = p.message('cosmos.gov.v1.MsgSubmitProposalResponse', { proposalId: p.field(1, p.uint64) });

type Template = Omit<Part, 'coin' | 'proven'>;
const each = (coins: p.Coin[], template: Template): Part[] =>
  coins.map((coin) => ({ ...template, coin, proven: true }));

const reader = <T>(
  type: p.Message<T, never>,
  read: (message: T, context: Context) => Effect,
): [string, EffectReader] => [type.typeUrl, (bytes, context) => read(decodeStored(type, bytes), context)];

/** Another's change of stake may pay its rewards to this account. */
const staking = <T extends { delegatorAddress: string }>(
  type: p.Message<T, never>,
  read: (message: T, context: Context) => Part[],
): [string, EffectReader] =>
  reader(type, (message, context) => ({
    parts: isAccount(message.delegatorAddress, context) ? read(message, context) : [],
    paysRewards: true,
  }));

const isOperator = (operator: string, { address, chain }: Context): boolean =>
  encodeAddress(chain.prefix, decodeAddress(operator).bytes) === address;

function claim(ours: boolean, operator: string, { response }: Context): Effect {
  const { amount } = decodeStored(ClaimResponse, response);
  const claimed = ours ? each(amount, { kind: 'reward', ...INTO_BALANCE, validator: canonical(operator) }) : [];
  return { claimed, paysRewards: true };
}

function deposit(depositor: string, coins: p.Coin[], proposal: bigint, context: Context): Effect {
  const template: Template = { kind: 'deposit', from: 'balance', to: 'deposit', proposal };
  return { parts: isAccount(depositor, context) ? each(coins, template) : [] };
}

const deposited = (message: p.Infer<typeof m.MsgDeposit>, context: Context): Effect =>
  deposit(message.depositor, message.amount, message.proposalId, context);

function proposed(message: { proposer: string; initialDeposit: p.Coin[] }, context: Context): Effect {
  const { proposalId } = decodeStored(ProposalResponse, context.response);
  const announced = (): bigint => BigInt(eventsOf(context.events, 'submit_proposal')[0]?.proposal_id ?? 0);
  return deposit(message.proposer, message.initialDeposit, proposalId || announced(), context);
}

function paid(from: string, to: string, coins: p.Coin[], context: Context): Part[] {
  const [pays, isPaid] = [isAccount(from, context), isAccount(to, context)];
  if (pays === isPaid) return [];
  return pays
    ? each(coins, { kind: 'sent', ...OUT_OF_BALANCE, party: canonical(to) })
    : each(coins, { kind: 'received', ...INTO_BALANCE, party: canonical(from) });
}

/** Before SDK 0.46 it could have several senders, and then nobody can say who paid whom. */
function paidMany({ inputs, outputs }: p.Infer<typeof m.MsgMultiSend>, context: Context): Effect {
  const [sender, ...more] = inputs;
  if (sender && more.length === 0) {
    return { parts: outputs.flatMap(({ address, coins }) => paid(sender.address, address, coins, context)) };
  }
  const ours = (shares: typeof inputs): p.Coin[] =>
    sumCoins(shares.filter(({ address }) => isAccount(address, context)).flatMap(({ coins }) => coins));
  const parts = [
    ...each(ours(inputs), { kind: 'sent', ...OUT_OF_BALANCE }),
    ...each(ours(outputs), { kind: 'received', ...INTO_BALANCE }),
  ];
  return { parts };
}

const STAKED = { kind: 'staked', from: 'balance', to: 'stake' } as const;

const READERS = new Map<string, EffectReader>([
  ...PACKET_READERS,
  reader(m.MsgSend, ({ fromAddress, toAddress, amount }, context) => ({
    parts: paid(fromAddress, toAddress, amount, context),
  })),
  reader(m.MsgMultiSend, paidMany),
  staking(m.MsgDelegate, ({ amount, validatorAddress }) =>
    each([amount], { ...STAKED, validator: canonical(validatorAddress) }),
  ),
  staking(m.MsgUndelegate, ({ amount: asked, validatorAddress }, { response }) => {
    const { amount = asked, completionTime: until } = decodeStored(UndelegateResponse, response);
    const validator = canonical(validatorAddress);
    return each([amount], { kind: 'unstaked', from: 'stake', to: 'unstaking', validator, ...(until && { until }) });
  }),
  staking(m.MsgBeginRedelegate, ({ amount, validatorSrcAddress, validatorDstAddress }) => {
    const [source, validator] = [canonical(validatorSrcAddress), canonical(validatorDstAddress)];
    return each([amount], { kind: 'moved', from: 'stake', to: 'stake', source, validator });
  }),
  staking(m.MsgCancelUnbondingDelegation, ({ amount, validatorAddress, creationHeight: began }) =>
    each([amount], { ...STAKED, from: 'unstaking', validator: canonical(validatorAddress), began }),
  ),
  reader(m.MsgCreateValidator, ({ validatorAddress, value }, context) => ({
    parts: isOperator(validatorAddress, context)
      ? each([value], { ...STAKED, validator: canonical(validatorAddress) })
      : [],
  })),
  reader(m.MsgWithdrawDelegatorReward, ({ delegatorAddress, validatorAddress }, context) =>
    claim(isAccount(delegatorAddress, context), validatorAddress, context),
  ),
  reader(m.MsgWithdrawValidatorCommission, ({ validatorAddress }, context) =>
    claim(isOperator(validatorAddress, context), validatorAddress, context),
  ),
  reader(m.MsgDeposit, deposited),
  reader(m.LegacyMsgDeposit, deposited),
  reader(m.MsgSubmitProposal, proposed),
  reader(m.LegacyMsgSubmitProposal, proposed),
  reader(m.MsgCancelProposal, ({ proposalId }) => ({ cancels: proposalId })),
]);

/** Any other message, by what the review knows of it. */
function byMeaning(message: p.Any, context: Context): Effect {
  const [read] = readMessages([message], context);
  // A wrapped change of stake is only queued, and what comes of it is no part of this transaction.
  if (!read?.readable || message.typeUrl.includes('.MsgWrapped')) return { opaque: true };
  const coins = sumCoins(read.changes.filter(({ address }) => address === context.address).flatMap((c) => c.coins));
  if (read.unknowns.length > 0) return { declared: coins, opaque: true };
  const party = read.changes.find(({ address }) => address !== context.address)?.address ?? read.recipients[0];
  return { parts: coins.map((coin) => plainPart({ ...coin, party }, true)) };
}

/** A payment, of which an amount that leaves is negative. */
export function plainPart({ denom, amount, party }: p.Coin & { party?: string }, proven: boolean): Part {
  const way =
    amount < 0n ? { kind: 'sent' as const, ...OUT_OF_BALANCE } : { kind: 'received' as const, ...INTO_BALANCE };
  return { ...way, coin: { denom, amount: amount < 0n ? -amount : amount }, proven, ...(party && { party }) };
}

/** Of a message and of those that run inside it. One that cannot be read is left to the events. */
export function effectsOf(message: p.Any, context: Context, depth = 0): Effect[] {
  const effects = attempt((): Effect[] => {
    if (message.typeUrl !== m.MsgExec.typeUrl) {
      return [READERS.get(message.typeUrl)?.(message.value, context) ?? byMeaning(message, context)];
    }
    if (depth >= MAX_NESTING) return [{ opaque: true }];
    const { results } = decodeStored(ExecResponse, context.response);
    return decodeStored(m.MsgExec, message.value).msgs.flatMap((inner, at) =>
      effectsOf(inner, { ...context, response: results[at] ?? EMPTY }, depth + 1),
    );
  });
  return effects ?? [{ opaque: true }];
}
