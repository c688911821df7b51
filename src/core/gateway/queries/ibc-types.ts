// IBC's records in whole, as a node gives them. `state/ibc.ts` reads only the fields that the wallet judges by.
import { Height } from '../../proto/cosmos/ibc.ts';
import * as p from '../../proto/index.ts';
import { laterField } from './query.ts';

const numbered = (names: string): p.Kind<number> =>
  p.enumeration(Object.fromEntries(names.split(' ').map((name, value) => [name, value])));

const channel = {
  state: p.field(
    1,
    numbered(
      'STATE_UNINITIALIZED_UNSPECIFIED STATE_INIT STATE_TRYOPEN STATE_OPEN STATE_CLOSED STATE_FLUSHING STATE_FLUSHCOMPLETE',
    ),
  ),
  ordering: p.field(2, numbered('ORDER_NONE_UNSPECIFIED ORDER_UNORDERED ORDER_ORDERED')),
  counterparty: p.field(
    3,
    p.message('ibc.core.channel.v1.Counterparty', { portId: p.field(1, p.string), channelId: p.field(2, p.string) }),
  ),
  connectionHops: p.repeated(4, p.string),
  version: p.field(5, p.string),
};

export const Channel = p.message('ibc.core.channel.v1.Channel', {
  ...channel,
  upgradeSequence: laterField(6, p.uint64),
});

export const IdentifiedChannel = p.message('ibc.core.channel.v1.IdentifiedChannel', {
  ...channel,
  portId: p.field(6, p.string),
  channelId: p.field(7, p.string),
  upgradeSequence: laterField(8, p.uint64),
});

export const ConnectionEnd = p.message('ibc.core.connection.v1.ConnectionEnd', { clientId: p.field(1, p.string) });

export const IdentifiedClientState = p.message('ibc.core.client.v1.IdentifiedClientState', {
  clientId: p.field(1, p.string),
  clientState: p.optional(2, p.Any),
});

const HashOp = numbered('NO_HASH SHA256 SHA512 KECCAK256 RIPEMD160 BITCOIN SHA512_256 BLAKE2B_512 BLAKE2S_256 BLAKE3');

const LeafOp = p.message('cosmos.ics23.v1.LeafOp', {
  hash: p.field(1, HashOp),
  prehashKey: p.field(2, HashOp),
  prehashValue: p.field(3, HashOp),
  length: p.field(
    4,
    numbered(
      'NO_PREFIX VAR_PROTO VAR_RLP FIXED32_BIG FIXED32_LITTLE FIXED64_BIG FIXED64_LITTLE REQUIRE_32_BYTES REQUIRE_64_BYTES',
    ),
  ),
  prefix: p.field(5, p.bytes),
});

const InnerSpec = p.message('cosmos.ics23.v1.InnerSpec', {
  childOrder: p.repeated(1, p.int32),
  childSize: p.field(2, p.int32),
  minPrefixLength: p.field(3, p.int32),
  maxPrefixLength: p.field(4, p.int32),
  emptyChild: p.field(5, p.bytes),
  hash: p.field(6, HashOp),
});

const ProofSpec = p.message('cosmos.ics23.v1.ProofSpec', {
  leafSpec: p.optional(1, LeafOp),
  innerSpec: p.optional(2, InnerSpec),
  maxDepth: p.field(3, p.int32),
  minDepth: p.field(4, p.int32),
  prehashKeyBeforeComparison: p.field(5, p.bool),
});

export const TendermintClientState = p.message('ibc.lightclients.tendermint.v1.ClientState', {
  chainId: p.field(1, p.string),
  trustLevel: p.field(
    2,
    p.message('ibc.lightclients.tendermint.v1.Fraction', {
      numerator: p.field(1, p.uint64),
      denominator: p.field(2, p.uint64),
    }),
  ),
  trustingPeriod: p.field(3, p.duration),
  unbondingPeriod: p.field(4, p.duration),
  maxClockDrift: p.field(5, p.duration),
  frozenHeight: p.field(6, Height),
  latestHeight: p.field(7, Height),
  proofSpecs: p.repeated(8, ProofSpec),
  upgradePath: p.repeated(9, p.string),
  allowUpdateAfterExpiry: p.field(10, p.bool),
  allowUpdateAfterMisbehaviour: p.field(11, p.bool),
});
