import type { FeeToken } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { Fault, type Problem, problemOf } from '../../fault.ts';
import type { FeeTerms } from '../../profiles/index.ts';
import type * as p from '../../proto/index.ts';
import { type PreparedTx, prepareTx } from '../factory.ts';
import { feeAt, USUAL_GAS } from '../fees.ts';
import { inChainForm } from '../messages/own.ts';
import { typesIn } from '../read-message.ts';
import { checkRequest, type KnownSigner, type TxRequest } from '../request.ts';
import { SimulationFailure } from '../simulate.ts';
import { sourceOf } from '../source.ts';
import { lacksFunds, missingFee, onlyPayment, prepareAffordable, prepareMax } from './afford.ts';
import { covers } from './allowance.ts';
import { type Funds, readFunds } from './funds.ts';
import type { Options, Tier } from './options.ts';
import type { PendingTx } from './pending-tx.ts';
import { reasonOf } from './reasons.ts';
import { timeLimits } from './time-limit.ts';

/** What the user wants done. */
export interface Intent {
  messages: p.Any[];
  memo: string;
  /** The one message, a send or a transfer, is to carry all of its token that the fee leaves. */
  max?: boolean;
}

/** A transaction to review, or why there is none, with the choices that could change either. */
export type Plan = {
  /** The fee tokens that the account can pay in, the chosen one among them. */
  feeDenoms: string[];
  feeDenom: string;
  /** Those whose proven allowance would pay this fee. */
  granters: string[];
  /** What the account's pending transactions will take first. */
  reserved: p.Coin[];
} & (
  | {
      prepared: PreparedTx;
      tiers: Record<Tier, p.Coin> | undefined;
      maxAmount: bigint | undefined;
      problem?: undefined;
    }
  | { prepared?: undefined; problem: Problem & { log?: string } }
);

function payableTokens({ feeTokens, free, allowances }: Funds, { granter, payer }: Options): FeeToken[] {
  const purse = allowances.find((each) => each.granter === granter)?.cover ?? (granter || payer ? 'unlimited' : free);
  const enough = feeTokens.filter((token) => covers(purse, [feeAt(token, 'average', USUAL_GAS)]));
  const some = feeTokens.filter(({ denom }) => covers(purse, [{ denom, amount: 1n }]));
  return [...new Set([...enough, ...some])];
}

const isByHand = ({ feeAmount, gasPrice }: Options): boolean => feeAmount !== undefined || gasPrice !== undefined;

function feeOf(token: FeeToken, { flat }: FeeTerms, options: Options): TxRequest['fee'] {
  if (flat && !isByHand(options)) return { amount: flat };
  const { feeAmount, gasPrice, tier = 'average' } = options;
  const { denom } = token;
  return feeAmount === undefined
    ? { denom, price: gasPrice ?? token[tier] }
    : { amount: [{ denom, amount: feeAmount }] };
}

const tiersOf = (token: FeeToken, gas: bigint): Record<Tier, p.Coin> => ({
  low: feeAt(token, 'low', gas),
  average: feeAt(token, 'average', gas),
  high: feeAt(token, 'high', gas),
});

function explained(error: unknown): Problem & { log?: string } {
  if (!(error instanceof SimulationFailure)) return problemOf(error);
  return reasonOf({ code: 0, codespace: '', log: error.log });
}

/** Builds the transaction that would go behind `queued` and `saved`. Only gas and quotes are a node's word, and the fee is capped. */
export async function planTx(
  client: ChainClient,
  signer: KnownSigner,
  intent: Intent,
  options: Options,
  queued: readonly PendingTx[],
  saved: readonly bigint[] = [],
): Promise<Plan> {
  const { memo, max } = intent;
  const messages = inChainForm(client.chain.id, intent.messages);
  const { granter, payer, unordered, mode, allowHighFee, gasLimit, gasAdjustment } = options;
  // Before any node hears of it.
  const content = checkRequest(client.chain, { messages, memo, granter, payer, fee: { amount: [] } });
  const denoms = [options.feeDenom, onlyPayment(messages)?.coin.denom].filter((denom) => denom !== undefined);
  const types = messages.map(({ typeUrl }) => typeUrl);
  const allTypes = typesIn(content.messages);
  const funds = await readFunds(client, { address: signer.address, queued, saved, denoms, types, allTypes, granter });
  const source = sourceOf(client, funds.feeTerms);

  const payable = payableTokens(funds, options);
  const token =
    funds.feeTokens.find(({ denom }) => denom === options.feeDenom) ?? payable[0] ?? (funds.feeTokens[0] as FeeToken);
  const choices = (fee: p.Coin[]): Pick<Plan, 'feeDenom' | 'feeDenoms' | 'granters' | 'reserved'> => ({
    feeDenom: token.denom,
    feeDenoms: funds.feeTokens.filter((each) => each === token || payable.includes(each)).map(({ denom }) => denom),
    granters: funds.allowances.filter(({ cover }) => covers(cover, fee)).map((each) => each.granter),
    reserved: funds.reserved,
  });
  const accountNumber = options.accountNumber ?? funds.account?.accountNumber;
  const request: TxRequest = {
    ...{ messages, memo, granter, payer, unordered, mode, allowHighFee },
    ...(await timeLimits(client, funds.block, options)),
    fee: feeOf(token, funds.feeTerms, options),
    gas: gasLimit ? { limit: gasLimit } : gasAdjustment ? { adjustment: gasAdjustment } : undefined,
    signers: [{ ...signer, accountNumber, sequence: options.sequence ?? (unordered ? 0n : funds.sequence) }],
  };

  // What is saved may be funded later, and a gas limit by hand is the way past any forecast.
  const mustFit = options.end !== 'save' && !gasLimit;
  try {
    const { prepared, maxAmount } = max
      ? await prepareMax(client, request, funds)
      : {
          prepared: await (mustFit
            ? prepareAffordable(client, request, funds)
            : prepareTx(client.chain, request, source)),
          maxAmount: undefined,
        };
    const allowance = funds.allowances.find((each) => each.granter === granter);
    if (allowance && !payer && !covers(allowance.cover, prepared.fee.amount)) {
      throw new Fault('no-allowance', 'What is left of that fee allowance does not cover this fee.');
    }
    if (options.end === 'dry-run' && gasLimit) {
      const trial = { ...request, gas: undefined, allowHighFee: true };
      prepared.gasUsed = (await prepareTx(client.chain, trial, source)).gasUsed;
    }
    const byTier = !isByHand(options) && !funds.feeTerms.flat;
    return {
      ...choices(prepared.fee.amount),
      prepared,
      maxAmount,
      tiers: byTier ? tiersOf(token, prepared.fee.gasLimit) : undefined,
    };
  } catch (error) {
    const cause = (lacksFunds(error) && missingFee(request, token, funds, client.chain)) || error;
    return { ...choices([{ denom: token.denom, amount: 1n }]), problem: explained(cause) };
  }
}
