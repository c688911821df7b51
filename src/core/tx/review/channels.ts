import type { Asset } from '../../chains/index.ts';
import { type FailureCode, hasCode, type Problem } from '../../fault.ts';
import { revealInvisible } from '../../text.ts';
import type { TxContent } from '../content.ts';
import { type Path, say, text } from '../sentence.ts';
import type { Remark } from './findings.ts';

/** Each takes proofs from two chains. A transaction that uses more has the rest marked as not checked. */
export const MAX_CHANNELS_CHECKED = 6;

const PROVEN_UNSAFE: FailureCode[] = [
  'ibc-impostor',
  'ibc-frozen',
  'ibc-expired',
  'ibc-closed',
  'ibc-no-channel',
  'ibc-other-chain',
];

export interface Destination {
  name: string;
  /** The channel is the one that the wallet's list gives for that chain. */
  pinned: boolean;
  /** It makes addresses as the signer's chain does, so the same bytes are the same key's. */
  sameKeys: boolean;
  /** Of the denoms that were asked for. */
  assets: Asset[];
}

/** Where the last channel of a path leads. With a problem nothing was proven, and `to` is only what the list says. */
export interface ChannelFact {
  path: Path;
  to?: Destination | undefined;
  problem?: Problem;
}

const keyOf = (path: Path): string => JSON.stringify(path);

/** Each hop of each route, after the hops that lead to it. */
export function pathsOf({ messages }: TxContent): Path[] {
  const all = messages.flatMap(({ transfers, paths }) => [...transfers.map(({ channel }) => [channel]), ...paths]);
  return [...new Map(all.map((path) => [keyOf(path), path])).values()];
}

const factOf = (path: Path, facts: ChannelFact[]): ChannelFact | undefined =>
  facts.find((fact) => keyOf(fact.path) === keyOf(path));

export function destinationOf(path: Path | undefined, facts: ChannelFact[] = []): Destination | undefined {
  const fact = path && factOf(path, facts);
  return hasCode(fact?.problem, ...PROVEN_UNSAFE) ? undefined : fact?.to;
}

function remarkOn(path: Path, fact: ChannelFact | undefined, facts: ChannelFact[]): Remark {
  const from = destinationOf(path.slice(0, -1), facts);
  const channel = say`${text(path.at(-1) ?? '')}${path.length > 1 ? say` of ${from ? text(from.name) : say`the chain before`}` : []}`;
  if (fact?.to && !fact.problem) {
    const caveat = say`, but is not the channel that Sextant knows for it. The tokens may arrive under another name`;
    return {
      level: 'note',
      code: 'channel',
      sentence: say`${channel} leads to ${text(fact.to.name)}${fact.to.pinned ? [] : caveat}.`,
    };
  }
  const reason = [revealInvisible(fact?.problem?.message ?? '')];
  if (hasCode(fact?.problem, ...PROVEN_UNSAFE)) return { level: 'confirm', code: 'bad-channel', sentence: reason };
  const sentence = fact?.to
    ? say`Sextant’s list says that ${channel} leads to ${text(fact.to.name)}, but it was not checked. ${reason}`
    : say`Sextant has not checked where ${channel} leads. ${reason}`;
  return { level: 'note', code: 'channel', sentence };
}

export function channelRemarks(content: TxContent, facts: ChannelFact[]): Remark[] {
  const transfers = content.messages.flatMap((message) => message.transfers);
  // Another port is another application, whose channel of the same name was not the one that was checked.
  const ofOtherPorts = transfers.filter(({ port }) => port !== 'transfer');
  const onward = new Set(content.messages.flatMap(({ paths }) => paths.map(keyOf)));
  return pathsOf(content).map((path, at) => {
    const isChecked = ofOtherPorts.every(({ channel }) => channel !== path[0]);
    const fact = isChecked ? factOf(path, facts) : undefined;
    const remark = remarkOn(path, fact, facts);
    // The user's own address is worth nothing on a chain that a thief has made.
    const isLost = onward.has(keyOf(path)) && (fact ? !fact.to : !isChecked || at >= MAX_CHANNELS_CHECKED);
    return isLost && remark.level === 'note'
      ? { level: 'confirm', code: 'lost-route', sentence: remark.sentence }
      : remark;
  });
}
