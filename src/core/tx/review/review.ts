import type { Chain } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { looksLikePhrase } from '../../keys/phrase.ts';
import { revealInvisible } from '../../text.ts';
import { type BalanceEffect, balanceEffect, type TxContent } from '../content.ts';
import { address, list, say, text } from '../sentence.ts';
import { addressRemarks } from './addresses.ts';
import { accountRemarks, balanceRemarks, expiryRemarks, type Facts } from './against-state.ts';
import { type BlindSpots, blindSpotRemarks } from './blind-spots.ts';
import { type ChannelFact, channelRemarks } from './channels.ts';
import { highFee, isFeeTooLow, openFee } from './fee.ts';
import { type Finding, gather, type Remark } from './findings.ts';
import { exitRemarks, type KnownAddress, lookAlikes } from './recipients.ts';
import { type Displaced, displacedRemarks, type Repeat, repeatRemarks } from './repeats.ts';
import { type Opened, openSubject, type Subject } from './subject.ts';
import { taxRemarks } from './tax.ts';

export interface ReviewContext {
  chain: Chain;
  /** The account that is asked to sign, and whose balance is previewed. */
  address: string;
  known?: KnownAddress[];
  blindSpots?: BlindSpots;
  /** Without them the review is complete but for its checks against the chain. */
  facts?: Facts;
  channels?: ChannelFact[];
  /** The site expects the balance to be there by the time that it sends, so a low one is only noted. */
  balanceMayGrow?: boolean;
  /** The site left the fee to the wallet, and may have written none: the user must choose, or tick. */
  feeIsOpen?: boolean;
  /** The wallet's own queue chose the sequence, so it is meant to be ahead of the chain's. */
  queued?: boolean;
  /** What the wallet's own records say of the same payment. */
  repeats?: Repeat[];
  displaced?: Displaced | undefined;
}

export interface BalanceRow {
  denom: string;
  /** With the fee. Negative where tokens leave. */
  change: bigint;
  /** Undefined until it is read from the chain. */
  before: bigint | undefined;
}

export interface Review {
  /** The gravest first. An ordinary send has none. */
  findings: Finding[];
  /** Undefined where the bytes, or an address in them, were refused. */
  read: (Opened & { balances: BalanceRow[]; unknowns: BalanceEffect['unknowns'] }) | undefined;
}

function memoRemarks({ memo, messages }: TxContent): Remark[] {
  // A transfer's own memo is as public as the transaction's.
  const carried = messages.flatMap(({ transfers }) => transfers.map((transfer) => transfer.memo));
  if (![memo, ...carried].some(looksLikePhrase)) return [];
  const sentence = say`A memo is public for ever, and anyone who reads a recovery phrase can take all that it holds.`;
  return [{ level: 'refuse', code: 'memo-phrase', sentence }];
}

function signerRemarks({ signers }: TxContent, own: string, isSigner: boolean): Remark[] {
  const others = signers.filter((signer) => signer !== own).map(address);
  if (!isSigner) {
    const sentence = say`It acts for ${list(others)}. This account’s signature counts only as one of several that control that account.`;
    return [{ level: 'confirm', code: 'not-signer', sentence }];
  }
  return others.length
    ? [{ level: 'note', code: 'other-signers', sentence: say`It also needs the signature of ${list(others)}.` }]
    : [];
}

function chainRemarks(chainId: string | undefined, chain: Chain): Remark[] {
  if (chainId === undefined || chainId === chain.id) return [];
  const sentence = say`It is signed for ${text(chainId)}, but Sextant follows ${text(chain.id)}. The balance shown may not be the one that it spends.`;
  return [{ level: 'confirm', code: 'wrong-chain', sentence }];
}

function lowFeeRemarks(content: TxContent, { chain, facts, feeIsOpen }: ReviewContext): Remark[] {
  if (!isFeeTooLow(content, chain, facts?.feeTerms)) return [];
  const sentence = say`Most nodes would turn this transaction away.${feeIsOpen ? say` Choose another fee below.` : []}`;
  return [{ level: feeIsOpen ? 'confirm' : 'note', code: 'low-fee', sentence }];
}

/** The tokens whose balance the transaction is known to change, with the fee's. */
const denomsOf = ({ change, fee }: BalanceEffect): string[] => [
  ...new Set([...change, ...fee].map(({ denom }) => denom)),
];

function reviewOpened(opened: Opened, context: ReviewContext): Review {
  const { chain, address: own, known = [], facts } = context;
  const { content, binding } = opened;
  // Everything below compares addresses.
  const refusals = addressRemarks(content, chain);
  if (refusals.length) return { findings: gather(refusals), read: undefined };
  const effect = balanceEffect(content, own);
  const isSigner = content.signers.includes(own) || !content.signersKnown;
  const recipients = content.messages.flatMap((message) => [...message.recipients, ...message.mentions]);
  const ofAccount = facts && isSigner ? accountRemarks(binding, content, facts) : [];
  const open = openFee(content);
  const findings = gather([
    ...memoRemarks(content),
    ...repeatRemarks(context.repeats ?? []),
    ...exitRemarks(content, context),
    ...displacedRemarks(context.displaced),
    ...lookAlikes(recipients, known),
    ...blindSpotRemarks(context.blindSpots, recipients),
    ...content.messages.flatMap((message) => message.risks),
    ...channelRemarks(content, context.channels ?? []),
    ...chainRemarks(binding.chainId, chain),
    ...signerRemarks(content, own, isSigner),
    ...open.remarks,
    ...taxRemarks(content, chain, facts?.feeTerms),
    ...highFee(content, effect.fee, chain, facts?.feeTerms),
    ...lowFeeRemarks(content, context),
    ...ofAccount.filter(({ code }) => !(context.queued && code === 'sequence-ahead')),
    ...(facts ? expiryRemarks(content, facts) : []),
    ...(facts ? balanceRemarks(effect, facts, context.balanceMayGrow ? 'note' : 'confirm') : []),
  ]);
  const changes = new Map(effect.change.map(({ denom, amount }) => [denom, amount]));
  const balances = denomsOf(effect).map((denom) => ({
    denom,
    change: changes.get(denom) ?? 0n,
    before: facts?.balances.find((balance) => balance.denom === denom)?.amount,
  }));
  return { findings, read: { ...opened, balances, unknowns: [...effect.unknowns, ...open.unknowns] } };
}

/** All that a person should know before signing. It is worked out from the subject itself, and asks no one. */
export function reviewTransaction(subject: Subject, context: ReviewContext): Review {
  try {
    return reviewOpened(openSubject(subject, context.chain, context.address), context);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // The message may quote a name from the bytes.
    const sentence = [`What you would see might not be what the chain would do. ${revealInvisible(error.message)}`];
    return { findings: gather([{ level: 'refuse', code: 'unsafe-bytes', sentence }]), read: undefined };
  }
}

/** For the background, which signs nothing that a screen would have refused. */
export function assertSignable({ findings }: Review): void {
  const refusal = findings.find((finding) => finding.level === 'refuse');
  if (refusal) throw new Fault(refusal.code, `${refusal.title}.`);
}
