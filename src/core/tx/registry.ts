import {
  GenericAuthorization,
  SendAuthorization,
  StakeAuthorization,
  TransferAuthorization,
} from '../proto/cosmos/authz.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../proto/cosmos/feegrant.ts';
import { TextProposal } from '../proto/cosmos/gov.ts';
import { Ed25519PubKey, LegacyAminoPubKey, Secp256k1PubKey, singleKey } from '../proto/cosmos/keys.ts';
import * as p from '../proto/index.ts';
import type { Entry } from './messages/entry.ts';
import * as messages from './messages/index.ts';
import { OWN_ENTRIES } from './messages/own.ts';

export const ENTRIES: Entry[] = Object.values(messages).filter((each) => typeof each === 'object');

const entries = new Map([...ENTRIES, ...OWN_ENTRIES].map((type) => [type.typeUrl, type]));
export const entryOf = (typeUrl: string): Entry | undefined => entries.get(typeUrl);

export const DECLARED_TYPES: p.Message[] = [
  ...ENTRIES,
  ...OWN_ENTRIES,
  GenericAuthorization,
  SendAuthorization,
  StakeAuthorization,
  TransferAuthorization,
  BasicAllowance,
  PeriodicAllowance,
  AllowedMsgAllowance,
  TextProposal,
  Secp256k1PubKey,
  Ed25519PubKey,
  LegacyAminoPubKey,
];
const declared = p.registry(DECLARED_TYPES);

const ETHEREUM_KEY = /^\/[\w.]+\.ethsecp256k1\.PubKey$/;

/** Names that chains used before SDK 0.47, and that CosmJS still writes. They are read, never written. */
const OLD_AMINO_NAMES = new Map<string, p.Message>([
  ['cosmos-sdk/MsgWithdrawValidatorCommission', messages.MsgWithdrawValidatorCommission],
]);

/** Every type that an `Any` in a transaction may hold. */
export const TYPES: p.Registry = {
  byTypeUrl: (url) => declared.byTypeUrl(url) ?? (ETHEREUM_KEY.test(url) ? singleKey(url.slice(1)) : undefined),
  byAminoName: (name) => declared.byAminoName(name) ?? OLD_AMINO_NAMES.get(name),
};
