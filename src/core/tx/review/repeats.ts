import { type Sentence, say } from '../sentence.ts';
import { type Finding, gather, type Remark } from './findings.ts';

/** The ways in which a payment may be made apart from the transaction at hand, the gravest first. */
export const REPEATS = ['paid', 'sent', 'unknown', 'open', 'since'] as const;
export type Repeat = (typeof REPEATS)[number];

const SENTENCES: Record<Repeat, Sentence> = {
  paid: say`The same payment has already been made. This one would make it again.`,
  sent: say`The same payment has been sent with another sequence, and may still run. Both can be carried out.`,
  unknown: say`The same payment may already have been made: Sextant could not prove what became of it. Look under Activity first.`,
  open: say`The same payment also exists with another sequence, and may have been signed. Both can be carried out.`,
  since: say`It did not go through with its old sequence, but others lie between that and this one. If someone gave a copy one of those, it may have been paid. Look under Activity first.`,
};

export const repeatRemarks = (repeats: readonly Repeat[]): Remark[] =>
  repeats.map((repeat) => ({ level: 'confirm', code: 'may-repeat', sentence: SENTENCES[repeat] }));

/** How far a saved transaction has come, that waits with the sequence which this one takes. */
export type Displaced = 'signed' | 'unsigned';

export function displacedRemarks(displaced: Displaced | undefined): Remark[] {
  if (!displaced) return [];
  const sentence =
    displaced === 'signed'
      ? say`One that is saved under Transactions is signed with the same sequence. If this goes first, that one can never run, and must be signed again. To keep it, send it first.`
      : say`One that is saved under Transactions waits with the same sequence. If this goes first, that one needs a new sequence before anyone signs it.`;
  return [{ level: displaced === 'signed' ? 'confirm' : 'note', code: 'displaces', sentence }];
}

export const repeatFinding = (repeats: readonly Repeat[]): Finding | undefined => gather(repeatRemarks(repeats))[0];
