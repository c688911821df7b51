import { fromUtf8 } from '../../bytes.ts';
import { MAX_AMOUNT } from '../../chains/index.ts';
import { Height } from '../../proto/cosmos/ibc.ts';
import * as p from '../../proto/index.ts';
import { SECOND } from '../../time.ts';
import { readMemo } from '../calls/index.ts';
import { addressOn, coin, type Sentence, say, text, time } from '../sentence.ts';
import { checkAccounts, checkCoin, demand } from './checks.ts';
import { type Detail, entry, type Risk, spends, textDetails } from './entry.ts';

const MAX_RECEIVER_BYTES = 2048;
const MAX_PACKET_MEMO_BYTES = 32_768;

/** The largest amount is the chain's word for the whole spendable balance. */
const isEverything = (token: p.Coin): boolean => token.amount === MAX_AMOUNT;

const amountOf = (token: p.Coin): Sentence =>
  isEverything(token) ? say`the whole balance of ${text(token.denom)}` : coin(token);

function deadlines(channel: string, timestamp: bigint, height: bigint): Detail[] {
  // Where a client's ID stands in place of a channel, as in version 2 of IBC, the time is in seconds.
  const nanos = channel.startsWith('channel-') ? timestamp : timestamp * SECOND;
  const limits: Sentence[] = [];
  if (timestamp) limits.push(time(nanos));
  if (height) limits.push(say`block ${height} of the other chain`);
  return limits.map((value) => ({ label: 'Returned if not delivered by', value }));
}

export const MsgTransfer = entry(
  'ibc.applications.transfer.v1.MsgTransfer',
  {
    sourcePort: p.field(1, p.string),
    sourceChannel: p.field(2, p.string),
    token: p.field(3, p.Coin),
    sender: p.field(4, p.string),
    receiver: p.field(5, p.string),
    timeoutHeight: p.field(6, Height),
    timeoutTimestamp: p.field(7, p.uint64),
    memo: p.field(8, p.string),
    encoding: p.field(9, p.string),
  },
  {
    title: 'Send to another chain',
    aminoName: 'cosmos-sdk/MsgTransfer',
    signers: (m) => [m.sender],
    check(m, chain) {
      checkAccounts({ sender: m.sender }, chain);
      checkCoin(m.token);
      demand(m.sourcePort && m.sourceChannel, 'The channel is missing.');
      demand(m.receiver.trim(), 'The recipient is missing.');
      demand(fromUtf8(m.receiver).length <= MAX_RECEIVER_BYTES, 'The recipient’s address is too long.');
      demand(fromUtf8(m.memo).length <= MAX_PACKET_MEMO_BYTES, 'The instructions for the other chain are too long.');
      demand(m.timeoutTimestamp || m.timeoutHeight.revisionHeight, 'A transfer to another chain needs a deadline.');
    },
    sentence: (m) =>
      say`Send ${amountOf(m.token)} to ${addressOn(m.receiver, [m.sourceChannel])} on another chain, over ${text(m.sourceChannel)}`,
    details: (m) => [
      ...deadlines(m.sourceChannel, m.timeoutTimestamp, m.timeoutHeight.revisionHeight),
      ...textDetails({ Port: m.sourcePort === 'transfer' ? '' : m.sourcePort }),
    ],
    changes: (m) => (isEverything(m.token) ? [] : [spends(m.sender, [m.token])]),
    unknowns: (m) =>
      isEverything(m.token) ? [{ reason: 'It sends whatever the balance is when it runs.', mayLose: true }] : [],
    risks(m): Risk[] {
      const sentence = say`This sends the whole balance of ${text(m.token.denom)}.`;
      return isEverything(m.token) ? [{ level: 'confirm', code: 'whole-balance', sentence }] : [];
    },
    reading: (m) => readMemo(m, amountOf(m.token)),
    recipients: (m) => [m.receiver],
    transfers: (m) => [{ port: m.sourcePort, channel: m.sourceChannel, memo: m.memo }],
  },
);
