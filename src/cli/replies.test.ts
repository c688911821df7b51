import { expect, test } from 'vitest';
import { Tx } from '../core/proto/cosmos/tx.ts';
import * as p from '../core/proto/index.ts';
import { TYPES } from '../core/tx/registry.ts';
import { jsonReply, parseJson } from './replies.ts';

test('a contract call keeps every digit on its way in and out', async () => {
  const call = '"msg":{"until":1893456000785341001}';
  const body = `{"tx":{"body":{"messages":[{"@type":"/cosmwasm.wasm.v1.MsgExecuteContract",${call}}]}}}`;
  const tx = p.fromJson(Tx, (parseJson(Buffer.from(body)) as { tx: unknown }).tx, 'sdk', TYPES);
  expect(await jsonReply(p.toJson(Tx, tx, 'sdk', TYPES)).text()).toContain(call);
});
