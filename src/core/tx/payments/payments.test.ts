import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeAddress, formatAmount } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { decodeTextFile } from '../../text.ts';
import { MAX_PAYMENTS, MAX_PAYMENTS_BYTES, readPayments } from './payments.ts';
import type { Role } from './roles.ts';
import { splitRows } from './table.ts';

const address = (seed: number, prefix = 'cosmos') => encodeAddress(prefix, new Uint8Array(20).fill(seed));
const [A, B] = [address(1), address(2)];
const assets = [
  { denom: 'uatom', symbol: 'ATOM', decimals: 6 },
  { denom: 'ibc/AA', symbol: 'USDC', decimals: 6 },
  { denom: 'ibc/BB', symbol: 'USDC', decimals: 6 },
];
const options = { chain: { prefix: 'cosmos', name: 'Cosmos Hub', assets }, denom: 'uatom', held: ['dust'] };

function read(text: string, roles?: (Role | null)[]) {
  const headings = readPayments(text, options).columns.map(({ heading }) => heading);
  const { payments, bad, question } = readPayments(text, { ...options, columns: roles && { headings, roles } });
  return [
    ...(question ? [question] : []),
    ...payments.map(({ address, coin }) => `${address} ${coin.amount}${coin.denom}`),
    ...bad.map(({ line, code }) => `${line}: ${code}`),
  ];
}

const PAYMENTS = [`${A} 500000uatom`, `${B} 1234500000uatom`];

describe('a list as people save or type it', () => {
  test.each(
    Object.entries({
      plain: `${A},0.5\n${B},1234.5`,
      'a header': `address,amount\n${A},0.5\n${B},1234.5\n`,
      'semicolons and decimal commas': `${A};0,5\n${B};1.234,5\n`,
      'a title, empty rows and a header': `Payroll, 2026;;\n;;\nRecipient;Amount;\n${A};0,5;\n\n${B};1 234,5;\n;;\n`,
      'a title and no header': `Payments for March 2026\n${A},0.5\n${B},1234.5`,
      'a header in another language': `Adresse;Betrag\n${A};0,5\n${B};1234,5`,
      'quoted decimal commas': `"address","amount"\r\n"${A}","0,5"\r\n"${B}","1,234.50"\r\n`,
      'a declared separator': `sep=;\n${A};0,5\n${B};1234,5`,
      'tabs, as a spreadsheet copies': `${A}\t0.5\n${B}\t1,234.5`,
      spaces: `${A} 0,5\n  ${B.toUpperCase()}   1 234,5 `,
      'other columns, in another order': `No,Name,Amount,Wallet address\n1,"Roe, J\nJr",0.5,${A}\n2,Doe,1234.5,${B}`,
      'a token column': `address,amount,token\n${A},0.5,atom\n${B},1234500000,uatom`,
      'units after the amounts': `${A}, 0.5 ATOM\n${B}, 1234500000uatom`,
      'a unit in the header': `address,Amount (uatom)\n${A},500000\n${B},1234500000`,
      'a unit in other words': `address,Value (in uatom)\n${A},500000\n${B},1234500000`,
      'a unit before the heading': `address,uatom amount\n${A},500000\n${B},1234500000`,
      'a unit as the heading': `address,uatom\n${A},500000\n${B},1234500000`,
      'a unit in a header in another language': `Adresse;Betrag (uatom)\n${A};500000\n${B};1234500000`,
      'a column for each unit': `address,ATOM,uatom\n${A},0.5,\n${B},,1234500000`,
      'a token over the addresses': `USDC holders,Amount\n${A},0.5\n${B},1234.5`,
      'a title in the same token': `Payroll in ATOM\n${A},0.5\n${B},1234.5`,
      'a typed header': `address amount\n${A} 0.5\n${B} 1234.5`,
      'names and salaries': `Name,Address,Salary\nJosé,${A},0.5\nZoë,${B},1234.5`,
      'names in German': `Name;Adresse;Betrag\nJosé;${A};0,5\nZoë;${B};1.234,5`,
      'two headings that speak of the recipient': `Recipient name,Wallet address,Amount due\nJosé,${A},0.5\nZoë,${B},1234.5`,
      'empty columns, and an error that no payment rests on': `Name,Address,Amount,Memo,,\n#N/A,${A},0.5,,,\nZoë,${B},1234.5,,,`,
      'a chat program’s fence': `\`\`\`csv\naddress,amount\n${A},0.5\n${B},1234.5\n\`\`\`\n`,
    }),
  )('%s', (_, text) => {
    expect(read(text)).toEqual(PAYMENTS);
  });

  test('in UTF-16, with a byte-order mark and CRLF', () => {
    const bytes = Buffer.from(`\uFEFFaddress\tamount\r\n${A}\t0,5\r\n${B}\t1234,5\r\n`, 'utf16le');
    expect(read(decodeTextFile(bytes, MAX_PAYMENTS_BYTES))).toEqual(PAYMENTS);
  });

  test('in Windows-1252, which damaged UTF-8 is not taken for', () => {
    const text = `Name,Address,Amount\r\nJosé,${A},0.5\r\nZoë,${B},1234.5\r\n`;
    const decode = (bytes: Uint8Array) => decodeTextFile(bytes, MAX_PAYMENTS_BYTES, { orWindows: true });
    expect(decode(Buffer.from(text, 'latin1'))).toContain('José');
    expect(read(decode(Buffer.from(text, 'latin1')))).toEqual(PAYMENTS);
    expect(decode(Buffer.from(text))).toContain('José');
    expect(() => decode(Buffer.from(`${text}é`).subarray(0, -1))).toThrow('cut off');
  });

  test('an unlisted token that the account holds is counted in its own units', () => {
    expect(read(`${A},7,dust`)).toEqual([`${A} 7dust`]);
  });

  test('1,234 takes its meaning from the other rows', () => {
    expect(read(`${A};0,5\n${B};1,234`)).toEqual([`${A} 500000uatom`, `${B} 1234000uatom`]);
    expect(read(`${A};1,000,000\n${B};1,234`)).toEqual([`${A} 1000000000000uatom`, '2: amount-ambiguous']);
  });

  test('any amounts survive any separator and decimal mark, or are refused as ambiguous', () => {
    const amounts = fc.array(fc.bigInt(1n, 10n ** 30n), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(
        amounts,
        fc.constantFrom(',', ';', '\t', '|'),
        fc.constantFrom('.', ','),
        fc.boolean(),
        (list, separator, mark, header) => {
          const rows = list.map((amount, index) => [address(index), formatAmount(amount, 6).replace('.', mark)]);
          const text = [...(header ? [['address', 'amount']] : []), ...rows]
            .map((cells) => cells.map((cell) => `"${cell}"`).join(separator))
            .join('\n');
          const { payments, bad } = readPayments(text, options);
          expect(payments.length + bad.length).toBe(list.length);
          for (const { line, coin } of payments) expect(coin.amount).toBe(list[line - (header ? 2 : 1)]);
          for (const { code } of bad) expect(code).toBe('amount-ambiguous');
        },
      ),
    );
  });
});

describe('a bad row is named by its line, and the good ones are kept', () => {
  test.each([
    [`${B.slice(0, -1)}q,1`, 'address-checksum'],
    [`${address(2, 'osmo')},1`, 'address-other-chain'],
    ['Total,12', 'address-invalid'],
    [`${B},`, 'amount-empty'],
    [`${B},0`, 'amount-zero'],
    [`${B},-1`, 'amount-not-a-number'],
    [`${B},1.5E+06`, 'amount-not-a-number'],
    [`${B},#DIV/0!`, 'row-sheet-error'],
    [`${B},$5`, 'amount-not-a-number'],
    [`${B},0.0000001`, 'amount-too-many-decimals'],
    [`${B},"1,234"`, 'amount-ambiguous'],
    [`${B},1,5`, 'row-two-amounts'],
    [`${B},1,ATOMM`, 'row-token'],
    [`${B},1,USDC`, 'row-token-ambiguous'],
    [`${B},1 ATOM,dust`, 'row-two-tokens'],
    [`${B},1,ATOM,rent`, 'row-extra-cell'],
  ])('%s', (row, code) => {
    expect(read(`${A},0.5\n\n${row}`)).toEqual([PAYMENTS[0], `3: ${code}`]);
  });

  test.each([
    ['a first row with no address is no title', `alice,5\n${A},0.5`, '1: address-invalid'],
    ['an unquoted decimal comma under a header', `address,amount\n${A},0.5\n${B},1,5`, '3: row-split-amount'],
    ['a memo of its own', `address,amount,memo\n${A},0.5,\n${B},1,104`, '3: row-memo'],
    [
      'a token that the header contradicts',
      `address,Amount (ATOM),token\n${A},0.5,ATOM\n${B},1,dust`,
      '3: row-two-tokens',
    ],
    ['a first row that a formula failed in', `#N/A,5 ATOM\n${A},0.5`, '1: row-sheet-error'],
    ['a first row with a unit and no address', `alice,5 ATOM\n${A},0.5`, '1: address-invalid'],
    ['a failed formula under a header', `address,amount\n${A},0.5\n${B},#DIV/0!`, '3: row-sheet-error'],
    ['base units under a heading in tokens', `address,Amount (ATOM)\n${A},0.5\n${B},5 uatom`, '3: row-two-tokens'],
    ['the same, from a column', `address,Amount (ATOM),denom\n${A},0.5,\n${B},5,uatom`, '3: row-two-tokens'],
    ['a title in dollars', `Payroll (USD)\naddress,amount\n${A},0.5`, '1: row-token'],
    ['a typed header in base units', `address uatom\n${A} 0.5`, '1: row-token'],
    ['a typed header with a third column', `address amount reference\n${A} 0.5`, '1: row-extra-cell'],
    ['a point among decimal commas', `${A};0,5\n${B};1.234`, '2: amount-ambiguous'],
    ['a file cut off inside quotes', `"${A}","0.5"\n"${B}","12`, '2: amount-not-a-number'],
  ])('%s', (_, text, problem) => {
    expect(read(text)).toEqual([PAYMENTS[0], problem]);
  });
});

describe('where a guess could move money, nothing is paid until the user says', () => {
  test.each([
    ['USD amount', 'USD'],
    ['Value (USD)', 'USD'],
    ['amount_eur', 'eur'],
    ['Amount in $', '$'],
    ['USDT amount', 'USDT'],
    ['OSMO amount', 'OSMO'],
    ['Amount (uosmo)', 'uosmo'],
  ])('amounts under “%s” are refused, whatever is chosen', (heading, unit) => {
    const text = `address,${heading}\n${A},5`;
    const refusal = [expect.stringContaining(`are in “${unit}”, which is not a token on Cosmos Hub`)];
    expect(read(text)).toEqual(refusal);
    expect(read(text, ['address', 'amount'])).toEqual(refusal);
  });

  test.each(['Reference', 'Note', 'ID', 'Verwendungszweck', 'Name', 'No', ''])(
    'a column of memos under “%s”',
    (heading) => {
      const text = `address,amount,${heading}\n${A},0.5,104729355`;
      expect(read(text)).toEqual([expect.stringContaining(`Say what is in ${heading ? `“${heading}”` : 'column 3'}`)]);
      expect(read(text, ['address', 'amount', 'memo'])).toEqual(['2: row-memo']);
      expect(read(text, ['address', 'amount', 'note'])).toEqual([PAYMENTS[0]]);
    },
  );

  test.each<[string, string, Role[]]>([
    ['two amounts', `address,amount,amount due\n${A},9,0.5`, ['address', 'note', 'amount']],
    ['dollars beside tokens', `address,USD amount,amount\n${A},9,0.5`, ['address', 'note', 'amount']],
    ['two addresses', `from,to,amount\n${B},${A},0.5`, ['note', 'address', 'amount']],
    ['an unknown word over the amounts', `address,Hours\n${A},0.5`, ['address', 'amount']],
    ['a heading that is a stranger’s denom', `Adresse;dust\n${A};0,5`, ['address', 'amount']],
  ])('%s', (_, text, roles) => {
    expect(read(text)).toEqual([expect.stringContaining('Say what is in')]);
    expect(read(text, roles)).toEqual([PAYMENTS[0]]);
  });

  test('a list with no header has its columns named too', () => {
    expect(read(`José,${A},0.5`)).toEqual(['1: row-token']);
    expect(read(`José,${A},0.5`, ['note', 'address', 'amount'])).toEqual([PAYMENTS[0]]);
    expect(read(`José,${A},0.5`, ['amount', 'address', 'amount'])).toEqual([expect.stringContaining('cannot each be')]);
  });

  test('a choice holds only under the headings that it was made for', () => {
    const columns = { headings: ['address', 'amount', 'Note'], roles: ['address', 'amount', 'note'] as Role[] };
    expect(readPayments(`address,amount,Reference\n${A},1,104`, { ...options, columns }).question).toContain(
      'Reference',
    );
  });
});

describe('a list that cannot be read at all', () => {
  const rows = (count: number) => `${A},1\n`.repeat(count);

  test.each([
    ['too-many-payments', rows(MAX_PAYMENTS + 1)],
    ['file-too-large', ' '.repeat(MAX_PAYMENTS_BYTES + 1)],
    ['file-not-csv', 'PK\u0003\u0004'],
    ['file-columns', `address,amount${',x'.repeat(40)}\n${A},1`],
  ])('%s', (code, text) => {
    expect(() => read(text)).toThrow(expect.objectContaining({ code }));
  });

  test('a header alone is no bad row', () => {
    expect(read('name,address,amount\n')).toEqual([]);
  });

  test('the longest list is read', () => {
    expect(readPayments(rows(MAX_PAYMENTS), options).payments).toHaveLength(MAX_PAYMENTS);
  });

  test('any text gives payments, named rows or a fault', () => {
    const piece = fc.oneof(
      fc.constantFrom(A, ',', ';', '"', '\n', '\t', ' ', '1', '.', 'amount', 'address', 'sep='),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        try {
          for (const { coin } of readPayments(pieces.join(''), options).payments)
            expect(coin.amount).toBeGreaterThan(0n);
        } catch (error) {
          expect(error).toBeInstanceOf(Fault);
        }
      }),
      { numRuns: 500 },
    );
  });
});

test('quoted cells come back as they were written', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', ' ') }).map((text) => `x${text}x`);
  fc.assert(
    fc.property(fc.array(fc.array(cell, { minLength: 1 })), (table) => {
      const text = table.map((cells) => cells.map((each) => `"${each.replaceAll('"', '""')}"`).join(',')).join('\n');
      expect(splitRows(text, ',').map(({ cells }) => cells)).toEqual(table);
    }),
  );
});
