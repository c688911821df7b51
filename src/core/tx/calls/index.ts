import { assetOf, contractDenom } from '../../chains/index.ts';
import { isJsonObject } from '../../json.ts';
import type { Coin } from '../../proto/index.ts';
import { prefixOf } from '../messages/checks.ts';
import { type ReadChain, type Reading, type Risk, textDetails, type Unknown } from '../messages/entry.ts';
import { address, addressOn, capitalised, coins, type Sentence, say, text } from '../sentence.ts';
import { followCall, followMemo, isKnownContract } from './routes.ts';
import { hiddenGrants, readTokenCall } from './tokens.ts';
import { callIn, exitsOf, isSameAccount, newTrail, unlessAmbiguous, unreadCall } from './trail.ts';
import { jsonIn, treeOf } from './tree.ts';

export { isKnownContract, MAX_HOPS } from './routes.ts';
export { isSameAccount } from './trail.ts';

const CONTRACT_EFFECT: Unknown = {
  reason: 'What a contract does is unknown. It can move any token that it keeps for an account.',
  mayLose: true,
};
const SWAP_EFFECT: Unknown = { reason: 'What the swap returns comes on top of this.', mayLose: false };

const note = (sentence: Sentence): Risk => ({ level: 'note', code: 'contract', sentence });
const UNKNOWN_CONTRACT = note(say`Sextant cannot tell what a contract will do. The name of a call promises nothing.`);
const UNKNOWN_MEMO = note(say`This transfer carries instructions whose outcome Sextant cannot tell.`);

interface ContractCall {
  sender: string;
  contract: string;
  funds: Coin[];
}

/** Only a token that the chain's list names, and Skip's entry points, are taken to do as they are asked. */
export function readCall({ sender, contract: given, funds }: ContractCall, source: string, chain: ReadChain): Reading {
  const reading = unlessAmbiguous(source, () => {
    const json = jsonIn(source);
    if (json === undefined) return { details: [{ label: 'Call', value: text(source) }] };
    const contract = given.toLowerCase();
    const tree = treeOf(json);
    const call = callIn(json);
    const trail = newTrail();
    const ofToken = call && readTokenCall({ sender, contract, ...call }, trail);
    const amount = funds.length === 1 ? funds[0]?.amount : undefined;
    const handover = { contract, what: funds.length ? coins(funds) : say`tokens`, amount, path: [] };
    const phrase = ofToken?.phrase ?? followCall(json, handover, trail) ?? unreadCall(json, trail);

    const isListed = assetOf(contractDenom(contract), { assets: chain.assets ?? [] }).listed;
    const isPlain = ofToken ? isListed && funds.length === 0 : isKnownContract(contract) && trail.stops.length > 0;
    const certain = isPlain && trail.certain;
    const party = funds.length ? say`It sends ${coins(funds)} to that contract` : say`The contract is`;
    const stops = trail.stops.filter((stop) => stop.address !== sender);
    return {
      ...(isPlain && { title: ofToken?.title ?? 'Swap' }),
      sentence: isPlain ? capitalised(phrase) : say`Asks the contract to ${phrase}. ${party} ${address(contract)}`,
      details: isPlain && !ofToken ? [{ label: 'Through', value: address(contract) }, ...trail.details] : trail.details,
      tree: { rows: tree.rows, isRead: trail.certain },
      changes: ofToken?.changes,
      unknowns: certain ? (trail.stops.length ? [SWAP_EFFECT] : []) : [CONTRACT_EFFECT],
      risks: [...trail.risks, ...hiddenGrants(tree, ofToken && call?.args), ...(certain ? [] : [UNKNOWN_CONTRACT])],
      recipients: ofToken?.recipients?.filter((each) => prefixOf(each) === chain.prefix),
      mentions: tree.addresses,
      exits: exitsOf(stops, ofToken?.what ?? handover.what),
      paths: trail.paths,
    };
  });
  return { unknowns: [CONTRACT_EFFECT], ...reading };
}

interface Packet {
  sourceChannel: string;
  receiver: string;
  memo: string;
}

/** `what` is the amount, in words. */
export function readMemo({ sourceChannel, receiver, memo }: Packet, what: Sentence): Reading {
  return unlessAmbiguous(memo, () => {
    const json = jsonIn(memo);
    if (!isJsonObject(json)) return { details: textDetails({ 'For the other chain': memo }) };
    const tree = treeOf(json);
    const trail = newTrail();
    const payee = followMemo(receiver, json, [sourceChannel], trail);
    // To pay the receiver that the message names is no surprise, on whichever chain.
    const isNamed = (each: string): boolean => isSameAccount(each, receiver);
    const endsThere = trail.stops.every(({ role, address: each }) => role !== 'end' || isNamed(each));
    const stops = trail.stops.filter(({ role, address: each }) => !(isNamed(each) && (role === 'end' || endsThere)));
    const renamed = trail.stops.filter(
      (stop) => stop.role === 'end' && stop.address !== receiver && isNamed(stop.address),
    );
    const isPassedOn = 'forward' in json || 'wasm' in json;
    const first = isPassedOn && !(isJsonObject(json.wasm) && json.wasm.contract === receiver);
    return {
      ...(isPassedOn && {
        sentence: say`Send ${what} ${trail.paths.length && first ? say`through another chain ` : []}to ${payee}`,
      }),
      details: [
        ...(first
          ? [{ label: 'First receiver, who is passed over', value: addressOn(receiver, [sourceChannel]) }]
          : []),
        ...trail.details,
      ],
      tree: { rows: tree.rows, isRead: trail.certain },
      risks: [...trail.risks, ...hiddenGrants(tree, undefined), ...(trail.certain ? [] : [UNKNOWN_MEMO])],
      mentions: tree.addresses,
      exits: [
        ...exitsOf(stops, what),
        ...exitsOf(renamed, what).map((exit) => ({ ...exit, likeReceiver: true as const })),
      ],
      // The first chain is the one that is trusted to follow the memo.
      paths: isPassedOn ? [[sourceChannel], ...trail.paths] : [],
    };
  });
}
