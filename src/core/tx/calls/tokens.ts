import * as v from 'valibot';
import { contractDenom } from '../../chains/index.ts';
import { isJsonObject, JsonNumber, type JsonObject, writeJson } from '../../json.ts';
import { prefixOf } from '../messages/checks.ts';
import { type Change, type Risk, receives, spends } from '../messages/entry.ts';
import { address, coin, type Sentence, say, text, time, token } from '../sentence.ts';
import { followCall } from './routes.ts';
import { Amount, parsed, type Trail, unreadCall } from './trail.ts';
import { folded, jsonInBase64, type Tree } from './tree.ts';

// The calls of CW20, for tokens, and of CW721, for NFTs.

/** More than any token's supply: sites ask for 2^128 − 1, or for some row of nines. */
const UNLIMITED = 10n ** 30n;

export interface TokenCall {
  title: string;
  /** Completes "ask the contract to …". */
  phrase: Sentence;
  /** All that it hands over, for a warning. */
  what?: Sentence;
  changes?: Change[];
  recipients?: string[];
}

interface Call {
  sender: string;
  contract: string;
  name: string;
  args: JsonObject;
}

/** Every member that a call may have. With any other, it is not the standard's call, though it is still read. */
const MEMBERS = new Map(
  Object.entries({
    transfer: 'recipient amount',
    transfer_from: 'owner recipient amount',
    send: 'contract amount msg',
    send_from: 'owner contract amount msg',
    burn: 'amount token_id',
    burn_from: 'owner amount',
    increase_allowance: 'spender amount expires',
    decrease_allowance: 'spender amount expires',
    transfer_nft: 'recipient token_id',
    send_nft: 'contract token_id msg',
    approve: 'spender token_id expires',
    revoke: 'spender token_id',
    approve_all: 'operator expires',
    revoke_all: 'operator',
  }),
);

const some = v.optional(v.string());
const Args = v.object({
  amount: v.optional(Amount),
  ...{ owner: some, recipient: some, contract: some, spender: some, operator: some, token_id: some, msg: some },
});

function until({ expires }: JsonObject): Sentence {
  const { at_height: height, at_time: nanos } = isJsonObject(expires) ? expires : ({} as JsonObject);
  if (typeof height === 'number' || height instanceof JsonNumber) return [`until block ${writeJson(height)}`];
  const moment = parsed(Amount, nanos);
  return moment === undefined ? say`with no end date` : say`until ${time(moment)}`;
}

const grant = (sentence: Sentence): Risk => ({ level: 'confirm', code: 'grant', sentence });

function permission(
  { contract, name, args }: Call,
  given: v.InferOutput<typeof Args>,
  trail: Trail,
): TokenCall | undefined {
  const { amount, token_id: id } = given;
  const holder = name.endsWith('_all') ? given.operator : given.spender;
  if (holder === undefined) return undefined;
  const denom = contractDenom(contract);
  const who = address(holder);

  function allow(power: Sentence): TokenCall {
    trail.risks.push(grant(say`Without asking again, ${who} will be able to ${power}, ${until(args)}.`));
    return { title: 'Give a permission', phrase: say`let ${who} ${power}, ${until(args)}`, recipients: [holder ?? ''] };
  }
  const takeBack = (phrase: Sentence): TokenCall => ({ title: 'Take back a permission', phrase });

  if (name === 'approve_all') return allow(say`take every NFT that this account has in the collection`);
  if (name === 'revoke_all') return takeBack(say`stop ${who} from taking this account’s NFTs`);
  if (name === 'approve' && id !== undefined) return allow(say`take the NFT ${text(id)}`);
  if (name === 'revoke' && id !== undefined) return takeBack(say`stop ${who} from taking the NFT ${text(id)}`);
  if (amount === undefined || !name.endsWith('_allowance')) return undefined;
  const limit = amount >= UNLIMITED ? say`all of this account’s ${token(denom)}` : coin({ denom, amount });
  if (name === 'increase_allowance') return allow(say`spend ${amount >= UNLIMITED ? limit : say`${limit} more`}`);
  // An expiry replaces the old one, and so can revive what is left of an allowance that had ended.
  if (args.expires != null) {
    trail.risks.push(grant(say`${who} will be able to spend what is left of its ${token(denom)}, ${until(args)}.`));
  }
  return takeBack(say`take ${limit} off the allowance of ${who}`);
}

function movement(
  { sender, contract, name }: Call,
  given: v.InferOutput<typeof Args>,
  trail: Trail,
): TokenCall | undefined {
  const { amount, token_id: id, msg } = given;
  const [verb, form] = name.split('_');
  const owner = form === 'from' ? given.owner : sender;
  const isNft = form === 'nft' || (name === 'burn' && amount === undefined);
  const moved = isNft || amount === undefined ? [] : [{ denom: contractDenom(contract), amount }];
  const goods = isNft ? id !== undefined && say`the NFT ${text(id)}` : moved[0] && coin(moved[0]);
  if (!goods || owner === undefined) return undefined;
  const what = owner === sender ? goods : say`${goods} of ${address(owner)}`;
  // A bridge may use these names with another chain's addresses.
  const isHere = (party: string): boolean => prefixOf(party) === prefixOf(contract);
  const spent = isHere(owner) && moved.length ? [spends(owner, moved)] : [];
  if (verb === 'burn') return { title: 'Burn', phrase: say`destroy ${what} for ever`, changes: spent };

  const to = verb === 'send' ? given.contract : given.recipient;
  if (to === undefined) return undefined;
  const changes = [...spent, ...(isHere(to) && moved.length ? [receives(to, moved)] : [])];
  const effect = { what: goods, changes, recipients: [to] };
  if (verb === 'transfer') return { title: 'Send', phrase: say`send ${what} to ${address(to)}`, ...effect };
  const inner = jsonInBase64(msg ?? '');
  const handover = { contract: to, what: say`${isNft ? say`it` : say`them`}`, amount, path: [] };
  const asked = followCall(inner, handover, trail) ?? unreadCall(inner, trail);
  const phrase = say`send ${what} to the contract ${address(to)}, and ask that to ${asked}`;
  return { title: 'Send to a contract', phrase, ...effect };
}

export function readTokenCall(call: Call, trail: Trail): TokenCall | undefined {
  const members = MEMBERS.get(call.name)?.split(' ');
  if (!members) return undefined;
  const entries = Object.entries(call.args);
  const standard = entries.filter(([key]) => members.includes(key));
  const given = parsed(Args, Object.fromEntries(standard));
  const read = given && (/^(transfer|send|burn)/.test(call.name) ? movement : permission)(call, given, trail);
  if (read && standard.length < entries.length) trail.certain = false;
  return read;
}

const GRANTING = ['increase_allowance', 'approve', 'approve_all'];

/** A permission that is wrapped in another call, or written in a form that is not read, needs its tick all the same. */
export function hiddenGrants({ objects }: Tree, alreadyRead: JsonObject | undefined): Risk[] {
  return objects.flatMap(([key, args]) => {
    const holder = args.spender ?? args.operator;
    if (args === alreadyRead || typeof holder !== 'string' || !GRANTING.includes(folded(key))) return [];
    return grant(say`It holds ${text(key)}, which can let ${address(holder)} take tokens without asking again.`);
  });
}
