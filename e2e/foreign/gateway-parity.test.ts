// The gateway's answers that the local chain cannot judge, compared with those of real programs.
import { expect, onTestFinished, test } from 'vitest';
import { type ProgramOptions, startProgram } from '../../devnet/programs/launch.ts';
import { toBase64, toHex } from '../../src/core/bytes.ts';
import { requestReader } from '../../src/core/gateway/rest/queries.ts';
import { mapKey } from '../../src/core/state/contract.ts';
import { newCw20, storeCode } from '../support/cw20.ts';
import { get, rpc, serve } from '../support/gateway.ts';
import { voucherDenom } from '../support/ibc.ts';
import { named, urlOf } from '../support/parity.ts';

const heightOf = async ({ nodes }: { nodes: [string] }) =>
  BigInt((await rpc(nodes[0], 'abci_info')).result.response.last_block_height);

async function started(name: Parameters<typeof startProgram>[0], options?: ProgramOptions) {
  const chain = await startProgram(name, options);
  onTestFinished(chain.stop);
  const served = await serve(chain);
  onTestFinished(served.stop);

  /** These nodes serve no REST, so the bytes of `abci_query` are compared. Gives the gateway's JSON. */
  async function compare(name: string, values: Record<string, string> = {}) {
    const [query, height] = [named(name), await heightOf(chain)];
    const data = toHex(query.request.encode(requestReader(query)((key) => values[key])));
    const asked = { path: query.path, data, height: `${height}` };
    const [ours, theirs] = await Promise.all([served.url, chain.nodes[0]].map((at) => rpc(at, 'abci_query', asked)));
    expect(ours.error, name).toBeUndefined();
    const { code, value, log } = theirs.result.response;
    expect([code, ours.result.response.value || null], `${name} ${log}`).toEqual([0, value || null]);
    const { body, headers } = await get(served.url, urlOf(query, values), height);
    expect(headers.get('x-sextant-basis')).toBe('proven');
    return body;
  }
  return { chain, served, compare };
}

const MINT = ['mint/Params', 'mint/Inflation', 'mint/AnnualProvisions'].map((name) => `cosmos.${name}`);

test('gaiad: a contract’s raw state, and mint', async () => {
  const { chain, served, compare } = await started('gaia');
  const owner = chain.validator.account.address;
  const { address } = await newCw20(chain, await storeCode(chain, 'cw20'), 'TROVE', { [owner]: 250n });
  const raw = (key: Uint8Array) => ({ address, query_data: toBase64(key).replaceAll('/', '_').replaceAll('+', '-') });

  expect(await compare('wasm/ContractInfo', { address })).toMatchObject({ contract_info: { creator: owner } });
  expect(await compare('wasm/RawContractState', raw(mapKey('balance', owner)))).toEqual({ data: btoa('"250"') });
  expect(await compare('wasm/RawContractState', raw(mapKey('balance', address)))).toEqual({ data: null });
  const page = { address, 'pagination.limit': '2' };
  const { next_key } = (await compare('wasm/AllContractState', page)).pagination;
  expect((await compare('wasm/AllContractState', { ...page, 'pagination.key': next_key })).models).not.toEqual([]);

  const noContract = urlOf(named('wasm/RawContractState'), { ...raw(mapKey('balance', owner)), address: owner });
  expect((await get(served.url, noContract)).body.message).toContain('no such contract');
  for (const query of MINT) await compare(query);
});

test('SDK 0.45: mint, with its parameters in the old store', async () => {
  const { compare } = await started('sdk-0.45');
  for (const query of MINT) await compare(query);
});

test('Celestia: the traces of ibc-go 8, and a mint of its own that is not taken for the SDK’s', async () => {
  const denom_traces = [7, 12, 3].map((channel) => ({
    path: `transfer/channel-${channel}`,
    base_denom: 'gamm/pool/1',
  }));
  const { served, compare } = await started('celestia', {
    editGenesis: ({ app_state }) => Object.assign(app_state.transfer, { denom_traces }),
  });
  const trace = 'transfer/channel-7/gamm/pool/1';
  expect(await compare('ibc/DenomTrace', { hash: voucherDenom(trace) })).toEqual({ denom_trace: denom_traces[0] });
  expect((await compare('ibc/DenomTraces')).denom_traces).toHaveLength(3);
  await compare('ibc/DenomHash', { trace });
  for (const query of MINT) {
    expect((await get(served.url, urlOf(named(query), {}))).body.details).toMatchObject([{ reason: 'not-provable' }]);
  }
});
