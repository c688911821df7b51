import fc from 'fast-check';
import { fromUtf8 } from '../../bytes.ts';
import {
  GenericAuthorization,
  SendAuthorization,
  StakeAuthorization,
  TransferAuthorization,
} from '../../proto/cosmos/authz.ts';
import { AllowedMsgAllowance, BasicAllowance, PeriodicAllowance } from '../../proto/cosmos/feegrant.ts';
import { TextProposal } from '../../proto/cosmos/gov.ts';
import { Ed25519PubKey } from '../../proto/cosmos/keys.ts';
import { AuthInfo, TxBody, type TxRaw } from '../../proto/cosmos/tx.ts';
import * as p from '../../proto/index.ts';
import { VARINT } from '../../proto/kind.ts';
import { SECOND } from '../../time.ts';
import { MsgDelegate, MsgSend } from '../messages/index.ts';
import { ENTRIES } from '../registry.ts';

/** Any text but the two characters that amino cannot sign, and often those that it must escape. */
export const anyText = fc
  .oneof(
    fc.string({ unit: 'binary', maxLength: 12 }),
    fc.string(),
    fc.constantFrom('', '<a> & "b"\u2028\\\n', '\u2028```\u2028 '),
  )
  .map((text) => text.replace(/[\b\f]/g, ''));

export const anyUint64 = fc.oneof(fc.constant(0n), fc.bigInt(0n, 2n ** 64n - 1n));

const anyTime = fc
  .tuple(fc.bigInt(0n, 250_000_000_000n), fc.constantFrom(0n, 1n, 120_000_000n, 123_456_000n, 999_999_999n))
  .map(([seconds, nanos]) => seconds * SECOND + nanos);

const SCALARS = new Map<unknown, fc.Arbitrary<unknown>>([
  [p.string, anyText],
  [p.bytes, fc.uint8Array({ minLength: 32, maxLength: 32 })],
  [p.bool, fc.boolean()],
  [p.uint64, anyUint64],
  [p.int64, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  [p.int, fc.bigInt(0n, 2n ** 256n - 1n)],
  [p.dec, fc.bigInt(0n, 2n * p.DEC_ONE)],
  [p.timestamp, anyTime],
  [p.duration, fc.bigInt(0n, 2n ** 62n)],
]);

/** What an `Any` holds, by the name of its field. */
function contentsOf(owner: p.Message, key: string): p.Message[] {
  const allowances = [
    BasicAllowance,
    PeriodicAllowance,
    ...(owner === AllowedMsgAllowance ? [] : [AllowedMsgAllowance]),
  ];
  const byKey: Record<string, p.Message[]> = {
    authorization: [GenericAuthorization, SendAuthorization, StakeAuthorization, TransferAuthorization],
    allowance: allowances,
    content: [TextProposal],
    pubkey: [Ed25519PubKey],
  };
  return byKey[key] ?? [MsgSend, MsgDelegate];
}

function anyOfKind(owner: p.Message, key: string, kind: p.Kind<unknown>): fc.Arbitrary<unknown> {
  if (kind === p.Any) return fc.oneof(...contentsOf(owner, key).map(anyPacked));
  if (key === 'liquidityAmount') return SCALARS.get(p.int) as fc.Arbitrary<unknown>;
  if ('fields' in kind) return anyValue(kind as p.Message);
  const contractCall = fc.record({ call: anyText }).map((call) => fromUtf8(JSON.stringify(call)));
  return SCALARS.get(kind) ?? (kind.wire === VARINT ? fc.integer({ min: 0, max: 4 }) : contractCall);
}

/** Values of any declared message, made from its declaration. They fit the encoding, and mostly not a chain's rules. */
function anyValue(type: p.Message): fc.Arbitrary<unknown> {
  const fields = Object.entries(type.fields).map(([key, { kind, label }]) => {
    const one = anyOfKind(type, key, kind);
    if (label === 'repeated') return [key, fc.array(one, { maxLength: 2 })];
    return [key, label === 'optional' && kind !== p.Any ? fc.option(one, { nil: undefined }) : one];
  });
  return fc.record(Object.fromEntries(fields)).map((value: Record<string, unknown>) => {
    const [, ...rivals] = Object.keys(value).filter((key) => type.fields[key]?.oneof && value[key] !== undefined);
    return Object.fromEntries(
      Object.entries(value).filter(([key, item]) => item !== undefined && !rivals.includes(key)),
    );
  });
}

export const anyPacked = (type: p.Message): fc.Arbitrary<p.Any> => anyValue(type).map((value) => p.pack(type, value));

const anyMessages = fc.array(fc.oneof(...ENTRIES.map(anyPacked)), { minLength: 1, maxLength: 3 });

export function anyUnsignedTx(messages: fc.Arbitrary<p.Any[]> = anyMessages): fc.Arbitrary<TxRaw> {
  const body = fc.record({
    messages,
    memo: anyText,
    timeoutHeight: anyUint64,
    unordered: fc.boolean(),
    timeoutTimestamp: fc.option(anyTime, { nil: undefined }),
  });
  const amount = fc.array(anyValue(p.Coin) as fc.Arbitrary<p.Coin>, { maxLength: 2 });
  const fee = fc.record({ amount, gasLimit: anyUint64, payer: anyText, granter: anyText });
  return fc.record({ body, fee }).map((tx) => ({
    bodyBytes: TxBody.encode(tx.body),
    authInfoBytes: AuthInfo.encode({ fee: tx.fee }),
    signatures: [],
  }));
}
