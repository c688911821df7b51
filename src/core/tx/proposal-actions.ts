import type { Chain } from '../chains/index.ts';
import { Fault } from '../fault.ts';
import { TextProposal } from '../proto/cosmos/gov.ts';
import * as p from '../proto/index.ts';
import { ExecLegacyContent } from '../state/gov-types.ts';
import { fieldsOf } from './fields.ts';
import { type ReadMessage, readMessages, unreadableMessage } from './read-message.ts';
import { address, coins, list, type Sentence, say, text } from './sentence.ts';

// Only governance can sign these, so the wallet never builds one. Each declares just the fields that its sentence needs.

type Fields = Parameters<typeof p.message>[1];
type Teller = [typeUrl: string, tell: (value: Uint8Array) => Sentence];

function teller<F extends Fields>(
  name: string,
  fields: F,
  tell: (value: p.Infer<ReturnType<typeof p.message<F>>>) => Sentence,
): Teller {
  const type = p.message(name, fields);
  return [type.typeUrl, (value) => tell(type.decode(value, { unknown: 'skip' }))];
}

const Plan = p.message('cosmos.upgrade.v1beta1.Plan', { name: p.field(1, p.string), height: p.field(3, p.int64) });
const ParamChange = p.message('cosmos.params.v1beta1.ParamChange', {
  subspace: p.field(1, p.string),
  key: p.field(2, p.string),
  value: p.field(3, p.string),
});

const payout = (name: string, first: number): Teller =>
  teller(
    name,
    { recipient: p.field(first, p.string), amount: p.repeated(first + 1, p.Coin) },
    (m) => say`Pay ${coins(m.amount)} from the community pool to ${address(m.recipient)}`,
  );

const upgrade = (name: string, number: number): Teller =>
  teller(
    name,
    { plan: p.field(number, Plan) },
    ({ plan }) => say`Upgrade the chain to ${text(plan.name)} at block ${plan.height}`,
  );

const recovery = (name: string, first: number): Teller =>
  teller(
    name,
    { subject: p.field(first, p.string), substitute: p.field(first + 1, p.string) },
    (m) => say`Restore the link ${text(m.subject)} to another chain, from ${text(m.substitute)}`,
  );

const TELLERS = new Map([
  teller(TextProposal.name, {}, () => say`State an opinion, which changes nothing by itself`),
  payout('cosmos.distribution.v1beta1.MsgCommunityPoolSpend', 2),
  payout('cosmos.distribution.v1beta1.CommunityPoolSpendProposal', 3),
  upgrade('cosmos.upgrade.v1beta1.MsgSoftwareUpgrade', 2),
  upgrade('cosmos.upgrade.v1beta1.SoftwareUpgradeProposal', 3),
  teller('cosmos.upgrade.v1beta1.MsgCancelUpgrade', {}, () => say`Cancel the planned upgrade`),
  teller('cosmos.upgrade.v1beta1.CancelSoftwareUpgradeProposal', {}, () => say`Cancel the planned upgrade`),
  recovery('ibc.core.client.v1.MsgRecoverClient', 1),
  recovery('ibc.core.client.v1.ClientUpdateProposal', 3),
  teller(
    'cosmos.params.v1beta1.ParameterChangeProposal',
    { changes: p.repeated(3, ParamChange) },
    ({ changes }) =>
      say`Set ${list(changes.map(({ subspace, key, value }) => say`${text(`${subspace}/${key}`)} to ${text(value)}`))}`,
  ),
]);

function readAction(packed: p.Any, chain: Pick<Chain, 'prefix'>): ReadMessage[] {
  const { typeUrl: type, value } = p.unpack(ExecLegacyContent, packed, { unknown: 'skip' })?.content ?? packed;
  const sentence = TELLERS.get(type)?.(value);
  if (sentence) return [{ ...unreadableMessage({ type, fields: null }), readable: true, sentence }];
  const module = /(\w+)\.v\w+\.MsgUpdateParams$/.exec(type)?.[1];
  if (!module) return readMessages([{ typeUrl: type, value }], { chain });
  const unread = unreadableMessage({ type, fields: fieldsOf({ typeUrl: type, value }) });
  return [{ ...unread, sentence: say`Replace the settings of the ${text(module)} module with these` }];
}

/** What a proposal does if it passes. Anyone can write one, so a message that cannot be read hides no other. */
export function readProposalActions(messages: p.Any[], chain: Pick<Chain, 'prefix'>): ReadMessage[] {
  return messages.flatMap((packed) => {
    try {
      return readAction(packed, chain);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return unreadableMessage({ type: packed.typeUrl, fields: error.message });
    }
  });
}
