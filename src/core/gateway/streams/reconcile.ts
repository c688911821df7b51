import type { BalanceChange } from '../../state/bank-changes.ts';
import type { Payment } from './payments.ts';

/** One credit or debit of one address in one denom. */
export interface Transfer {
  /** The same on every replica and at every reading. */
  id: string;
  height: bigint;
  /** A `remainder` is the part of a block's proven change that none of the other kinds accounts for. */
  kind: Payment['kind'] | 'remainder';
  direction: 'credit' | 'debit';
  address: string;
  denom: string;
  /** Above zero. */
  amount: bigint;
  /** These four are null for a remainder. */
  hash: string | null;
  sender: string | null;
  recipient: string | null;
  memo: string | null;
}

/** A block's payments, and after them the remainders that make every sum equal the proven change of its balance. */
export function reconcile(height: bigint, payments: readonly Payment[], changes: readonly BalanceChange[]): Transfer[] {
  const left = new Map<string, { address: string; denom: string; amount: bigint }>();
  const count = (address: string, denom: string, amount: bigint): void => {
    const name = `${address}/${denom}`;
    left.set(name, { address, denom, amount: (left.get(name)?.amount ?? 0n) + amount });
  };
  for (const { address, denom, before, after } of changes) count(address, denom, after - before);
  for (const { address, denom, direction, amount } of payments) {
    count(address, denom, direction === 'credit' ? -amount : amount);
  }
  const remainders = [...left]
    .filter(([, { amount }]) => amount !== 0n)
    .map(
      ([name, { address, denom, amount }]): Transfer => ({
        id: `${height}/remainder/${name}`,
        height,
        kind: 'remainder',
        direction: amount > 0n ? 'credit' : 'debit',
        address,
        denom,
        amount: amount > 0n ? amount : -amount,
        hash: null,
        sender: null,
        recipient: null,
        memo: null,
      }),
    );
  return [
    ...payments.map(({ place, packet, ...rest }) => ({ id: `${height}/${place}`, height, ...rest })),
    ...remainders,
  ];
}
