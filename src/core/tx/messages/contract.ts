import { fromUtf8, toUtf8 } from '../../bytes.ts';
import { attempt, Fault } from '../../fault.ts';
import { type ExactJson, JsonNumber, parseJson, writeJson } from '../../json.ts';
import * as p from '../../proto/index.ts';
import { readCall } from '../calls/index.ts';
import { address, coins, say } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { entry, spends } from './entry.ts';

/** The chain makes its amino document through 64-bit floats, so a signature could not cover what they would round. */
function asTheChainSigns(json: ExactJson): p.Json {
  if (json instanceof JsonNumber) {
    if (`${Number(json.text)}` === json.text) return Number(json.text);
    const why = `A chain would round or rewrite the number ${json.text.slice(0, 40)} in this contract call`;
    throw new Fault('malformed', `${why}: it is too large or too exact for amino mode. Sign in direct mode.`);
  }
  if (Array.isArray(json)) return json.map(asTheChainSigns);
  if (typeof json !== 'object' || json === null) return json;
  return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, asTheChainSigns(item)]));
}

/** Bytes of JSON, which both JSON forms write in place. The SDK's form must be written out with `writeJson`. */
const inlineJson: p.Kind<Uint8Array> = {
  ...p.bytes,
  toJson(bytes, context) {
    const call = attempt(() => parseJson(toUtf8(bytes)));
    if (call === undefined) return p.bytes.toJson(bytes, context);
    return context.dialect === 'amino' ? asTheChainSigns(call) : (call as p.Json);
  },
  fromJson: (json) => fromUtf8(writeJson(json)),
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
      demand(attempt(() => JSON.parse(toUtf8(m.msg))) !== undefined, 'A contract call must be JSON.');
    },
    sentence: (m) =>
      say`Call the contract ${address(m.contract)}${m.funds.length ? say`, and send it ${coins(m.funds)}` : []}`,
    changes: (m) => [spends(m.sender, m.funds)],
    reading: (m, chain) => readCall(m, new TextDecoder().decode(m.msg), chain),
    recipients: (m) => [m.contract],
  },
);
