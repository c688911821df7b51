import { compareBytes, fromUtf8 } from '../../bytes.ts';
import * as p from '../../proto/index.ts';
import { denomOf, parseTrace, pathOf, readTrace, type Trace, traceIn, tracesOf } from '../../state/ibc-traces.ts';
import type { ChainState } from '../../state/index.ts';
import { badRequest, found } from '../errors.ts';
import { asksPage, PAGED, type PageRequest, paged } from './paging.ts';
import { service } from './query.ts';

// ibc-go renamed these queries in version 9. Both sets are answered on any chain, since clients know only one.

const query = service('ibc.applications.transfer.v1', 'ibc/apps/transfer/v1');

const Denom = p.message('ibc.applications.transfer.v1.Denom', {
  base: p.field(1, p.string),
  trace: p.repeated(
    3,
    p.message('ibc.applications.transfer.v1.Hop', { portId: p.field(1, p.string), channelId: p.field(2, p.string) }),
  ),
});
const DenomTrace = p.message('ibc.applications.transfer.v1.DenomTrace', {
  path: p.field(1, p.string),
  baseDenom: p.field(2, p.string),
});

const asDenom = ({ base, hops }: Trace): p.Infer<typeof Denom> => ({
  base,
  trace: hops.map(({ port, channel }) => ({ portId: port, channelId: channel })),
});
const asDenomTrace = ({ base, hops }: Trace): p.Infer<typeof DenomTrace> => ({
  path: hops.map(({ port, channel }) => `${port}/${channel}`).join('/'),
  baseDenom: base,
});

async function traceOf(state: ChainState, hash: string): Promise<Trace> {
  const digits = hash.replace(/^ibc\//, '').toUpperCase();
  if (!/^[0-9A-F]{64}$/.test(digits)) throw badRequest('A denom’s hash is 64 hex digits.');
  return found(await readTrace(state, `ibc/${digits}`), `${hash}: denomination not found`);
}

const byText = (a: string, b: string): number => compareBytes(fromUtf8(a), fromUtf8(b));
const byPath = (a: Trace, b: Trace): number => byText(pathOf(a), pathOf(b));
const byBase = (a: Trace, b: Trace): number => byText(a.base, b.base) || a.hops.length - b.hops.length || byPath(a, b);

/** A node cuts its pages in the order of the hashes, and then sorts each. */
async function pageOfTraces(state: ChainState, request: PageRequest, order: typeof byPath) {
  const { traces, pagination } = await paged('traces', { ...(await tracesOf(state)), item: traceIn }, request);
  return { traces: traces.sort(order), pagination };
}

const hash = { hash: p.field(1, p.string) };

export const DENOM_QUERIES = [
  query('Denom', 'denoms/{hash=**}', hash, { denom: p.optional(1, Denom) }, async (state, request) => ({
    denom: asDenom(await traceOf(state, request.hash)),
  })),
  query('Denoms', 'denoms', asksPage(1), { denoms: p.repeated(1, Denom), ...PAGED }, async (state, request) => {
    const { traces, pagination } = await pageOfTraces(state, request.pagination, byBase);
    return { denoms: traces.map(asDenom), pagination };
  }),
  query(
    'DenomTrace',
    'denom_traces/{hash=**}',
    hash,
    { denomTrace: p.optional(1, DenomTrace) },
    async (state, request) => ({
      denomTrace: asDenomTrace(await traceOf(state, request.hash)),
    }),
  ),
  query(
    'DenomTraces',
    'denom_traces',
    asksPage(1),
    { denomTraces: p.repeated(1, DenomTrace), ...PAGED },
    async (state, request) => {
      const { traces, pagination } = await pageOfTraces(state, request.pagination, byPath);
      return { denomTraces: traces.map(asDenomTrace), pagination };
    },
  ),
  query('DenomHash', 'denom_hashes/{trace=**}', { trace: p.field(1, p.string) }, hash, async (state, { trace }) => {
    const known = await readTrace(state, denomOf(parseTrace(trace)));
    return { hash: denomOf(found(known, `${trace.slice(0, 200)}: denomination not found`)).slice('ibc/'.length) };
  }),
];
