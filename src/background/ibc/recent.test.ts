import { expect, test } from 'vitest';
import { EMPTY } from '../../core/bytes.ts';
import { TEST_ADDRESS } from '../../core/keys/testing/signers.ts';
import { TxBody, TxRaw } from '../../core/proto/cosmos/tx.ts';
import * as p from '../../core/proto/index.ts';
import { MsgSend, MsgTransfer } from '../../core/tx/messages/index.ts';
import { database } from '../database.ts';
import { newWallet } from '../keyring/testing/wallet.ts';
import { enqueue } from '../outbox/outbox.ts';
import { openTransfers, putTransferAway } from './recent.ts';

const sender = { chainId: 'sextant-1', address: TEST_ADDRESS };
const token = { denom: 'usxt', amount: 5n };

function record(hash: string, message: p.Any, succeeded = true) {
  const bytes = TxRaw.encode({ bodyBytes: TxBody.encode({ messages: [message] }), authInfoBytes: EMPTY });
  const basis = { kind: 'reported', height: 1n, time: 1n, node: 'node' } as const;
  const progress = succeeded
    ? ({ stage: 'succeeded', hash, height: 1n, gasUsed: 1n, basis } as const)
    : ({ stage: 'signed' } as const);
  return enqueue(sender, { hash, bytes, address: sender.address, since: 1n, queuedAt: 1n, progress });
}

test('transfers that have left are listed until they are put away, also by a record of version 1', async () => {
  await newWallet();
  const transfer = p.pack(MsgTransfer, { token });
  for (const hash of ['AA', 'BB', 'CC']) await record(hash, transfer);
  await record('DD', p.pack(MsgSend, { amount: [token] }));
  await record('EE', transfer, false);
  await (await database()).put('records', { version: 1, data: ['BB'] }, 'ibc-put-away');

  expect(await openTransfers(sender)).toEqual([
    { hash: 'CC', tokens: [token] },
    { hash: 'AA', tokens: [token] },
  ]);
  await putTransferAway('CC');
  expect(await openTransfers(sender)).toEqual([{ hash: 'AA', tokens: [token] }]);
});
