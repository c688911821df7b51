import { Fault } from '../../fault.ts';

export interface Row {
  /** The line that the row starts on, counted from 1. */
  line: number;
  cells: string[];
}

/** The comma comes last, because the others leave it free to be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
/** Excel's way to name the separator, on a line of its own. */
const DECLARED = /^"?sep=(.)"?[ \t]*$/im;
/** What a chat program puts around a pasted table. */
const FENCES = /^```\w*$/gm;

/** Splits as RFC 4180 does, but trims each cell and leaves out empty rows. */
export function splitRows(text: string, separator: string): Row[] {
  const mark = `\\u{${separator.codePointAt(0)?.toString(16)}}`;
  // Where spaces separate, each cell of a long run of them would scan the rest of the run.
  const indent = separator === ' ' ? '' : ' *';
  const cell = new RegExp(`(?:${indent}"([^"]*(?:""[^"]*)*)" *|([^${mark}\\n]*))(${mark}|\\n|$)`, 'uy');
  const rows: Row[] = [];
  let row: Row = { line: 1, cells: [] };
  for (let line = 1, end = '\n'; end !== ''; ) {
    const [whole, quoted, plain = '', ending] = cell.exec(text) as RegExpExecArray;
    row.cells.push((quoted?.replaceAll('""', '"') ?? plain).trim());
    line += whole.split('\n').length - 1;
    end = ending as string;
    if (end === separator) continue;
    if (row.cells.some(Boolean)) rows.push(row);
    row = { line, cells: [] };
  }
  return rows;
}

/** Finds the separator as the one that sets a key cell, such as an address, apart from the rest of its row. */
export function readTable(text: string, isKey: (cell: string) => boolean): { separator: string; rows: Row[] } {
  if (text.startsWith('PK\u0003\u0004') || text.includes('\0')) {
    throw new Fault('file-not-csv', 'This is not a text file. In your spreadsheet, save it as CSV.');
  }
  const declared = DECLARED.exec(text)?.[1];
  const body = text.replace(DECLARED, '').replace(FENCES, '');
  for (const separator of declared ? [declared] : SEPARATORS) {
    const rows = splitRows(body, separator);
    if (rows.some(({ cells }) => cells.length > 1 && cells.some(isKey))) return { separator, rows };
  }
  return { separator: '\t', rows: splitRows(body, '\t') };
}
