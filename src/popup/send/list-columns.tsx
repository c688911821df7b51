import type { JSX } from 'preact';
import { revealInvisible } from '../../core/text.ts';
import type { ColumnChoice, Role } from '../../core/tx/payments/roles.ts';
import type { Column } from '../../core/tx/payments/rows.ts';
import { Disclosure, Foreign, Notice, Select, shorten } from '../ui/index.ts';

interface ColumnsProps {
  columns: Column[];
  /** What stands in the way of reading the list. */
  question: string | undefined;
  /** The user's word is needed. */
  open: boolean;
  /** The user has tried to go on. */
  tried: boolean;
  /** Of amounts that name none. */
  symbol: string;
  onChange(choice: ColumnChoice): void;
}

const nameOf = ({ heading }: Column, at: number): string =>
  heading ? revealInvisible(shorten(heading, 20)) : `Column ${at + 1}`;

/** Shows how a list's columns were understood, and lets the user say which is which. */
export function ListColumns({ columns, question, open, tried, symbol, onChange }: ColumnsProps): JSX.Element {
  const choose = (at: number, role: Role | ''): void =>
    onChange({
      headings: columns.map(({ heading }) => heading),
      roles: columns.map((column, place) => (place === at ? role || null : column.role)),
    });
  const leftOut = columns.flatMap((column, at) =>
    column.role === 'note' && column.sample ? [nameOf(column, at)] : [],
  );
  const fields = columns.map(
    (column, at) =>
      (column.heading || column.sample) && (
        <Select<Role | ''>
          key={at}
          label={nameOf(column, at)}
          aside={<Foreign text={shorten(column.sample, 12)} />}
          error={tried && question && !column.role ? 'Say what this column holds.' : undefined}
          value={column.role ?? ''}
          options={[
            ...(column.role ? [] : [{ value: '', label: 'Choose…' } as const]),
            { value: 'address', label: 'Addresses' },
            { value: 'amount', label: `Amounts in ${column.unit || symbol}` },
            { value: 'token', label: 'Tokens' },
            { value: 'memo', label: 'Memos' },
            { value: 'note', label: 'Notes, not sent' },
          ]}
          onChange={(role) => choose(at, role)}
        />
      ),
  );
  const title = <Foreign text={leftOut.length ? `Columns (not sent: ${leftOut.join(', ')})` : 'Columns'} />;
  return (
    <>
      {question && <Notice tone="warning">{question}</Notice>}
      <Disclosure title={title} startOpen={open}>
        {fields}
      </Disclosure>
    </>
  );
}
