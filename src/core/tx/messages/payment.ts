import * as v from 'valibot';
import { fromUtf8, toUtf8 } from '../../bytes.ts';
import { contractDenom, contractOf } from '../../chains/index.ts';
import { attempt } from '../../fault.ts';
import { parseJson } from '../../json.ts';
import * as p from '../../proto/index.ts';
import { MsgSend } from './bank.ts';
import { MsgExecuteContract } from './contract.ts';

export const contractCall = (sender: string, contract: string, call: p.Json): p.Any =>
  p.pack(MsgExecuteContract, { sender, contract, msg: fromUtf8(JSON.stringify(call)) });

/** A payment on one chain: a bank send, or a contract token's `transfer`. */
export function paymentMessage(fromAddress: string, toAddress: string, coin: p.Coin): p.Any {
  const contract = contractOf(coin.denom);
  return contract
    ? contractCall(fromAddress, contract, { transfer: { recipient: toAddress, amount: `${coin.amount}` } })
    : p.pack(MsgSend, { fromAddress, toAddress, amount: [coin] });
}

const Transfer = v.strictObject({
  transfer: v.strictObject({ recipient: v.string(), amount: v.pipe(v.string(), v.regex(/^\d{1,78}$/)) }),
});

/** Reads back what `paymentMessage` made. It is for the wallet's own forms: a review reads a message more strictly. */
export function paymentIn(message: p.Any): { from: string; to: string; coin: p.Coin } | undefined {
  const send = p.unpack(MsgSend, message);
  if (send) return send.amount[0] && { from: send.fromAddress, to: send.toAddress, coin: send.amount[0] };
  const call = p.unpack(MsgExecuteContract, message);
  const transfer = call && attempt(() => v.parse(Transfer, parseJson(toUtf8(call.msg))).transfer);
  if (!call || !transfer) return undefined;
  const coin = { denom: contractDenom(call.contract), amount: BigInt(transfer.amount) };
  return { from: call.sender, to: transfer.recipient, coin };
}
