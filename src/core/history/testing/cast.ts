import type { TxEvent } from '../../nodes/index.ts';
import type { Basis } from '../../proofs/index.ts';
import { SECOND } from '../../time.ts';
import type { Entry, Evidence, Part } from '../model.ts';

/** Block `height` of a chain that began on 1 January 2026 and makes one a minute. */
export const timeAt = (height: bigint): bigint => (1_767_225_600n + 60n * height) * SECOND;

export const provenAt = (height: bigint, kind: 'pinned' | 'few' = 'pinned'): Basis => ({
  kind: 'proven',
  ...{ height, headerHeight: height + 1n, headerHash: 'AB', time: timeAt(height), signedPower: 3n, totalPower: 4n },
  root: { kind, height: 1n, hash: Uint8Array.of(1), time: 0n, genesis: false, operators: [], adoptedAt: 0n },
  ...{ node: 'http://127.0.0.1:1', witnesses: [] },
});

export const event = (type: string, attributes: Record<string, string>): TxEvent => ({
  type,
  attributes: Object.entries(attributes).map(([key, value]) => ({ key, value })),
});

/** As the bank announces a payment. */
export const paid = (spender: string, receiver: string, amount: string): TxEvent[] => [
  event('coin_spent', { spender, amount }),
  event('coin_received', { receiver, amount }),
];

const WAYS = {
  sent: ['balance', 'outside'],
  'ibc-out': ['balance', 'outside'],
  fee: ['balance', 'outside'],
  staked: ['balance', 'stake'],
  unstaked: ['stake', 'unstaking'],
  moved: ['stake', 'stake'],
  deposit: ['balance', 'deposit'],
  'deposit-returned': ['deposit', 'balance'],
  'unstaking-ended': ['unstaking', 'balance'],
} as const;

/** Of ATOM, and into the balance unless its kind goes another way. */
export function part(kind: Part['kind'], amount: bigint, more: Partial<Part> = {}): Part {
  const [from, to] = WAYS[kind as keyof typeof WAYS] ?? ['outside', 'balance'];
  return { kind, coin: { denom: 'uatom', amount }, from, to, proven: true, ...more };
}

export const entry = (height: bigint, parts: Part[], more: Partial<Entry> = {}): Entry => ({
  ...{ id: `A${height}`, hash: `A${height}`, height, index: 0, time: timeAt(height), basis: provenAt(height), code: 0 },
  ...{ own: true, title: 'Action', sentences: [], messageCount: 0, memo: '', parts, codespace: '', log: '' },
  ...more,
});

type Staking = Partial<NonNullable<Evidence['staking']>>;

export const evidence = (balance: bigint, staking: Staking = {}, more: Partial<Evidence> = {}): Evidence => ({
  basis: provenAt(1000n),
  balances: balance > 0n ? [{ denom: 'uatom', amount: balance }] : [],
  staking: { denom: 'uatom', delegations: [], unbondings: [], uneven: [], ...staking },
  ...{ unchecked: [], deposits: [], slashes: [], refunding: [], blocks: [], searchedTo: 0n },
  ...more,
});
