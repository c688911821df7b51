import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { decodeRecord, encodeRecord } from '../core/light/record.ts';
import { CHAIN_ID } from '../core/light/testing/chain.ts';
import { RECORD_V1 } from '../core/light/testing/record-v1.ts';
import { decodeWire } from '../core/wire.ts';
import { fileStorage } from './trust-store.ts';

test('a trust store of version 1 opens, and loses nothing', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sextant-store-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, `${CHAIN_ID}.json`), RECORD_V1);
  const record = decodeRecord((await fileStorage(folder, CHAIN_ID).load()) ?? '', CHAIN_ID) ?? expect.unreachable();
  // The sample's validators also carry the seeds of their test keys, which are no part of the format.
  const stored = RECORD_V1.replace(/"seed":\{[^}]*\},/g, '');
  const added = { version: 2, periodProven: true, longestStep: 0n };
  expect(decodeWire(encodeRecord(record))).toEqual({ ...(decodeWire(stored) as object), ...added });
});
