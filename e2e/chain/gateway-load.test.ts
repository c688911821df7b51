import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { startLiar } from '../../devnet/liar/index.ts';
import { CALLS_IN_FLIGHT, MAX_LONG_JOBS } from '../../src/core/gateway/limits.ts';
import { privateDevnet } from '../support/devnet.ts';
import { get, serve } from '../support/gateway.ts';

const CALLERS = 500;
const DENOMS = 1000;

test('under 500 callers of a costly query, a plain read is answered, most are busy, and calls end with the callers', async ({
  onTestFinished,
}) => {
  let owner = '';
  const chain = await privateDevnet({
    validators: 1,
    editGenesis({ app_state: { bank } }) {
      const many = Array.from({ length: DENOMS }, (_, at) => ({ denom: `zz${1000 + at}`, amount: '1' }));
      owner = bank.balances[0].address;
      bank.balances[0].coins.push(...many);
      bank.supply = [];
    },
  });
  onTestFinished(() => chain.stop());
  const counter = await startLiar(chain);
  const { url, gateway, stop } = await serve(chain, { nodes: [counter.url] });
  onTestFinished(() => stop().then(counter.stop));
  const proofs = () => counter.requests.flat().filter(({ method }) => method === 'abci_query').length;

  // Each has a limit of its own, so that none is shared.
  const costly = (at: number) => `/cosmos/bank/v1beta1/balances/${owner}?pagination.limit=${DENOMS + 100 + at}`;
  expect((await get(url, costly(0))).body.balances.length).toBeGreaterThan(DENOMS);
  // The few that are let in then need dozens of slow round trips, and so outlast the test.
  counter.latencyMs = 1000;

  const outcomes: string[] = [];
  const callers = Array.from({ length: CALLERS }, (_, at) =>
    request(url + costly(at), { agent: false }, async (reply) => {
      const body = await json(reply).catch(() => undefined);
      outcomes.push(`${reply.statusCode} ${body?.details?.[0].reason}`);
    }).on('error', () => undefined),
  );
  // Node accepts one connection in each turn of its loop, so all are let in before the work makes those turns long.
  await Promise.all(callers.map(async (caller) => once((await once(caller, 'socket'))[0], 'connect')));
  await once(request(`${url}/metrics`, { agent: false }, (reply) => reply.resume()).end(), 'close');
  for (const caller of callers) caller.end();
  await expect.poll(() => outcomes.length).toBeGreaterThanOrEqual(CALLERS - MAX_LONG_JOBS);
  const plain = await get(url, `/cosmos/bank/v1beta1/balances/${owner}/by_denom?denom=zz1000`);
  expect([plain.status, plain.body.balance]).toEqual([200, { denom: 'zz1000', amount: '1' }]);
  expect(new Set(outcomes.filter((outcome) => !outcome.startsWith('200')))).toEqual(new Set(['503 busy']));
  expect(gateway.calls.extra).toBeGreaterThan(0);

  const before = proofs();
  for (const caller of callers) caller.destroy();
  await expect.poll(() => [gateway.load.current, gateway.calls.extra]).toEqual([0, 0]);
  // This read queues behind whatever is left. Only calls that were on their way, and one round more, may come first.
  counter.latencyMs = 0;
  expect((await get(url, '/cosmos/bank/v1beta1/params')).status).toBe(200);
  expect(proofs() - before).toBeLessThanOrEqual(2 * CALLS_IN_FLIGHT.ordinary + 10);
});
