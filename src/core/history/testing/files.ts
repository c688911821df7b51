import type { Chain } from '../../chains/index.ts';

// Reads the exports back as another program would, with none of the code that writes them.

export type Row = Record<string, string>;

/** RFC 4180, strictly: it throws unless every row has the header's number of cells. */
export function parseCsv(file: string): Row[] {
  const lines: string[][] = [[]];
  const text = file.replace(/^\ufeff/, '');
  let read = 0;
  for (const [all, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    lines.at(-1)?.push(plain ?? (quoted as string).replaceAll('""', '"'));
    if (end !== ',') lines.push([]);
    read += all.length;
  }
  const [header = [], ...rows] = lines.slice(0, -1);
  if (read < text.length || rows.some(({ length }) => length !== header.length)) throw new Error('That is no CSV.');
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at] as string])));
}

export function unitsOf(
  text: string,
  currency: string,
  chain: Pick<Chain, 'assets'>,
): { denom: string; amount: bigint } {
  const listed = chain.assets.find(({ symbol }) => symbol === currency);
  const { denom, decimals } = listed ?? { denom: currency.replace(/^unlisted:/, ''), decimals: 0 };
  const [whole, fraction = ''] = text.split('.');
  return { denom, amount: BigInt(whole + fraction.padEnd(decimals, '0')) };
}

/** By `place denom`, without what comes to zero. */
export function sumTaxRows(rows: Row[], chain: Pick<Chain, 'assets'>): Record<string, bigint> {
  const sums = new Map<string, bigint>();
  for (const row of rows) {
    const ways = [
      ['Sent', row.From, -1n],
      ['Fee', 'balance', -1n],
      ['Received', row.To, 1n],
      ['Moved', row.From, -1n],
      ['Moved', row.To, 1n],
    ] as const;
    for (const [column, place, sign] of ways) {
      const text = row[`${column} Amount`];
      if (!text) continue;
      const { denom, amount } = unitsOf(text, row[`${column} Currency`] as string, chain);
      sums.set(`${place} ${denom}`, (sums.get(`${place} ${denom}`) ?? 0n) + sign * amount);
    }
  }
  return Object.fromEntries([...sums].filter(([, amount]) => amount !== 0n));
}
