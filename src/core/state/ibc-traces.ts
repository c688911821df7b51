import { fromHex } from '../bytes.ts';
import { voucherDenom } from '../chains/voucher.ts';
import type { Entry } from '../proofs/index.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout, ModuleStore } from './chain-state.ts';
import { TRANSFER_PORT } from './ibc.ts';
import { decodeStored, decodeText, keyOf, notProvable } from './stored.ts';

/** Up to version 5 of the module. */
const DenomTrace = p.message('ibc.applications.transfer.v1.DenomTrace', {
  path: p.field(1, p.string),
  baseDenom: p.field(2, p.string),
});

const Hop = p.message('ibc.applications.transfer.v1.Hop', {
  port: p.field(1, p.string),
  channel: p.field(2, p.string),
});
const Denom = p.message('ibc.applications.transfer.v1.Denom', { base: p.field(1, p.string), hops: p.repeated(3, Hop) });

/** A token's denom where it was issued, and the channels that it came in by, the latest first. */
export type Trace = p.Infer<typeof Denom>;

const TRANSFER: ModuleLayout = {
  name: 'transfer',
  store: 'transfer',
  versions: [1, 6],
  /** The module keeps the name of its port. */
  async confirm(snapshot) {
    const port = await snapshot.get('transfer', keyOf(0x01));
    return port !== undefined && decodeText(port) === TRANSFER_PORT;
  },
};

export const isVoucher = (denom: string): boolean => /^ibc\/[0-9A-F]{64}$/.test(denom);

export const pathOf = ({ hops, base }: Trace): string =>
  [...hops.flatMap(({ port, channel }) => [port, channel]), base].join('/');

/** A voucher's denom is the hash of its trace, so neither can be changed without the other. */
export const denomOf = (trace: Trace): string => (trace.hops.length === 0 ? trace.base : voucherDenom(pathOf(trace)));

/** A base denom may hold slashes too. As in ibc-go, a hop is a pair that ends in a channel's or a client's id. */
export function parseTrace(path: string): Trace {
  const parts = path.split('/');
  const hops: Trace['hops'] = [];
  while (parts.length > 2 && /^\w[\w-]*-\d{1,20}$/.test(parts[1] ?? '')) {
    const [port = '', channel = ''] = parts.splice(0, 2);
    hops.push({ port, channel });
  }
  return { base: parts.join('/'), hops };
}

const [OLDER, CURRENT] = [0x02, 0x03];

export function traceIn({ key, value }: Entry): Trace {
  if (key[0] === CURRENT) return decodeStored(Denom, value);
  const { path, baseDenom } = decodeStored(DenomTrace, value);
  return parseTrace(path ? `${path}/${baseDenom}` : baseDenom);
}

/** Where the chain keeps every trace. */
export async function tracesOf(state: ChainState): Promise<{ store: ModuleStore; prefix: Uint8Array }> {
  const store = state.module(TRANSFER);
  return { store, prefix: keyOf((await store.version()) < 6 ? OLDER : CURRENT) };
}

/** Undefined for a denom that is no voucher, or one of which the chain has no record. */
export async function readTrace(state: ChainState, denom: string): Promise<Trace | undefined> {
  if (!isVoucher(denom)) return undefined;
  const transfer = state.module(TRANSFER);
  const hash = fromHex(denom.slice('ibc/'.length));
  // Both forms are asked for at once, which costs less than waiting to learn the version.
  const keys = [CURRENT, OLDER].map((table) => keyOf(table, hash));
  const values = await Promise.all(keys.map((key) => transfer.get(key)));
  const [trace] = keys.flatMap((key, at) => (values[at] ? [traceIn({ key, value: values[at] })] : []));
  if (trace && denomOf(trace) !== denom) throw notProvable(TRANSFER.name);
  return trace;
}
