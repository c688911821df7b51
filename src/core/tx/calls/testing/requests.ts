import { fromUtf8, toBase64 } from '../../../bytes.ts';
import * as p from '../../../proto/index.ts';
import { MsgExecuteContract, MsgTransfer } from '../../messages/index.ts';

// What sites ask for, as their libraries write it.

export const SKIP_ON_OSMOSIS = 'osmo10a3k4hvk37cc4hnxctw4p95fhscd2z6h2rmx0aukc6rm8u9qqx9smfsh7u';
export const MAX_UINT128 = `${2n ** 128n - 1n}`;

/** A string is taken for the JSON itself, so that a test can write what `JSON.stringify` never would. */
const textOf = (json: unknown): string => (typeof json === 'string' ? json : JSON.stringify(json));
export const packed = (json: unknown): string => toBase64(fromUtf8(textOf(json)));

export const execute = (sender: string, contract: string, json: unknown, funds: p.Coin[] = []): p.Any =>
  p.pack(MsgExecuteContract, { sender, contract, msg: fromUtf8(textOf(json)), funds });

export const transfer = (
  sender: string,
  receiver: string,
  token: p.Coin,
  memo: unknown,
  sourceChannel = 'channel-3',
): p.Any =>
  p.pack(MsgTransfer, {
    ...{ sourcePort: 'transfer', sourceChannel, timeoutTimestamp: 4_000_000_000n * 10n ** 9n },
    ...{ sender, receiver, token, memo: textOf(memo) },
  });

export const forward = (receiver: string, channel: string, next?: unknown) => ({
  forward: { receiver, port: 'transfer', channel, next },
});

export const payTo = (to_address: string) => ({ transfer: { to_address } });

export const skipSwap = (least: { denom: string; amount: string }, action: object, more: object = {}) => ({
  swap_and_action: {
    user_swap: { swap_exact_asset_in: { swap_venue_name: 'pools', operations: [{ pool: '1' }] } },
    min_asset: { native: least },
    timeout_timestamp: 1893456000785341000,
    post_swap_action: action,
    affiliates: [],
    ...more,
  },
});

export const pairSwap = (offered: p.Coin, more: object = {}) => ({
  swap: {
    offer_asset: { info: { native_token: { denom: offered.denom } }, amount: `${offered.amount}` },
    belief_price: '2',
    max_spread: '0.01',
    ...more,
  },
});
