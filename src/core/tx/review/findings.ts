import type { RiskCode } from '../messages/entry.ts';
import type { Sentence } from '../sentence.ts';

/** From the gravest. `refuse` cannot be signed, `confirm` needs a tick, and a `note` only informs. */
const LEVELS = ['refuse', 'confirm', 'note'] as const;

const TITLES = {
  'unsafe-bytes': 'Sextant will not sign this',
  'bad-address': 'An address is not one of this chain',
  'memo-phrase': 'The memo looks like a recovery phrase',
  'may-repeat': 'This could pay twice',
  grant: 'This gives someone power over the account',
  'withdraw-address': 'This changes who gets the rewards',
  unreadable: 'Sextant cannot read all of this',
  invalid: 'This breaks the usual rules',
  'whole-balance': 'This sends everything',
  contract: 'The outcome depends on other code',
  irreversible: 'This money may not come back',
  'no-limit': 'This accepts any price',
  'lost-route': 'Sextant cannot tell where this ends',
  'other-payee': 'This pays someone else',
  'look-alike': 'This address looks like another',
  'look-alike-unchecked': 'Look-alike addresses may be missed',
  'untracked-payments': 'This could repeat a payment',
  channel: 'Where the tokens go',
  'bad-channel': 'Do not send over this channel',
  'not-signer': 'This is for another account',
  'other-signers': 'Others must sign too',
  'wrong-chain': 'This is for another version of the chain',
  'no-account': 'The chain does not know this account yet',
  'account-number': 'The account number is wrong',
  'sequence-used': 'Its sequence is already used',
  displaces: 'This takes the place of a saved transaction',
  'sequence-ahead': 'This cannot run yet',
  expired: 'This has expired',
  'low-balance': 'The balance is too low',
  tax: 'The recipient may get less',
  'open-fee': 'The fee is left open',
  'high-fee': 'The fee is far above the usual',
  'fee-token': 'The fee is in an unusual token',
  'low-fee': 'The fee is probably too low',
} satisfies Record<RiskCode, string> & Record<string, string>;

/** A refusal is also thrown, so its code is a failure's too. */
type Grade =
  | { level: 'refuse'; code: 'unsafe-bytes' | 'bad-address' | 'memo-phrase' }
  | { level: 'confirm' | 'note'; code: keyof typeof TITLES };

export type Remark = Grade & { sentence: Sentence };
export type Refusal = Remark & { level: 'refuse' };

/** The remarks of one kind together, so that ten grants need one tick and not ten. */
export type Finding = Grade & { title: string; sentences: Sentence[] };

const identity = (value: unknown): string =>
  JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? item.toString() : item));

/** Changes whenever what the finding says does, so that a tick never carries over to another warning. */
export const findingKey = (finding: Finding): string => identity(finding);

export function gather(remarks: Remark[]): Finding[] {
  const findings = new Map<string, Finding>();
  const distinct = new Map(remarks.map((remark) => [identity(remark), remark]));
  for (const { sentence, ...grade } of distinct.values()) {
    const { level, code } = grade;
    const finding = findings.get(level + code) ?? { ...grade, title: TITLES[code], sentences: [] };
    finding.sentences.push(sentence);
    findings.set(level + code, finding);
  }
  return [...findings.values()].sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
}
