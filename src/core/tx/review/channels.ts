import { type FailureCode, hasCode, type Problem } from '../../fault.ts';
import { revealInvisible } from '../../text.ts';
import type { TxContent } from '../content.ts';
import { say, text } from '../sentence.ts';
import type { Remark } from './findings.ts';

/** Each takes proofs from two chains. A transaction that uses more has the rest marked as not checked. */
export const MAX_CHANNELS_CHECKED = 4;

const PROVEN_UNSAFE: FailureCode[] = [
  'ibc-impostor',
  'ibc-frozen',
  'ibc-expired',
  'ibc-closed',
  'ibc-no-channel',
  'ibc-other-chain',
];

/** Where a channel really leads. A pinned one is the channel that the wallet's list gives for that chain. */
export type ChannelFact = { channel: string } & ({ leadsTo: string; pinned: boolean } | { problem: Problem });

export const channelsOf = ({ messages }: TxContent): string[] => [
  ...new Set(messages.flatMap(({ transfers }) => transfers.map(({ channel }) => channel))),
];

function remarkOn(channel: string, fact: ChannelFact | undefined): Remark {
  if (fact && 'leadsTo' in fact) {
    const caveat = say`, but is not the channel that Sextant knows for it. The tokens may arrive under another name`;
    const sentence = say`${text(channel)} leads to ${text(fact.leadsTo)}${fact.pinned ? [] : caveat}.`;
    return { level: 'note', code: 'channel', sentence };
  }
  const reason = [revealInvisible(fact?.problem.message ?? '')];
  if (hasCode(fact?.problem, ...PROVEN_UNSAFE)) return { level: 'confirm', code: 'bad-channel', sentence: reason };
  return {
    level: 'note',
    code: 'channel',
    sentence: say`Sextant has not checked where ${text(channel)} leads. ${reason}`,
  };
}

export function channelRemarks(content: TxContent, facts: ChannelFact[]): Remark[] {
  // Another port is another application, whose channel of the same name was not the one that was checked.
  const ofOtherPorts = content.messages.flatMap(({ transfers }) => transfers).filter(({ port }) => port !== 'transfer');
  return channelsOf(content).map((channel) => {
    const isChecked = ofOtherPorts.every((transfer) => transfer.channel !== channel);
    return remarkOn(channel, isChecked ? facts.find((fact) => fact.channel === channel) : undefined);
  });
}
