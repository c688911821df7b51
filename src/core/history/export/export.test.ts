import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { coin, say, validator } from '../../tx/sentence.ts';
import { CHAIN } from '../../tx/testing/cast.ts';
import { PART_KINDS } from '../model.ts';
import { reconcile } from '../reconcile.ts';
import { entry, evidence, part, provenAt, timeAt } from '../testing/cast.ts';
import { parseCsv, sumTaxRows } from '../testing/files.ts';
import { activityCsv } from './activity-csv.ts';
import { taxCsv } from './tax-csv.ts';

const ATOM = 1_000_000n;
const packet = { channel: 'channel-0', sequence: 1n };
const fee = part('fee', 2000n);

function bookOf(entries, found = evidence(0n), more = {}) {
  const { outside, reconciliation } = reconcile(entries, found);
  const names = { valoper1: 'Polaris', friend: 'Bob' };
  return { chain: CHAIN, address: 'cosmos1me', entries: [...entries, ...outside], reconciliation, names, ...more };
}

const unstaked = part('unstaked', 12_250n * ATOM, { validator: 'valoper1', until: timeAt(10n) });
const HISTORY = [
  entry(1n, [part('ibc-in', 20_000n * ATOM, { party: 'osmo1far' })], {
    own: false,
    title: 'Received from another chain',
  }),
  entry(2n, [part('staked', 13_000n * ATOM, { validator: 'valoper1' }), fee], { title: 'Stake' }),
  entry(3n, [unstaked, part('reward', 1_152_638n, { proven: false }), fee], {
    title: 'Unstake',
    sentences: [say`Unstake ${coin(unstaked.coin)} from ${validator('valoper1')}`],
    messageCount: 1,
  }),
  entry(4n, [part('ibc-out', 11n * ATOM, { party: 'osmo1far', packet }), fee], { memo: '=1+1, "x"', title: 'Send' }),
  entry(5n, [part('refund', 11n * ATOM, { party: 'osmo1far', packet, reason: 'timeout' })], {
    own: false,
    title: 'Refund',
  }),
  entry(6n, [fee], { code: 5, title: 'Send' }),
  entry(
    7n,
    [
      part('swap', ATOM, { from: 'balance', to: 'outside', proven: false }),
      part('swap', 8n, { coin: { denom: 'ATOM', amount: 8n }, proven: false }),
      fee,
    ],
    { title: 'Swap' },
  ),
];
const HELD = evidence(19_255_142_638n, { delegations: [{ validator: 'valoper1', amount: 750n * ATOM }] });
HELD.balances.push({ denom: 'ATOM', amount: 8n });
const lines = (file: string) => file.split('\r\n');

test('the tax file, as a literal sample', () => {
  expect(lines(taxCsv([bookOf(HISTORY, HELD)]))).toEqual([
    '\ufeffDate,Sent Amount,Sent Currency,Received Amount,Received Currency,Fee Amount,Fee Currency,Net Worth Amount,Net Worth Currency,Label,Description,TxHash,Chain,Account,Kind,Proven,Moved Amount,Moved Currency,From,To,Unexplained Amount,Unexplained Currency',
    '2026-01-01 00:01:00,,,20000,ATOM,,,,,,"Received 20000 ATOM from osmo1far on another chain. Relayed in A1",,test-1,cosmos1me,ibc-in,Yes,,,,balance,,',
    '2026-01-01 00:02:00,,,,,,,,,,"Staked 13000 ATOM with Polaris (valoper1)",A2,test-1,cosmos1me,staked,Yes,13000,ATOM,balance,stake,,',
    '2026-01-01 00:02:00,0.002,ATOM,,,,,,,cost,"Fee of 0.002 ATOM. Stake",A2,test-1,cosmos1me,fee,Yes,,,balance,,,',
    '2026-01-01 00:03:00,,,,,,,,,,"Unstaked 12250 ATOM from Polaris (valoper1)",A3,test-1,cosmos1me,unstaked,Yes,12250,ATOM,stake,unstaking,,',
    '2026-01-01 00:03:00,,,1.152638,ATOM,,,,,reward,"Reward of 1.152638 ATOM. Not proven",A3,test-1,cosmos1me,reward,No,,,,balance,,',
    '2026-01-01 00:03:00,0.002,ATOM,,,,,,,cost,"Fee of 0.002 ATOM. Unstake",A3,test-1,cosmos1me,fee,Yes,,,balance,,,',
    '2026-01-01 00:04:00,11,ATOM,,,0.002,ATOM,,,,"Sent 11 ATOM to osmo1far on another chain. It was later refunded. Memo: “=1+1, ""x""”",A4,test-1,cosmos1me,ibc-out,Yes,,,balance,,,',
    '2026-01-01 00:05:00,,,11,ATOM,,,,,,Refund of 11 ATOM: the transfer to osmo1far timed out,A5,test-1,cosmos1me,refund,Yes,,,,balance,,',
    '2026-01-01 00:06:00,0.002,ATOM,,,,,,,cost,"Fee of 0.002 ATOM. Send (failed)",A6,test-1,cosmos1me,fee,Yes,,,balance,,,',
    '2026-01-01 00:07:00,1,ATOM,8,unlisted:ATOM,0.002,ATOM,,,,"Gave 1 ATOM in a swap. Got 8 unlisted:ATOM in a swap. Not proven",A7,test-1,cosmos1me,swap,No,,,balance,balance,,',
    '2026-01-01 00:10:00,,,,,,,,,,"Unstaking of 12250 ATOM from Polaris (valoper1) ended. Not proven",,test-1,cosmos1me,unstaking-ended,No,12250,ATOM,unstaking,balance,,',
    '2026-01-01 16:40:00,,,,,,,,,,"Adds up. The whole history was summed against block 1000 (proven): 8 unlisted:ATOM in the balance",,test-1,cosmos1me,adds-up,Yes,,,,,0,unlisted:ATOM',
    '2026-01-01 16:40:00,,,,,,,,,,"Unexplained: 5 ATOM more in the balance than the entries give. The whole history was summed against block 1000 (proven): 19255.142638 ATOM in the balance, 750 ATOM staked",,test-1,cosmos1me,unexplained,Yes,,,,balance,5,ATOM',
    '',
  ]);
});

test('the activity file, as a literal sample', () => {
  expect(lines(activityCsv(bookOf(HISTORY, HELD)))).toEqual([
    '\ufeff"Time (UTC)","Hash","Block","Result","Proven","Action","Received","Sent","Fee","Received (not proven)","Sent (not proven)","Description","Memo"',
    '"2026-01-01T00:10:00Z","","","Succeeded","No","Unstaking ended","","","","","","Unstaking of 12250 ATOM from Polaris (valoper1) ended",""',
    '"2026-01-01T00:07:00Z","A7","7","Succeeded","Yes","Swap","","","0.002 ATOM","8 unlisted:ATOM","1 ATOM","Gave 1 ATOM in a swap. Got 8 unlisted:ATOM in a swap",""',
    '"2026-01-01T00:06:00Z","A6","6","Failed","Yes","Send","","","0.002 ATOM","","","",""',
    '"2026-01-01T00:05:00Z","A5","5","Succeeded","Yes","Refund","11 ATOM","","","","","Refund of 11 ATOM: the transfer to osmo1far timed out",""',
    '"2026-01-01T00:04:00Z","A4","4","Succeeded","Yes","Send","","11 ATOM","0.002 ATOM","","","It was later refunded","\'=1+1, ""x"""',
    '"2026-01-01T00:03:00Z","A3","3","Succeeded","Yes","Unstake","","","0.002 ATOM","1.152638 ATOM","","Unstake 12250 ATOM from Polaris (valoper1). Reward of 1.152638 ATOM",""',
    '"2026-01-01T00:02:00Z","A2","2","Succeeded","Yes","Stake","","","0.002 ATOM","","","",""',
    '"2026-01-01T00:01:00Z","A1","1","Succeeded","Yes","Received from another chain","20000 ATOM","","","","","Received 20000 ATOM from osmo1far on another chain",""',
    '"2026-01-01T16:40:00Z","","1000","Adds up","Yes","Reconciliation","","","","","","Adds up. The whole history was summed against block 1000 (proven): 8 unlisted:ATOM in the balance",""',
    '"2026-01-01T16:40:00Z","","1000","Unexplained","Yes","Reconciliation","","","","","","Unexplained: 5 ATOM more in the balance than the entries give. The whole history was summed against block 1000 (proven): 19255.142638 ATOM in the balance, 750 ATOM staked",""',
    '',
  ]);
});

describe('the tax file', () => {
  test('holds the entries of a range from every book in order, and each book’s verdict', () => {
    const other = bookOf([entry(3n, [part('received', 1n)], { time: timeAt(3n) + 1n })], evidence(1n), {
      address: 'b',
    });
    const rows = parseCsv(taxCsv([bookOf(HISTORY, HELD), other], { from: timeAt(3n), to: timeAt(5n) }));
    expect(rows.map(({ Account, Kind }) => `${Account === 'b' ? 'b ' : ''}${Kind}`)).toEqual([
      ...['unstaked', 'reward', 'fee', 'b received', 'ibc-out'],
      ...['adds-up', 'unexplained', 'b adds-up'],
    ]);
  });

  test('sums to the same as its entries', () => {
    const denom = fc.constantFrom('uatom', 'ibc/AB', 'ATOM');
    const anyPart = fc
      .tuple(fc.constantFrom(...PART_KINDS), denom, fc.bigInt(1n, 10n ** 30n), fc.boolean())
      .map(([kind, denom, amount, out]) =>
        part(kind, amount, {
          coin: { denom, amount },
          ...(kind === 'swap' && out && { from: 'balance', to: 'outside' }),
        }),
      );
    fc.assert(
      fc.property(fc.array(fc.array(anyPart)), (all) => {
        const book = bookOf(all.map((parts, at) => entry(BigInt(at), parts)));
        const explained = book.reconciliation.tokens.flatMap(({ denom, explained }) =>
          Object.entries(explained).flatMap(([place, amount]) => (amount ? [[`${place} ${denom}`, amount]] : [])),
        );
        expect(sumTaxRows(parseCsv(taxCsv([book])), CHAIN)).toEqual(Object.fromEntries(explained));
      }),
      { numRuns: 30 },
    );
  });
});

describe.each([
  ['tax', (book) => taxCsv([book])],
  ['activity', activityCsv],
])('the %s file', (_, write) => {
  const payment = entry(1n, [part('received', 1n)]);

  test('says when it was not checked, or may not be whole', () => {
    expect(write(bookOf([payment], evidence(1n)))).toContain('Adds up');
    for (const more of [{ reconciliation: undefined }, { incomplete: true }]) {
      const file = write(bookOf([payment], evidence(1n), more));
      expect([file.includes('Not checked'), file.includes('Adds up')]).toEqual([true, false]);
    }
  });

  test('calls nothing proven under a root from too few operators, and says when a time is an estimate', () => {
    const [row] = parseCsv(write(bookOf([{ ...payment, basis: provenAt(1n, 'few'), timeIsEstimate: true }])));
    expect(row).toMatchObject({ Proven: 'No', Description: expect.stringContaining('The time is an estimate') });
  });

  test('lets no memo, name, denom or symbol start a formula or a row', () => {
    const hostile = fc.string({ unit: fc.constantFrom(...'=+-@＝;," \t\r\na') });
    fc.assert(
      fc.property(hostile, (text) => {
        const parts = [part('received', 1n, { party: text }), part('sent', 1n, { coin: { denom: text, amount: 1n } })];
        const chain = { ...CHAIN, id: text, assets: [{ denom: 'uatom', symbol: text, decimals: 6 }] };
        const book = bookOf([entry(1n, parts, { memo: text })], evidence(0n), { chain, names: { [text]: text } });
        const file = write(book);
        const rows = parseCsv(file);
        expect(file.split(/\r\n|[\r\n]/)).toHaveLength(rows.length + 2);
        const cells = rows.flatMap(({ 'Unexplained Amount': _, ...row }) => Object.values(row));
        for (const start of [...cells, ...file.split(';')]) expect(start).not.toMatch(/^[ "]*[=+\-@＝]/);
      }),
    );
  });
});
