import { fromUtf8, toUtf8 } from '../../bytes.ts';
import { attempt, Fault } from '../../fault.ts';
import * as p from '../../proto/index.ts';
import { address, coins, say, text } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { entry, spends } from './entry.ts';

const parseCall = (bytes: Uint8Array): p.Json | undefined => attempt(() => JSON.parse(toUtf8(bytes)));

/** JSON's reader rounds a large number, and what is then signed or sent is another call than the one that was shown. */
const exactText = (json: unknown): string =>
  JSON.stringify(json, (_key, value: unknown) => {
    if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    throw new Fault('malformed', 'A contract call holds a number too large to be read exactly from JSON.');
  });

/** Bytes of JSON, which both JSON forms write in place. */
const inlineJson: p.Kind<Uint8Array> = {
  ...p.bytes,
  toJson(bytes, context) {
    const call = parseCall(bytes) ?? p.bytes.toJson(bytes, context);
    return context.dialect === 'amino' ? JSON.parse(exactText(call)) : call;
  },
  fromJson: (json) => fromUtf8(exactText(json)),
};

export const MsgExecuteContract = entry(
  'cosmwasm.wasm.v1.MsgExecuteContract',
  {
    sender: p.field(1, p.string),
    contract: p.field(2, p.string),
    msg: p.field(3, inlineJson),
    funds: p.repeated(5, p.Coin, { amino: 'always' }),
  },
  {
    title: 'Call a contract',
    aminoName: 'wasm/MsgExecuteContract',
    signers: (m) => [m.sender],
    check(m, chain) {
      checkAccounts({ sender: m.sender, contract: m.contract }, chain);
      checkCoins(m.funds, { mayBeEmpty: true });
      demand(parseCall(m.msg) !== undefined, 'A contract call must be JSON.');
    },
    sentence: (m) =>
      say`Call the contract ${address(m.contract)}${m.funds.length ? say`, and send it ${coins(m.funds)}` : []}`,
    // The text itself is shown: parsing would hide a key that is given twice, and round a large number.
    details: (m) => [{ label: 'Call', value: text(new TextDecoder().decode(m.msg)) }],
    changes: (m) => [spends(m.sender, m.funds)],
    unknowns: () => [
      { reason: 'What a contract does is unknown. It can move any token that it keeps for an account.', mayLose: true },
    ],
    risks: () => [
      {
        level: 'note',
        code: 'contract',
        sentence: say`Sextant cannot tell what this contract will do when it is called.`,
      },
    ],
    recipients: (m) => [m.contract],
  },
);
