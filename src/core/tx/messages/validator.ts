import { fromUtf8, toBase64 } from '../../bytes.ts';
import { Ed25519PubKey } from '../../proto/cosmos/keys.ts';
import { CommissionRates, Description } from '../../proto/cosmos/staking.ts';
import * as p from '../../proto/index.ts';
import { coin, percent, say, text, validator } from '../sentence.ts';
import { checkCoin, checkValidator, demand } from './checks.ts';
import { type Detail, entry, spends, textDetails } from './entry.ts';
import { unpackExact } from './unpack.ts';

/** In an edit, a description's field is kept by this text and erased by an empty one. */
export const DO_NOT_MODIFY = '[do-not-modify]';

const PROFILE: [key: keyof Description, label: string, maxBytes: number][] = [
  ['moniker', 'Name', 70],
  ['identity', 'Identity', 3000],
  ['website', 'Website', 140],
  ['securityContact', 'Security contact', 140],
  ['details', 'Details', 280],
];

function checkDescription(description: Description): void {
  demand(Object.values(description).some(Boolean), 'A validator needs a description.');
  for (const [key, label, maxBytes] of PROFILE) {
    demand(fromUtf8(description[key]).length <= maxBytes, `${label} is longer than ${maxBytes} bytes.`);
  }
}

const isShare = (rate: bigint): boolean => rate >= 0n && rate <= p.DEC_ONE;

function consensusKey(packed: p.Any | undefined): string {
  const key = unpackExact(Ed25519PubKey, packed)?.key ?? packed?.value;
  return key ? toBase64(key) : '';
}

export const MsgCreateValidator = entry(
  'cosmos.staking.v1beta1.MsgCreateValidator',
  {
    description: p.field(1, Description),
    commission: p.field(2, CommissionRates),
    minSelfDelegation: p.field(3, p.int),
    delegatorAddress: p.field(4, p.string),
    validatorAddress: p.field(5, p.string),
    pubkey: p.optional(6, p.Any),
    value: p.field(7, p.Coin),
  },
  {
    title: 'Create a validator',
    aminoName: 'cosmos-sdk/MsgCreateValidator',
    byOperator: true,
    signers: (m) => [m.validatorAddress],
    check(m, chain) {
      const { rate, maxRate, maxChangeRate } = m.commission;
      checkValidator(m.validatorAddress, chain);
      checkDescription(m.description);
      checkCoin(m.value);
      demand(m.pubkey, 'A validator needs a consensus key.');
      demand([rate, maxRate, maxChangeRate].every(isShare), 'A commission is between 0% and 100%.');
      demand(rate <= maxRate && maxChangeRate <= maxRate, 'The commission and its daily change exceed its maximum.');
      demand(m.minSelfDelegation > 0n, 'The least own stake must be more than zero.');
      demand(m.value.amount >= m.minSelfDelegation, 'The stake is below the least own stake.');
    },
    sentence: (m) => say`Create the validator ${text(m.description.moniker)}, and stake ${coin(m.value)} with it`,
    details: (m) => [
      { label: 'Address', value: validator(m.validatorAddress) },
      { label: 'Commission', value: percent(m.commission.rate) },
      { label: 'Highest commission', value: percent(m.commission.maxRate) },
      { label: 'Highest daily change', value: percent(m.commission.maxChangeRate) },
      { label: 'Least own stake', value: coin({ ...m.value, amount: m.minSelfDelegation }) },
      ...textDetails(Object.fromEntries(PROFILE.slice(1).map(([key, label]) => [label, m.description[key]]))),
      ...textDetails({ 'Consensus key': consensusKey(m.pubkey) }),
    ],
    changes: (m) => [{ ...spends(m.validatorAddress, [m.value]), mayBeLocked: true }],
    risks: () => [
      {
        level: 'note',
        code: 'irreversible',
        sentence: say`The highest commission and its highest daily change can never be altered.`,
      },
    ],
  },
);

function profileEdits(description: Description): Detail[] {
  return PROFILE.filter(([key]) => description[key] !== DO_NOT_MODIFY).map(([key, label]) => ({
    label,
    value: description[key] ? text(description[key]) : say`Erased`,
  }));
}

export const MsgEditValidator = entry(
  'cosmos.staking.v1beta1.MsgEditValidator',
  {
    description: p.field(1, Description),
    validatorAddress: p.field(2, p.string),
    commissionRate: p.optional(3, p.dec),
    minSelfDelegation: p.optional(4, p.int),
  },
  {
    title: 'Edit a validator',
    aminoName: 'cosmos-sdk/MsgEditValidator',
    byOperator: true,
    signers: (m) => [m.validatorAddress],
    check(m, chain) {
      checkValidator(m.validatorAddress, chain);
      checkDescription(m.description);
      demand(isShare(m.commissionRate ?? 0n), 'A commission is between 0% and 100%.');
      demand((m.minSelfDelegation ?? 1n) > 0n, 'The least own stake must be more than zero.');
    },
    sentence: (m) => say`Change the settings of the validator ${validator(m.validatorAddress)}`,
    details: ({ description, commissionRate, minSelfDelegation }) => [
      ...profileEdits(description),
      ...(commissionRate === undefined ? [] : [{ label: 'Commission', value: percent(commissionRate) }]),
      ...(minSelfDelegation === undefined
        ? []
        : [{ label: 'Least own stake', value: say`${minSelfDelegation} base units` }]),
    ],
  },
);

export const MsgUnjail = entry(
  'cosmos.slashing.v1beta1.MsgUnjail',
  { validatorAddr: p.field(1, p.string, { amino: 'always', aminoName: 'address' }) },
  {
    title: 'Unjail a validator',
    aminoName: 'cosmos-sdk/MsgUnjail',
    byOperator: true,
    signers: (m) => [m.validatorAddr],
    check: (m, chain) => checkValidator(m.validatorAddr, chain),
    sentence: (m) => say`Return the jailed validator ${validator(m.validatorAddr)} to service`,
  },
);
