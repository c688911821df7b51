import { type EncodeObject, Registry } from '@cosmjs/proto-signing';
import { defaultRegistryTypes } from '@cosmjs/stargate';
import { GenericAuthorization } from 'cosmjs-types/cosmos/authz/v1beta1/authz';
import fc from 'fast-check';
import type { Account } from '../../devnet/facts.ts';
import type { Relayer } from '../../devnet/relayer.ts';
import { broadcast, type TxResult } from '../../devnet/transactions.ts';
import type { PrivateChain } from './devnet.ts';

// Seeded actions around one account on two linked chains, made with CosmJS and none of the wallet's code.

export interface Side {
  chain: PrivateChain;
  /** The account whose history is judged, another that pays it, and one that acts for it. */
  owner: Account;
  friend: Account;
  grantee: Account;
  channel: string;
  /** Of what the owner may send, vouchers included once they have come. */
  denoms: string[];
}

const registry = new Registry(defaultRegistryTypes);
export const message = (type: string, value: object): EncodeObject => ({ typeUrl: `/cosmos.${type}`, value });

export const grant = (granter: Account, grantee: Account, type: string): EncodeObject =>
  message('authz.v1beta1.MsgGrant', {
    granter: granter.address,
    grantee: grantee.address,
    grant: {
      authorization: {
        typeUrl: GenericAuthorization.typeUrl,
        value: GenericAuthorization.encode({ msg: `/cosmos.${type}` }).finish(),
      },
    },
  });

export const exec = ({ address }: Account, inner: EncodeObject): EncodeObject =>
  message('authz.v1beta1.MsgExec', { grantee: address, msgs: [registry.encodeAsAny(inner)] });

export const CLAIM = 'distribution.v1beta1.MsgWithdrawDelegatorReward';
export const DELEGATE = 'staking.v1beta1.MsgDelegate';
export const UNDELEGATE = 'staking.v1beta1.MsgUndelegate';

export const stakeMessage = (type: string, { chain, owner }: Side, validator: number, amount: bigint): EncodeObject =>
  message(type, {
    delegatorAddress: owner.address,
    validatorAddress: chain.validators[validator]?.operatorAddress,
    amount: { denom: chain.denom, amount: `${amount}` },
  });

export const proposal = ({ chain, owner }: Side, amount: bigint): EncodeObject =>
  message('gov.v1.MsgSubmitProposal', {
    proposer: owner.address,
    initialDeposit: [{ denom: chain.denom, amount: `${amount}` }],
    ...{ metadata: 'none', title: 'A question', summary: 'It changes nothing.' },
  });

const HOUR_MS = 3_600_000;
const nanos = (millis: number): bigint => BigInt(millis) * 1_000_000n;

type Dice = { amount: bigint; pick: number };
type Action = (side: Side, far: Side, dice: Dice) => [Account, ...EncodeObject[]];

const coinOf = ({ denoms }: Side, { amount, pick }: Dice) => ({
  denom: denoms[pick % denoms.length],
  amount: `${amount}`,
});
const own = ({ chain }: Side, { amount }: Dice) => ({ denom: chain.denom, amount: `${amount}` });
const send = (from: Account, to: Account, coin: object): EncodeObject =>
  message('bank.v1beta1.MsgSend', { fromAddress: from.address, toAddress: to.address, amount: [coin] });

function sendToMany(from: Account, to: Account[], { denom, amount }: { denom: string; amount: string }): EncodeObject {
  return message('bank.v1beta1.MsgMultiSend', {
    inputs: [{ address: from.address, coins: [{ denom, amount: `${BigInt(amount) * BigInt(to.length)}` }] }],
    outputs: to.map(({ address }) => ({ address, coins: [{ denom, amount }] })),
  });
}

const transfer = (side: Side, from: Account, receiver: string, token: object, lifeMs = HOUR_MS): EncodeObject => ({
  typeUrl: '/ibc.applications.transfer.v1.MsgTransfer',
  value: {
    ...{ sourcePort: 'transfer', sourceChannel: side.channel, token, sender: from.address, receiver },
    timeoutTimestamp: nanos(Date.now() + lifeMs),
  },
});

const ACTIONS = {
  send: (side, _, dice) => [side.owner, send(side.owner, side.friend, coinOf(side, dice))],
  receive: (side, _, dice) => [side.friend, send(side.friend, side.owner, own(side, dice))],
  'send to many': (side, _, dice) => [
    side.owner,
    sendToMany(side.owner, [side.friend, side.grantee, side.owner], own(side, dice)),
  ],
  'receive among many': (side, _, dice) => [
    side.friend,
    sendToMany(side.friend, [side.owner, side.grantee, side.owner], own(side, dice)),
  ],
  fail: (side, _, dice) => [
    side.owner,
    send(side.owner, side.friend, own(side, dice)),
    send(side.owner, side.friend, { denom: 'unothing', amount: '1' }),
  ],
  stake: (side, _, { amount, pick }) => [side.owner, stakeMessage(DELEGATE, side, pick % 2, amount)],
  unstake: (side, _, { amount, pick }) => [side.owner, stakeMessage(UNDELEGATE, side, pick % 2, amount)],
  move(side, _, dice) {
    const [validatorDstAddress, validatorSrcAddress] = side.chain.validators.map((each) => each.operatorAddress);
    const move = { delegatorAddress: side.owner.address, validatorSrcAddress, validatorDstAddress };
    return [side.owner, message('staking.v1beta1.MsgBeginRedelegate', { ...move, amount: own(side, dice) })];
  },
  claim: (side, _, { pick }) => [side.owner, stakeMessage(CLAIM, side, pick % 2, 0n)],
  restake: (side, _, { amount }) => [
    side.owner,
    stakeMessage(CLAIM, side, 0, 0n),
    stakeMessage(DELEGATE, side, 0, amount),
  ],
  'grantee’s claim': (side) => [side.grantee, exec(side.grantee, stakeMessage(CLAIM, side, 0, 0n))],
  'grantee’s stake': (side, _, { amount }) => [
    side.grantee,
    exec(side.grantee, stakeMessage(DELEGATE, side, 0, amount)),
  ],
  // Some are too small to open a vote, and are dropped.
  deposit: (side, _, { amount, pick }) => [side.owner, proposal(side, amount + (pick % 2 ? 10_000_000n : 1_000_000n))],
  transfer: (side, far, dice) => [side.owner, transfer(side, side.owner, far.owner.address, coinOf(side, dice))],
  'friend’s transfer': (side, far, dice) => [
    side.friend,
    transfer(side, side.friend, far.owner.address, own(side, dice)),
  ],
  'refused transfer': (side, _, dice) => [side.owner, transfer(side, side.owner, 'nobody', coinOf(side, dice))],
  'late transfer': (side, far, dice) => [
    side.owner,
    transfer(side, side.owner, far.owner.address, coinOf(side, dice), 0),
  ],
} satisfies Record<string, Action>;
export const ACTION_NAMES = Object.keys(ACTIONS) as (keyof typeof ACTIONS)[];

export interface Done extends TxResult {
  name: keyof typeof ACTIONS;
  side: Side;
  amount: bigint;
}

/** Sends `count` actions on one side at once, so that each block holds many. */
export function act(side: Side, far: Side, count: number, seed: number): Promise<Done[]> {
  const dice = fc.record({ name: fc.constantFrom(...ACTION_NAMES), amount: fc.bigInt(1n, 3_000_000n), pick: fc.nat() });
  return Promise.all(
    fc.sample(dice, { numRuns: count, seed, unbiased: true }).map(async ({ name, ...rolled }) => {
      const [signer, ...messages] = (ACTIONS[name] as Action)(side, far, rolled);
      const result = await side.chain.waitForTx(await broadcast(side.chain, signer, messages));
      return { ...result, name, side, amount: rolled.amount };
    }),
  );
}

/** Settles every packet. The first of each kind is relayed alone and then again with the rest. */
export async function relayTwice({ link }: Relayer): Promise<void> {
  async function twice<T>(items: T[], relay: (items: T[]) => Promise<unknown>): Promise<void> {
    if (items.length > 1) await relay(items.slice(0, 1));
    await relay(items);
  }
  for (const source of ['A', 'B'] as const) {
    const far = source === 'A' ? 'B' : 'A';
    const packets = await link.getPendingPackets(source);
    const isLate = ({ packet }: (typeof packets)[number]): boolean => packet.timeoutTimestamp <= nanos(Date.now());
    const [late, timely] = [packets.filter(isLate), packets.filter((each) => !isLate(each))];
    await twice(timely, (some) => link.relayPackets(source, some));
    await twice(await link.getPendingAcks(far), (some) => link.relayAcks(far, some));
    await twice(late, (some) => link.timeoutPackets(source, some));
  }
}
