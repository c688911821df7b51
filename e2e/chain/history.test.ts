import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Account } from '../../devnet/facts.ts';
import { broadcast } from '../../devnet/transactions.ts';
import { fromBase64, toBase64 } from '../../src/core/bytes.ts';
import { TxBody, TxRaw } from '../../src/core/proto/cosmos/tx.ts';
import * as p from '../../src/core/proto/index.ts';
import { readHistoryPage } from '../../src/core/tx/history/search.ts';
import { timelineOf } from '../../src/core/tx/history/timeline.ts';
import { MsgSend } from '../../src/core/tx/messages/index.ts';
import { clientOf } from '../support/client.ts';
import { devnet } from '../support/devnet.ts';

let ours: Account;
let theirs: Account;
const clients = [];
const payment = (from: Account, to: Account, amount: bigint) =>
  p.pack(MsgSend, { fromAddress: from.address, toAddress: to.address, amount: [{ denom: 'usxt', amount }] });

/** A client whose node has each hit of a search edited on its way. */
function clientWith(edit = (_hit) => {}) {
  const tampering = async (url, init) => {
    const replies = await (await fetch(url, init)).json();
    for (const { result } of [replies].flat()) if (result?.total_count) result.txs.forEach(edit);
    return Response.json(replies);
  };
  clients.push(clientOf(devnet, { urls: devnet.nodes.slice(0, 1), fetch: tampering }));
  return clients.at(-1);
}

beforeAll(async () => {
  [ours, theirs] = await Promise.all([devnet.fundedAccount(), devnet.fundedAccount()]);
  const sent = [
    ...Array.from({ length: 12 }, (_, at) => payment(theirs, ours, BigInt(at + 1))),
    payment(ours, theirs, 10n ** 15n),
  ];
  const hashes = await Promise.all(sent.map((message, at) => broadcast(devnet, at < 12 ? theirs : ours, [message])));
  await Promise.all(hashes.map(devnet.waitForTx));
});
afterAll(() => clients.map(({ light }) => light.close()));

test('the pages hold every transaction, proven, and add up to the balance', async () => {
  const client = clientWith();
  const pages = [await readHistoryPage(client, ours.address, 1), await readHistoryPage(client, ours.address, 2)];
  expect(pages.map(({ continuesAt }) => continuesAt !== undefined)).toEqual([true, false]);
  const entries = timelineOf(pages, undefined);
  expect(entries.map(({ basis }) => basis.kind)).toEqual(Array(14).fill('proven'));
  expect(entries.filter(({ code }) => code !== 0)).toMatchObject([{ own: true, code: 5, change: [] }]);
  const total = entries.reduce((sum, { change, fee }) => sum + (change[0]?.amount ?? 0n) - (fee[0]?.amount ?? 0n), 0n);
  expect(total).toBe((await devnet.balances(ours.address)).usxt);
});

test('an invented payment is caught', async () => {
  const client = clientWith((hit) => {
    const bodyBytes = TxBody.encode({ messages: [payment(theirs, ours, 10n ** 12n)] });
    hit.tx = toBase64(TxRaw.encode({ ...TxRaw.decode(fromBase64(hit.tx)), bodyBytes }));
  });
  await expect(readHistoryPage(client, ours.address, 1)).rejects.toMatchObject({
    name: 'Lie',
    code: expect.stringMatching(/^(wrong-transaction|false-inclusion)$/),
  });
});

test('a failed payment that is passed off as a success is caught', async () => {
  const client = clientWith((hit) => {
    hit.tx_result.code = 0;
  });
  await expect(readHistoryPage(client, ours.address, 1)).rejects.toMatchObject({ name: 'Lie', code: 'false-result' });
});

test('only an address can go into the search', () => {
  expect(() => readHistoryPage(clientWith(), `${ours.address}' OR tx.height>'0`, 1)).toThrow(
    expect.objectContaining({ code: expect.stringMatching(/^address/) }),
  );
});
