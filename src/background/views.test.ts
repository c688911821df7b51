import 'fake-indexeddb/auto';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { Lie } from '../core/fault.ts';
import { database, keysStartingWith } from './database.ts';
import { forgetViews, viewRoute } from './views.ts';

const reading = (value: bigint) => ({ value, basis: { kind: 'proven', height: value } });

function viewOf(chainId: string, version = 1) {
  const read = vi.fn(async () => reading(1n));
  const { handle } = viewRoute({ name: 'figure', version, params: { address: v.string() }, read });
  return { read, ask: (fresh: boolean, address = 'a') => handle({ chainId, address, fresh }) };
}

test('the saved reading comes without a node, and only for its own params and version', async () => {
  const { read, ask } = viewOf('saved-1');
  await ask(true);
  expect(await ask(false)).toEqual({ last: reading(1n) });
  expect(await ask(false, 'b')).toEqual({});
  expect(await viewOf('saved-1', 2).ask(false)).toEqual({});
  expect(read).toHaveBeenCalledOnce();
});

test.each([
  ['has lost its coins', (saved) => ({ ...saved, reading: { ...saved.reading, value: {} } })],
  ['has another amount', (saved) => ({ ...saved, reading: { ...saved.reading, value: 9n } })],
  ['has no reading', ({ reading: _, ...saved }) => saved],
  ['is noise', () => 'noise'],
])('a saved reading that %s is neither shown nor used as a hint, and is replaced', async (_, spoil) => {
  const { read, ask } = viewOf('damaged-1');
  await ask(true);
  const opened = await database();
  const key = (await opened.getKey('views', keysStartingWith('damaged-1 '))) ?? expect.unreachable();
  await opened.put('views', spoil(await opened.get('views', key)), key);
  expect(await ask(false)).toEqual({});
  await ask(true);
  expect(read).toHaveBeenLastCalledWith(expect.anything(), undefined);
  expect(await ask(false)).toEqual({ last: reading(1n) });
});

test('a failure keeps the last reading and gives the reason', async () => {
  const { read, ask } = viewOf('failing-1');
  await ask(true);
  read.mockRejectedValue(new Lie('bad-proof', 'No.'));
  expect(await ask(true)).toEqual({ last: reading(1n), problem: { code: 'bad-proof', message: 'No.' } });
});

test('refreshes at one time share one read', async () => {
  const { read, ask } = viewOf('shared-1');
  await Promise.all([ask(true), ask(true)]);
  expect(read).toHaveBeenCalledOnce();
});

test('forgetting a chain drops its readings, one under way included, and no others', async () => {
  const [halted, other] = [viewOf('halted-1'), viewOf('halted-12')];
  await Promise.all([halted.ask(true), other.ask(true)]);
  halted.read.mockImplementation(() => forgetViews('halted-1').then(() => reading(2n)));
  await halted.ask(true);
  expect(await halted.ask(false)).toEqual({});
  expect(await other.ask(false)).toEqual({ last: reading(1n) });
});

test('a reading that rests on other chains too goes when one of them is forgotten', async () => {
  const { handle } = viewRoute({
    name: 'journey',
    version: 1,
    params: {},
    spansChains: true,
    read: async () => reading(1n),
  });
  await handle({ chainId: 'sender-1', fresh: true });
  expect(await handle({ chainId: 'sender-1' })).toEqual({ last: reading(1n) });
  await forgetViews('receiver-1');
  expect(await handle({ chainId: 'sender-1' })).toEqual({});
});

test('a reading that was under way when its chain was forgotten reaches no page, and the next is read afresh', async () => {
  const { read, ask } = viewOf('rerooted-1');
  let finish = () => {};
  read.mockImplementationOnce(() => new Promise((resolve) => (finish = () => resolve(reading(666n)))));
  const doubtful = ask(true);
  await vi.waitFor(() => expect(read).toHaveBeenCalled());
  await forgetViews('rerooted-1');
  const next = ask(true);
  finish();
  expect([await doubtful, await next]).toEqual([{}, { last: reading(1n) }]);
});

test('forgetting one chain costs another none of its readings', async () => {
  const { read, ask } = viewOf('bystander-1');
  read.mockImplementation(() => forgetViews('removed-1').then(() => reading(2n)));
  expect([await ask(true), await ask(false)]).toEqual([{ last: reading(2n) }, { last: reading(2n) }]);
});

test('the store stays bounded', async () => {
  const { ask } = viewOf('many-1');
  for (let account = 0; account < 1010; account++) await ask(true, `${account}`);
  expect(await (await database()).count('views')).toBe(1000);
});
