import type { Chain } from '../../chains/index.ts';
import type { TxContent } from '../content.ts';
import { prefixOf } from '../messages/checks.ts';
import { say, text } from '../sentence.ts';
import type { Refusal } from './findings.ts';

const MAX_NAMED = 3;
const MAX_QUOTED_LENGTH = 100;

/**
 * Some chains take an account's 0x form for that account, and a fork may take others. Compared as text, the user's own
 * account would then pass for a stranger, and a look-alike for nobody.
 */
export function addressRemarks({ fee, messages }: TxContent, { prefix }: Pick<Chain, 'prefix'>): Refusal[] {
  const ofFee = [
    { role: say`The fee granter`, value: fee?.granter ?? '' },
    { role: say`The fee payer`, value: fee?.payer ?? '' },
  ].filter(({ value }) => value !== '' && prefixOf(value) !== prefix);
  const ofMessages = [...new Set(messages.flatMap(({ badAddresses }) => badAddresses))].map((value) => ({
    role: say`The address`,
    value,
  }));
  return [...ofFee, ...ofMessages].slice(0, MAX_NAMED).map(({ role, value }) => ({
    level: 'refuse',
    code: 'bad-address',
    sentence: say`${role} ${text(value.slice(0, MAX_QUOTED_LENGTH))} is not in this chain’s form, which starts with ${text(`${prefix}1`)}. Sextant cannot tell whose it is, or who would pay.`,
  }));
}
