import { say } from '../sentence.ts';
import type { Remark } from './findings.ts';

/** What a review cannot rule out, because the wallet could not read one of its records. */
export interface BlindSpots {
  lookAlikes: boolean;
  earlierPayments: boolean;
}

export function blindSpotRemarks(blind: BlindSpots | undefined, recipients: string[]): Remark[] {
  const remarks: Remark[] = [];
  if (blind?.lookAlikes && recipients.length > 0) {
    const sentence = say`Sextant cannot read all of your contacts and past recipients, so it may miss an address that only looks like one of them. Compare every character. Settings, Saved data says more.`;
    remarks.push({ level: 'confirm', code: 'look-alike-unchecked', sentence });
  }
  if (blind?.earlierPayments) {
    const sentence = say`The record of what this account sent was damaged, so Sextant cannot tell whether this repeats a payment. Look at Activity first. One that had a long time limit, or none, could still go through.`;
    remarks.push({ level: 'confirm', code: 'untracked-payments', sentence });
  }
  return remarks;
}
