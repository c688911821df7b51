import { expect, test } from 'vitest';
import { startLiar } from '../../devnet/liar/index.ts';
import { temporaryFolder } from '../../devnet/processes.ts';
import { connect } from '../../src/cli/library.ts';
import { devnet } from '../support/devnet.ts';
import { eventsFrom, startEventStripper } from '../support/feeds.ts';
import { get, optionsFor, rpc, serve } from '../support/gateway.ts';

const TOKEN = 'a token for these tests';
const ADMIN = { authorization: `Bearer ${TOKEN}` };
const send = (fromAddress: string, toAddress: string, denom: string, amount: string) => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress, toAddress, amount: [{ denom, amount }] },
});

test('a node that strips all events hides nothing', async ({ onTestFinished }) => {
  const [payer, { address }] = [await devnet.fundedAccount({ usxt: 1_000_000n, ufee: 6n }), devnet.newAccount()];
  // The first deletes a balance, and both make one.
  const sends = [send(payer.address, address, 'ufee', '6'), send(payer.address, address, 'usxt', '5')];
  const { height, hash } = await devnet.submit(payer, sends, { memo: 'user 42', gas: 500_000 });

  async function blockThrough(proxy: Awaited<ReturnType<typeof startEventStripper>>) {
    const chain = await connect({ ...optionsFor(devnet), nodes: [proxy.url] });
    onTestFinished(proxy.stop);
    onTestFinished(chain.close);
    for await (const block of chain.watchTransfers('all', { after: height - 1n })) {
      chain.close();
      return { block, said: JSON.stringify(await rpc(proxy.url, 'block_results', { height: `${height}` })) };
    }
  }
  const honest = await blockThrough(await startLiar(devnet));
  const stripped = await blockThrough(await startEventStripper(devnet.nodes[0]));
  expect(stripped.block).toEqual(honest.block);
  expect([honest.said.includes(address), stripped.said.includes(address)]).toEqual([true, false]);

  const of = (entries, owner: string) => entries.filter((entry) => entry.address === owner);
  expect(of(stripped.block.changes, payer.address)).toMatchObject([
    { denom: 'ufee', before: 6n, after: 0n },
    { denom: 'usxt', before: 1_000_000n, after: 994_995n },
  ]);
  expect(of(stripped.block.transfers, payer.address).map(({ kind }) => kind)).toEqual(['fee', 'send', 'send']);
  const credit = { kind: 'send', direction: 'credit', hash, sender: payer.address, memo: 'user 42' };
  expect(of(stripped.block.transfers, address)).toMatchObject([
    { ...credit, denom: 'ufee', amount: 6n },
    { ...credit, denom: 'usxt', amount: 5n },
  ]);
});

test('an open stream follows its list, and outlasts a dead node', async ({ onTestFinished }) => {
  const node = await startLiar(devnet);
  const watchLists = temporaryFolder('lists').path;
  const { url, stop } = await serve(devnet, { nodes: [node.url], adminToken: TOKEN, watchLists });
  onTestFinished(() => stop().then(node.stop));
  const [dropped, added] = [devnet.newAccount().address, devnet.newAccount().address];
  const [list, feed] = [`${url}/sextant/v1/watch_lists/users`, `${url}/sextant/v1/transfers?list=users`];
  const change = (body: object, headers = ADMIN) =>
    fetch(list, { method: 'PATCH', body: JSON.stringify(body), headers });

  expect(await (await change({ add: [dropped] })).json()).toEqual({ name: 'users', added: 1, removed: 0, size: 1 });
  const refused = [
    change({}, { authorization: 'Bearer no' }),
    fetch(feed),
    fetch(list),
    fetch(`${url}/sextant/v1/watch_lists`),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([401, 401, 401, 401]);
  for (const query of ['all=true&addresses=x', 'all=yes', 'all=true']) {
    expect((await get(url, `/sextant/v1/transfers?${query}`)).status).toBe(400);
  }

  const stream = eventsFrom(`${feed}&stream=true`, ADMIN);
  const seen = [(await stream.next()).value];
  await change({ add: [added], remove: [dropped] });
  await node.behave('dead');
  const { height, hash } = await devnet.fund([dropped, added], { usxt: 5n });
  await node.behave('honest');
  while (seen.at(-1).id && seen.at(-1).id !== `${height}`) seen.push((await stream.next()).value);

  expect(seen.map(({ id }) => Number(id))).toEqual(seen.map((_, at) => Number(seen[0].id) + at));
  const transfers = seen.flatMap((block) => block.transfers);
  expect(transfers).toMatchObject([{ address: added, amount: '5', hash }]);
  const page = await (await fetch(`${feed}&after_height=${height - 1n}&limit=1`, { headers: ADMIN })).json();
  expect(page).toMatchObject({ height: `${height}`, basis: 'proven', transfers });
  const { value: all } = await eventsFrom(
    `${url}/sextant/v1/balance_changes?all=true&after_height=${height - 1n}`,
  ).next();
  expect(all.changes).toContainEqual({ address: dropped, denom: 'usxt', before: '0', after: '5' });

  await fetch(list, { method: 'DELETE', headers: ADMIN });
  for await (const event of stream) seen.push(event);
  expect(seen.at(-1)).toMatchObject({ code: 'not-found' });
});
