import { type FeeRule, PROFILES, profileOf } from '../../profiles/index.ts';
import * as p from '../../proto/index.ts';
import { coin, say } from '../sentence.ts';
import { checkAccounts, checkCoin } from './checks.ts';
import { type Entry, entry, spends } from './entry.ts';
import { OSMOSIS_ENTRIES } from './osmosis.ts';
import { MsgBeginRedelegate, MsgCancelUnbondingDelegation, MsgDelegate, MsgUndelegate } from './staking.ts';

// Messages that only some chains have. Their profiles name most of them.

const STAKING = [MsgDelegate, MsgUndelegate, MsgBeginRedelegate, MsgCancelUnbondingDelegation] as Entry[];

/** It holds the standard message as its one field, and means the same but for when it takes effect. */
function wrapped(inPackage: string, inner: Entry): Entry<{ msg?: unknown }> {
  const { meaning } = inner;
  const name = `${inPackage}.MsgWrapped${inner.typeUrl.split('.Msg').at(-1)}`;
  return entry(
    name,
    { msg: p.field(1, inner) },
    {
      title: meaning.title,
      signers: ({ msg }) => meaning.signers(msg),
      check: ({ msg }, chain) => meaning.check(msg, chain),
      sentence: ({ msg }) => meaning.sentence(msg),
      details: ({ msg }) => [
        { label: 'Takes effect', value: say`When the chain’s current epoch ends. Until then it is only queued` },
        ...(meaning.details?.(msg) ?? []),
      ],
      changes: ({ msg }) => meaning.changes?.(msg) ?? [],
    },
  );
}

/** The messages as the chain takes them. */
export function inChainForm(chainId: string, messages: p.Any[]): p.Any[] {
  const inPackage = profileOf(chainId).staking?.wrappedBy;
  return messages.map((message) => {
    const inner = STAKING.find(({ typeUrl }) => typeUrl === message.typeUrl);
    return inPackage && inner ? p.pack(wrapped(inPackage, inner), { msg: inner.decode(message.value) }) : message;
  });
}

export const mintEntry = ({
  type,
  aminoName,
}: NonNullable<FeeRule['mint']>): Entry<{ toAddress: string; amount: p.Coin }> =>
  entry(
    type,
    { toAddress: p.field(1, p.string), amount: p.field(2, p.Coin) },
    {
      title: 'Get the fee token',
      aminoName,
      signers: (m) => [m.toAddress],
      check(m, chain) {
        checkAccounts({ sender: m.toAddress }, chain);
        checkCoin(m.amount);
      },
      sentence: (m) => say`Burn ${coin(m.amount)} for the chain’s fee token. It cannot be changed back`,
      changes: (m) => [spends(m.toAddress, [m.amount])],
      unknowns: () => [{ reason: 'The chain sets how much of its fee token this makes.', mayLose: false }],
    },
  );

const PROFILE_ENTRIES = PROFILES.flatMap(({ staking: { wrappedBy } = {}, fees: { mint } = {} }) => [
  ...(wrappedBy ? STAKING.map((inner) => wrapped(wrappedBy, inner)) : []),
  ...(mint ? [mintEntry(mint)] : []),
]) as Entry[];

export const OWN_ENTRIES = [...PROFILE_ENTRIES, ...OSMOSIS_ENTRIES];
