import { describe, expect, test } from 'vitest';
import * as p from '../../proto/index.ts';
import { aminoDocOf } from '../amino.ts';
import * as m from '../messages/index.ts';
import { assertSignable, reviewTransaction, type Subject } from './index.ts';
import { addressOf, CHAIN, type Direct, direct, FACTS, FRIEND, ME, payment, tok } from './testing/samples.ts';

const WHOLE = [tok(999_999n)];
const exec = (inner: p.Any) => p.pack(m.MsgExec, { grantee: ME, msgs: [inner] });
const share = (address: string) => ({ address, coins: [tok(1n)] });

/** Each has the bytes of the user's own account. */
const FORMS = {
  '0x': `0x${'01'.repeat(20)}`,
  'bare hex': '01'.repeat(20),
  'another chain’s': addressOf(1, 'osmo'),
  'a validator’s': addressOf(1, 'cosmosvaloper'),
  'mixed-case': `C${ME.slice(1)}`,
  spaced: `${ME} `,
  mistyped: `${ME.slice(0, -1)}q`,
};

const PLACES: Record<string, (address: string) => Direct> = {
  'the fee granter': (granter) => direct([payment(1n)], { fee: { granter } }),
  'the fee payer': (payer) => direct([payment(1n)], { fee: { payer } }),
  'a sender': (address) => direct([payment(1n, FRIEND, address)]),
  'a recipient': (address) => direct([payment(1n, address)]),
  'a wrapped sender': (address) => direct([exec(exec(payment(1n, FRIEND, address)))]),
  'a voter': (voter) => direct([p.pack(m.MsgVote, { proposalId: 1n, voter, option: 1 })]),
  'a grantee': (grantee) => direct([p.pack(m.MsgGrantAllowance, { granter: ME, grantee })]),
  'a sender behind another fault': (address) =>
    direct([p.pack(m.MsgMultiSend, { inputs: [share(FRIEND), share(address)], outputs: [] })]),
};

describe.each([
  ['direct', (tx: Direct): Subject => tx],
  ['amino', (tx: Direct): Subject => ({ doc: aminoDocOf(tx, { ...tx, sequence: 5n }) })],
])('in %s mode', (_, inMode) => {
  const review = (tx: Direct) => reviewTransaction(inMode(tx), { chain: CHAIN, address: ME, facts: FACTS });
  const codes = (tx: Direct) => review(tx).findings.map(({ code }) => code);

  test.each(Object.entries(PLACES))('%s must be an address of this chain', (_place, txWith) => {
    for (const [form, address] of Object.entries(FORMS)) {
      const refused = review(txWith(address));
      expect(refused, form).toMatchObject({ findings: [{ level: 'refuse', code: 'bad-address' }], read: undefined });
      expect(() => assertSignable(refused)).toThrow(expect.objectContaining({ code: 'bad-address' }));
    }
    for (const address of [ME, ME.toUpperCase()]) expect(() => assertSignable(review(txWith(address)))).not.toThrow();
  });

  test.each(['granter', 'payer'])('a fee whose %s is the account in capitals is its own', (role) => {
    const tx = direct([payment(1n)], { fee: { amount: WHOLE, [role]: ME.toUpperCase() } });
    expect(codes(tx)).toEqual(['high-fee']);
    expect(review(tx).read?.balances).toMatchObject([{ change: -1_000_000n }]);
  });

  test('a validator signs by its own address, which must be of this chain too', () => {
    const claim = (validatorAddress: string) =>
      direct([p.pack(m.MsgWithdrawValidatorCommission, { validatorAddress })]);
    expect(codes(claim(addressOf(1, 'cosmosvaloper')))).toEqual([]);
    for (const other of [addressOf(1, 'osmovaloper'), FORMS['0x']])
      expect(codes(claim(other))).toEqual(['bad-address']);
  });

  test('a recipient on another chain may have any form', () => {
    const route = { sourcePort: 'transfer', sourceChannel: 'channel-3', timeoutTimestamp: 10n ** 18n };
    const transfer = p.pack(m.MsgTransfer, { ...route, token: tok(1n), sender: ME, receiver: FORMS['0x'] });
    expect(codes(direct([transfer]))).toEqual(['channel']);
  });
});
