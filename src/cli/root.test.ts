import { expect, test, vi } from 'vitest';
import type { LightClient } from '../core/light/index.ts';
import { memoryStorage } from '../core/light/testing/storage.ts';
import { settleRoot } from './root.ts';

const validator = (byte: number) => ({
  keyType: 'tendermint/PubKeyEd25519',
  publicKey: new Uint8Array(32).fill(byte),
  weight: 5n,
});
const genesis = { chainId: 'a-1', height: 1n, time: 7n, validators: [validator(1), validator(2)] };
const root = { height: 1n, hash: new Uint8Array(32).fill(0xab), time: 7n, genesis: true };
/** As version 1 wrote it. It must keep naming that genesis. */
const NOTE_V1 =
  '{"version":1,"genesis":"A2F303F5E4902EF47A683876AD12610810A9DE140CE066ED00A3A431FC08FEE0","root":"ABABABABABABABABABABABABABABABABABABABABABABABABABABABABABABABAB"}';

test.for([
  ['the same genesis', genesis, NOTE_V1, 0],
  ['its validators in another order', { ...genesis, validators: genesis.validators.toReversed() }, NOTE_V1, 0],
  ['the same genesis, with no note', genesis, undefined, 0],
  ['the block that it pinned', { height: 1n, hash: root.hash }, NOTE_V1, 0],
  ['that hash at another height', { height: 2n, hash: root.hash }, NOTE_V1, 1],
  ['other validators', { ...genesis, validators: [validator(1), validator(3)] }, NOTE_V1, 1],
  ['another time, with no note', { ...genesis, time: 8n }, undefined, 1],
] as const)('on a restart, %s', async ([, checkpoint, text, pins]) => {
  const light = { status: async () => ({ state: 'active', root }), pin: vi.fn(async () => undefined) };
  const note = memoryStorage();
  if (text) await note.save(text);
  await settleRoot(light as unknown as LightClient, checkpoint, note);
  expect(light.pin).toHaveBeenCalledTimes(pins);
});

test('a stored root from too few operators is not served from', async () => {
  const lightWith = (kind: string) => ({ status: async () => ({ state: 'active', root: { ...root, kind } }) });
  await settleRoot(lightWith('agreed') as LightClient, undefined, memoryStorage());
  await expect(settleRoot(lightWith('few') as LightClient, undefined, memoryStorage())).rejects.toThrow(
    'too few nodes',
  );
});
