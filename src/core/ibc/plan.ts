import { parseAddress } from '../chains/index.ts';
import type { ChainClient } from '../client.ts';
import * as p from '../proto/index.ts';
import { TRANSFER_PORT } from '../state/ibc.ts';
import { denomOf, isVoucher, readTrace, type Trace } from '../state/ibc-traces.ts';
import { required } from '../state/stored.ts';
import { MsgTransfer } from '../tx/messages/index.ts';
import { checkRoute, findRoute, type Route } from './route.ts';

/** How a token would travel, and what it would be at the other end. */
export interface Plan extends Route {
  farDenom: string;
  /**
   * `returns` the way it came; `leaves` the chain that issued it; or makes a `detour`, and arrives as a voucher for a
   * voucher, which is not the token that the other chain knows by that name.
   */
  course: 'returns' | 'leaves' | 'detour';
}

export function planOver(route: Route, { base, hops }: Trace): Plan {
  const [last, ...earlier] = hops;
  if (last?.port === TRANSFER_PORT && last.channel === route.channel) {
    return { ...route, course: 'returns', farDenom: denomOf({ base, hops: earlier }) };
  }
  const farDenom = denomOf({ base, hops: [{ port: TRANSFER_PORT, channel: route.farChannel }, ...hops] });
  return { ...route, course: last ? 'detour' : 'leaves', farDenom };
}

async function traceOf(from: ChainClient, denom: string): Promise<Trace> {
  if (!isVoucher(denom)) return { base: denom, hops: [] };
  return required((await from.read((state) => readTrace(state, denom))).value, 'transfer');
}

/** Throws, with the reason, unless `channel`, or else some channel, can carry the token now. */
export async function planTransfer(from: ChainClient, to: ChainClient, denom: string, channel?: string): Promise<Plan> {
  const trace = await traceOf(from, denom);
  const [last] = trace.hops;
  const cameBy = last?.port === TRANSFER_PORT ? last.channel : undefined;
  return planOver(await (channel ? checkRoute(from, to, channel) : findRoute(from, to, cameBy)), trace);
}

export interface Order {
  channel: string;
  sender: string;
  receiver: string;
  token: p.Coin;
  /** Travels with the packet, as a transaction's own memo does not. */
  memo?: string | undefined;
  /** How long the other chain may take to receive it. */
  patience: bigint;
}

/** Checks the channel once more. The deadline is by the other chain's proven time, since its clock alone counts. */
export async function transferMessage(
  from: ChainClient,
  to: ChainClient,
  order: Order,
): Promise<{ message: p.Any; route: Route }> {
  const { channel, sender, token, memo, patience } = order;
  const receiver = parseAddress(order.receiver, to.chain);
  const [{ value: block }, route] = await Promise.all([
    to.read((state) => state.block()),
    checkRoute(from, to, channel),
  ]);
  const message = p.pack(MsgTransfer, {
    sourcePort: TRANSFER_PORT,
    sourceChannel: channel,
    token,
    sender,
    receiver,
    memo,
    timeoutTimestamp: block.time + patience,
  });
  return { message, route };
}
