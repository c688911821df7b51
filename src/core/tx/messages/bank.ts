import { negated, sumCoins } from '../../coins.ts';
import * as p from '../../proto/index.ts';
import { address, coins, count, say } from '../sentence.ts';
import { checkAccounts, checkCoins, demand } from './checks.ts';
import { entry, receives, spends } from './entry.ts';

export const MsgSend = entry(
  'cosmos.bank.v1beta1.MsgSend',
  {
    fromAddress: p.field(1, p.string),
    toAddress: p.field(2, p.string),
    amount: p.repeated(3, p.Coin, { amino: 'always' }),
  },
  {
    title: 'Send',
    aminoName: 'cosmos-sdk/MsgSend',
    signers: (m) => [m.fromAddress],
    check(m, chain) {
      checkAccounts({ sender: m.fromAddress, recipient: m.toAddress }, chain);
      checkCoins(m.amount);
    },
    sentence: (m) => say`Send ${coins(m.amount)} to ${address(m.toAddress)}`,
    changes: (m) => [spends(m.fromAddress, m.amount), receives(m.toAddress, m.amount)],
    recipients: (m) => [m.toAddress],
  },
);

const share = { address: p.field(1, p.string), coins: p.repeated(2, p.Coin, { amino: 'always' }) };
const totalOf = (shares: { coins: p.Coin[] }[]): p.Coin[] => sumCoins(shares.flatMap((each) => each.coins));

export const MsgMultiSend = entry(
  'cosmos.bank.v1beta1.MsgMultiSend',
  {
    inputs: p.repeated(1, p.message('cosmos.bank.v1beta1.Input', share), { amino: 'always' }),
    outputs: p.repeated(2, p.message('cosmos.bank.v1beta1.Output', share), { amino: 'always' }),
  },
  {
    title: 'Send to many',
    aminoName: 'cosmos-sdk/MsgMultiSend',
    signers: (m) => m.inputs.map((input) => input.address),
    check({ inputs, outputs }, chain) {
      demand(inputs.length === 1, 'A send to many has exactly one sender.');
      demand(outputs.length > 0, 'A send to many needs a recipient.');
      for (const input of inputs) checkAccounts({ sender: input.address }, chain);
      for (const output of outputs) checkAccounts({ recipient: output.address }, chain);
      for (const each of [...inputs, ...outputs]) checkCoins(each.coins);
      const difference = sumCoins([...totalOf(inputs), ...negated(totalOf(outputs))]);
      demand(difference.length === 0, 'The payments do not add up to the amount that is sent.');
    },
    sentence: (m) => say`Send ${coins(totalOf(m.outputs))} in ${count(m.outputs.length, 'payment')}`,
    details: (m) =>
      m.outputs.map((output, at) => ({
        label: `Payment ${at + 1}`,
        value: say`${coins(output.coins)} to ${address(output.address)}`,
      })),
    changes: (m) => [
      ...m.inputs.map((input) => spends(input.address, input.coins)),
      ...m.outputs.map((output) => receives(output.address, output.coins)),
    ],
    recipients: (m) => m.outputs.map((output) => output.address),
  },
);
