import * as v from 'valibot';
import { fromBase64, toUtf8 } from '../../bytes.ts';
import { contractDenom } from '../../chains/index.ts';
import type { ChainClient } from '../../client.ts';
import { negated, sumCoins } from '../../coins.ts';
import { attempt, Fault } from '../../fault.ts';
import type * as p from '../../proto/index.ts';
import { readAccount } from '../../state/index.ts';
import { tryOut } from '../factory.ts';
import { unsignedTx } from '../request.ts';
import { runSimulation, SimulationFailure } from '../simulate.ts';

const MAX_EVENTS = 5000;
const MAX_PREVIEWED_COINS = 20;

/** One node's word on what the messages would do to the account's balances, apart from the fee. */
export type Preview = { change: p.Coin[]; complete: boolean } | { failure: string };

const Attribute = v.object({ key: v.string(), value: v.nullish(v.string(), '') });
const Event = v.object({ type: v.string(), attributes: v.nullish(v.array(Attribute), []) });
const Simulation = v.object({ result: v.object({ events: v.pipe(v.array(Event), v.maxLength(MAX_EVENTS)) }) });

const COIN_TEXT = /^(\d{1,78})([a-zA-Z][a-zA-Z0-9/:._-]{2,127})$/;

const coinsIn = (text: string): p.Coin[] =>
  text.split(',').flatMap((each) => {
    const [, amount, denom] = COIN_TEXT.exec(each) ?? [];
    return amount && denom ? { denom, amount: BigInt(amount) } : [];
  });

function attributesOf({ attributes }: v.InferOutput<typeof Event>): Map<string, string> {
  // Up to SDK 0.46 they are in base64, in which this is "amount".
  const isPacked = attributes.some(({ key }) => key === 'YW1vdW50');
  const plain = (text: string): string => (isPacked ? (attempt(() => toUtf8(fromBase64(text))) ?? '') : text);
  return new Map(attributes.map(({ key, value }) => [plain(key), plain(value)]));
}

const CW20_ACTION = /^(mint|(transfer|send|burn)(_from)?)$/;

/** A `transfer` event repeats what these two say. A contract can speak only for its own token. */
function movesIn(type: string, said: Map<string, string>, address: string): p.Coin[] {
  const names = (key: string): boolean => said.get(key)?.toLowerCase() === address;
  const amount = said.get('amount') ?? '';
  if (type === 'coin_spent') return names('spender') ? negated(coinsIn(amount)) : [];
  if (type === 'coin_received') return names('receiver') ? coinsIn(amount) : [];
  if (type !== 'wasm' || !/^\d+$/.test(amount) || !CW20_ACTION.test(said.get('action') ?? '')) return [];
  const moved = coinsIn(amount + contractDenom(said.get('_contract_address') ?? ''));
  return [...(names('from') ? negated(moved) : []), ...(names('to') ? moved : [])];
}

export function previewIn(reply: unknown, address: string): Preview {
  const events = v
    .parse(Simulation, reply)
    .result.events.map((event) => ({ type: event.type, said: attributesOf(event) }));
  // From SDK 0.50, events without this number come from the handling of the fee.
  const ofMessages = events.filter(({ said }) => said.has('msg_index'));
  const moves = (ofMessages.length ? ofMessages : events).flatMap(({ type, said }) => movesIn(type, said, address));
  // Losses come first, so that no number of gifts can push one off the list.
  const change = sumCoins(moves).sort((a, b) => Number(b.amount < 0n) - Number(a.amount < 0n));
  return { change: change.slice(0, MAX_PREVIEWED_COINS), complete: change.length <= MAX_PREVIEWED_COINS };
}

export interface PreviewWanted {
  address: string;
  signers: string[];
  messages: p.Any[];
}

/** The node gets the messages alone: no fee, no memo, and signatures of zeros. */
export async function readPreview(
  client: ChainClient,
  { address, signers, messages }: PreviewWanted,
): Promise<Preview> {
  const read = await client.read((state) => Promise.all(signers.map((each) => readAccount(state, each))), {
    key: address,
  });
  const accounts = read.value.map((account) => {
    if (!account) throw new Fault('no-account', 'A node cannot try a transaction of an account that it does not know.');
    return { publicKey: account.publicKey, sequence: account.sequence, mode: 'amino' as const };
  });
  try {
    return await tryOut(unsignedTx({ messages }, [], 0n), accounts, (bytes) =>
      runSimulation(client.pool, bytes, address, (reply) => previewIn(reply, address)),
    );
  } catch (error) {
    if (error instanceof SimulationFailure) return { failure: error.log };
    throw error;
  }
}
