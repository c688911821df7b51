import { type Chain, type FeeToken, formatCoin } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { amountOf } from '../../coins.ts';
import { Fault } from '../../fault.ts';
import * as p from '../../proto/index.ts';
import { type PreparedTx, prepareTx } from '../factory.ts';
import { feeAt, USUAL_GAS } from '../fees.ts';
import { MsgTransfer } from '../messages/index.ts';
import { paymentIn, paymentMessage } from '../messages/payment.ts';
import type { TxRequest } from '../request.ts';
import { SimulationFailure } from '../simulate.ts';
import { sourceOf } from '../source.ts';
import type { Funds } from './funds.ts';

// Fits a payment and its fee into what the account is proven to have, or says by how much they do not fit.

/** How much of a gas limit may be given up so that the fee fits. It is well within the margin of the adjustment. */
const SPARE_GAS_PERCENT = 5n;

interface Payment {
  coin: p.Coin;
  /** The same message with another amount. */
  with(amount: bigint): p.Any[];
}

/** Undefined unless the messages are a single send or transfer. */
export function onlyPayment([message, ...others]: p.Any[]): Payment | undefined {
  const send = message && paymentIn(message);
  const transfer = message && p.unpack(MsgTransfer, message);
  const coin = send?.coin ?? transfer?.token;
  if (!coin || others.length) return undefined;
  const { denom } = coin;
  return {
    coin,
    with: (amount) => [
      send
        ? paymentMessage(send.from, send.to, { denom, amount })
        : p.pack(MsgTransfer, { ...transfer, token: { denom, amount } }),
    ],
  };
}

const paysOwnFee = ({ granter, payer }: TxRequest): boolean => !granter && !payer;

export const lacksFunds = (error: unknown): boolean =>
  error instanceof SimulationFailure && /insufficient funds/.test(error.log);

function feeShortfall(fee: p.Coin, { free }: Funds, chain: Chain, about = ''): Fault | undefined {
  const has = { denom: fee.denom, amount: amountOf(free, fee.denom) };
  if (has.amount >= fee.amount) return undefined;
  const words = `The fee is ${about}${formatCoin(fee, chain)}, and the account can spend ${formatCoin(has, chain)}.`;
  return new Fault('insufficient-funds', words);
}

/** For a simulation that found too little, and so gave no gas: the fee, if the account could not pay a usual one. */
export function missingFee(request: TxRequest, token: FeeToken, funds: Funds, chain: Chain): Fault | undefined {
  if (!paysOwnFee(request)) return undefined;
  if (!('amount' in request.fee)) {
    const usual = feeAt({ ...token, average: request.fee.price }, 'average', USUAL_GAS);
    return amountOf(funds.free, token.denom) > 0n ? undefined : feeShortfall(usual, funds, chain, 'about ');
  }
  return request.fee.amount.map((fee) => feeShortfall(fee, funds, chain)).find(Boolean);
}

function assertFeeIsHeld(request: TxRequest, { fee }: PreparedTx, funds: Funds, chain: Chain): void {
  const shortfall = paysOwnFee(request) && fee.amount.map((coin) => feeShortfall(coin, funds, chain)).find(Boolean);
  if (shortfall) throw shortfall;
}

/** Simulates with the least amount, since the fee that decides the real one is not known until then. */
export async function prepareMax(
  client: ChainClient,
  request: TxRequest,
  funds: Funds,
): Promise<{ prepared: PreparedTx; maxAmount: bigint }> {
  const source = sourceOf(client, funds.feeTerms);
  const payment = onlyPayment(request.messages);
  if (!payment) throw new Fault('no-max', 'Only a single send or transfer can take all of a token.');
  const { denom } = payment.coin;
  if (funds.unproven.includes(denom)) {
    throw new Fault('not-provable', 'The balance of this token cannot be proven, so enter an amount.');
  }
  const held = amountOf(funds.free, denom);
  if (held === 0n) throw new Fault('nothing-to-send', 'The account has none of this token to send.');
  const trial = await prepareTx(client.chain, { ...request, messages: payment.with(1n) }, source);
  const fee = paysOwnFee(request) ? amountOf(trial.fee.amount, denom) : 0n;
  if (held <= fee) {
    const needed = formatCoin({ denom, amount: fee }, client.chain);
    throw new Fault('nothing-to-send', `The fee of ${needed} would take all that the account can send.`);
  }
  assertFeeIsHeld(request, trial, funds, client.chain);
  const final = { ...request, messages: payment.with(held - fee), gas: { limit: trial.fee.gasLimit } };
  const prepared = await prepareTx(client.chain, final, source);
  return { prepared: { ...prepared, gasUsed: trial.gasUsed }, maxAmount: held - fee };
}

/**
 * Prepares a single payment only if the account can make it. More digits take more gas, and gas varies from block to
 * block, so the very amount that was named as the most would miss by a hair. It then goes with a little less gas.
 */
export async function prepareAffordable(client: ChainClient, request: TxRequest, funds: Funds): Promise<PreparedTx> {
  const { chain } = client;
  const source = sourceOf(client, funds.feeTerms);
  const coin = onlyPayment(request.messages)?.coin;
  if (!coin || funds.unproven.includes(coin.denom)) return prepareTx(chain, request, source);
  const feeOf = ({ fee }: PreparedTx): bigint => (paysOwnFee(request) ? amountOf(fee.amount, coin.denom) : 0n);
  const left = amountOf(funds.free, coin.denom) - coin.amount;

  const attempt = prepareTx(chain, request, source);
  const prepared = await attempt.catch((error: unknown) => {
    if (!lacksFunds(error)) throw error;
  });
  if (prepared && feeOf(prepared) <= left) {
    assertFeeIsHeld(request, prepared, funds, chain);
    return prepared;
  }
  if (prepared && left > 0n && !request.gas && 'price' in request.fee) {
    const limit = (left * p.DEC_ONE) / p.parseDec(request.fee.price);
    if (limit * 100n >= prepared.fee.gasLimit * (100n - SPARE_GAS_PERCENT)) {
      return { ...(await prepareTx(chain, { ...request, gas: { limit } }, source)), gasUsed: prepared.gasUsed };
    }
  }
  const most = await prepareMax(client, request, funds);
  const fee = feeOf(most.prepared);
  const after = fee > 0n ? `, after the fee of ${formatCoin({ ...coin, amount: fee }, chain)}` : '';
  if (most.maxAmount >= coin.amount) {
    // The node may know of a payment that proven state does not show yet.
    if (!prepared) return attempt;
    const final = { ...request, gas: { limit: most.prepared.fee.gasLimit } };
    return { ...(await prepareTx(chain, final, source)), gasUsed: most.prepared.gasUsed };
  }
  const atMost = formatCoin({ ...coin, amount: most.maxAmount }, chain);
  throw new Fault('insufficient-funds', `You can send at most ${atMost}${after}.`);
}
