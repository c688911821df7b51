import { CircleAlert, CircleCheck, CircleHelp, CircleSlash, CircleX, Hourglass, type LucideIcon } from 'lucide-preact';
import type { Result } from '../../background/api.ts';
import { type Chain, formatCoin } from '../../core/chains/index.ts';
import { TxRaw } from '../../core/proto/cosmos/tx.ts';
import { type Standing, standingOf } from '../../core/standing.ts';
import { feeSourceOf, readTx, type TxContent } from '../../core/tx/content.ts';
import { formatDate, formatNumber, type Step, type Tone } from '../ui/index.ts';

export type Entry = Result<'send.list'>[number];

export const contentOf = ({ bytes }: Entry, chain: Chain): TxContent => readTx(TxRaw.decode(bytes), chain);

const block = (height: bigint): string => `block ${formatNumber(height)}`;

export const LOOKS: Record<Entry['progress']['stage'], { icon: LucideIcon; tone: Tone; title: string }> = {
  signed: { icon: Hourglass, tone: 'accent', title: 'Waiting to go' },
  sent: { icon: Hourglass, tone: 'accent', title: 'On its way' },
  included: { icon: Hourglass, tone: 'accent', title: 'In a block' },
  refused: { icon: CircleAlert, tone: 'warning', title: 'Turned away' },
  succeeded: { icon: CircleCheck, tone: 'good', title: 'Succeeded' },
  failed: { icon: CircleX, tone: 'danger', title: 'Failed' },
  dead: { icon: CircleSlash, tone: 'warning', title: 'Not carried out' },
  unknown: { icon: CircleHelp, tone: 'warning', title: 'Result unknown' },
};

function feeWords(content: TxContent, { address }: Entry, chain: Chain): string {
  const fee = content.fee?.amount.map((coin) => formatCoin(coin, chain)).join(' and ');
  if (!fee) return 'Nothing moved.';
  return `The fee of ${fee} was paid${feeSourceOf(content) === address ? '' : ' by another account'}. Nothing else moved.`;
}

function limitWords({ timeoutHeight, timeoutTime }: Entry): string {
  if (timeoutHeight) return `until its time limit, ${block(timeoutHeight)}`;
  return timeoutTime ? `until ${formatDate(timeoutTime)}` : 'until the account sends another in its place';
}

const DOUBTS: Record<Standing, string> = {
  proven: '',
  few: ' That rests on too few sources to be sure.',
  reported: ' That is one node’s word, not proven.',
};

/** What happened, and whether money moved. */
export function explain(entry: Entry, content: TxContent, chain: Chain): string {
  const { progress } = entry;
  const doubt = 'basis' in progress ? DOUBTS[standingOf(progress.basis)] : '';
  switch (progress.stage) {
    case 'signed':
      return 'It is signed and saved. Sextant keeps offering it to the chain, even with this window closed.';
    case 'sent':
    case 'included':
      return 'You can close this window. Sextant keeps following it.';
    case 'refused':
      return `${progress.reason.message} Nothing has moved. It is unlikely to go through now, but could ${limitWords(entry)}.`;
    case 'succeeded':
      return `The chain carried it out.${doubt}`;
    case 'failed':
      return `${feeWords(content, entry, chain)}${doubt} A node gives this reason: ${progress.reason.message}`;
    case 'dead': {
      const cause =
        progress.cause === 'expired'
          ? 'Its time limit passed.'
          : 'Another transaction from this account took its place.';
      const refusal = progress.reason ? `${progress.reason.message} ` : '';
      return `${refusal}${cause} It moved nothing, cost no fee, and can never run now.${doubt}`;
    }
    case 'unknown':
      return 'Sextant could not prove what became of it. It may have been carried out: check your balance before you send it again.';
  }
}

/** From sent, to proven in a block, to a proven result. Undefined where it left that road. */
export function stepsOf({ progress }: Entry): Step[] | undefined {
  const { stage } = progress;
  if (stage === 'refused' || stage === 'dead' || stage === 'unknown') return undefined;
  const landed = 'height' in progress ? progress : undefined;
  const standing = landed && standingOf(landed.basis) === 'proven' ? 'Proven' : 'Reported';
  const result: Record<string, Step> = {
    succeeded: { state: 'done', title: `${standing} to have succeeded` },
    failed: { state: 'failed', title: `${standing} to have failed` },
  };
  return [
    stage === 'signed' ? { state: 'active', title: 'Sending to a node' } : { state: 'done', title: 'Sent' },
    landed
      ? { state: 'done', title: 'Put in a block' }
      : { state: stage === 'sent' ? 'active' : 'waiting', title: 'Waiting for a block' },
    result[stage] ?? { state: landed ? 'active' : 'waiting', title: 'Checking the result' },
  ];
}
