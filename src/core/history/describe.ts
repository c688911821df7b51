import type { Chain } from '../chains/index.ts';
import { address, coin, list, type Sentence, say, sentenceText, text, validator } from '../tx/sentence.ts';
import { type Entry, OWN_PLACES, type OwnPlace, type Part, type PartKind } from './model.ts';
import type { TokenSum } from './reconcile.ts';

export const KIND_WORDS: Record<PartKind, string> = {
  sent: 'Sent',
  received: 'Received',
  staked: 'Staked',
  unstaked: 'Unstaked',
  moved: 'Moved stake',
  reward: 'Reward',
  swap: 'Swap',
  'ibc-out': 'Sent to another chain',
  'ibc-in': 'Received from another chain',
  refund: 'Refund',
  fee: 'Fee',
  deposit: 'Deposit',
  'deposit-returned': 'Deposit returned',
  'deposit-burnt': 'Deposit lost',
  'unstaking-ended': 'Unstaking ended',
  slash: 'Slashed',
  rounding: 'Rounding of stake',
  genesis: 'Genesis',
};

/** The parts that are the action's own amount. Rewards that are paid on the side never stand in for it. */
export function mainParts({ parts }: Pick<Entry, 'parts'>): Part[] {
  const moved = parts.filter(({ kind }) => kind !== 'fee');
  const chosen = moved.filter(({ kind }) => kind !== 'reward');
  return chosen.length > 0 ? chosen : moved;
}

const PLACE_WORDS: Record<OwnPlace, string> = {
  balance: 'the balance',
  stake: 'the stake',
  unstaking: 'what is being unstaked',
  deposit: 'deposits',
};

export function partSentence(part: Part): Sentence {
  const amount = coin(part.coin);
  const party = (word: string): Sentence => (part.party ? [` ${word} `, ...address(part.party)] : []);
  const staker = (word: string, operator = part.validator): Sentence =>
    operator ? [` ${word} `, ...validator(operator)] : [];
  const proposal = part.proposal === undefined ? say`a proposal` : say`proposal ${part.proposal}`;
  const gain = part.from === 'outside';
  switch (part.kind) {
    case 'sent':
      return say`Sent ${amount}${party('to')}`;
    case 'received':
      return say`Received ${amount}${party('from')}`;
    case 'staked':
      return say`Staked ${amount}${part.from === 'unstaking' ? say` again` : []}${staker('with')}`;
    case 'unstaked':
      return say`Unstaked ${amount}${staker('from')}`;
    case 'moved':
      return say`Moved ${amount} of stake${staker('from', part.source)}${staker('to')}`;
    case 'reward':
      return say`Reward of ${amount}${staker('from')}`;
    case 'swap':
      return gain ? say`Got ${amount} in a swap` : say`Gave ${amount} in a swap`;
    case 'ibc-out':
      return say`Sent ${amount}${party('to')} on another chain`;
    case 'ibc-in':
      return say`Received ${amount}${party('from')} on another chain`;
    case 'refund':
      return say`Refund of ${amount}: the transfer${party('to')} ${[part.reason === 'timeout' ? 'timed out' : 'was refused']}`;
    case 'fee':
      return say`Fee of ${amount}${party('for')}`;
    case 'deposit':
      return say`Deposited ${amount} on ${proposal}`;
    case 'deposit-returned':
      return say`The deposit of ${amount} on ${proposal} was returned`;
    case 'deposit-burnt':
      return say`The chain kept or burnt ${amount} of the deposit on ${proposal}`;
    case 'unstaking-ended':
      return say`Unstaking of ${amount}${staker('from')} ended`;
    case 'slash':
      return say`Lost ${amount} in a slash${staker('of')}`;
    case 'rounding':
      return say`${[gain ? 'Gained' : 'Lost']} ${amount} as the chain rounded the stake${staker('with')}`;
    case 'genesis':
      return say`Held ${amount} in ${[PLACE_WORDS[part.to as OwnPlace]]}${staker('with')} when the chain began`;
  }
}

export const packetKey = ({ packet }: Pick<Part, 'packet'>): string =>
  packet ? `${packet.channel} ${packet.sequence}` : '';

/** The refunds of one account on one chain, by the `packetKey` of the transfer that each returns. */
export const refundsIn = (entries: readonly Pick<Entry, 'parts'>[]): Map<string, Part> =>
  new Map(
    entries.flatMap(({ parts }) =>
      parts.filter(({ kind, packet }) => kind === 'refund' && packet).map((part) => [packetKey(part), part] as const),
    ),
  );

export function verdictSentence({ denom, checked, addsUp, unexplained }: TokenSum): Sentence {
  if (!checked) return say`Not checked: what the account holds of ${text(denom)} cannot be proven`;
  if (addsUp) return say`Adds up`;
  const gaps = OWN_PLACES.filter((place) => unexplained[place] !== 0n).map((place) => {
    const gap = unexplained[place];
    const amount = coin({ denom, amount: gap < 0n ? -gap : gap });
    return say`${amount} ${[gap < 0n ? 'less' : 'more']} in ${[PLACE_WORDS[place]]}`;
  });
  return say`Unexplained: ${list(gaps)} than the entries give`;
}

export const verdictText = (token: TokenSum, chain: Pick<Chain, 'assets'>): string =>
  sentenceText(verdictSentence(token), chain);

export function resultOf({ code }: Pick<Entry, 'code'>): string {
  if (code === undefined) return 'Result not yet proven';
  return code === 0 ? 'Succeeded' : 'Failed';
}
