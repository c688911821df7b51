import { withoutProofs } from '../../core/history/sync/doubts.ts';
import { ignore } from '../../core/promises.ts';
import { stayAwake } from '../awake.ts';
import { findChain } from '../chains/index.ts';
import { onChange } from '../changes.ts';
import { accountsOn, keyringStatus } from '../keyring/index.ts';
import { onHalt } from '../trust/index.ts';
import { closeHistories, historyOf, stopReading } from './histories.ts';
import { eraseHistory, storedSubjects } from './records.ts';

/** Erases the history of every address that is no longer an account's, on a chain that the wallet has. */
async function eraseStrays(): Promise<void> {
  for (const subject of await storedSubjects()) {
    const chain = (await findChain(subject.chainId))?.chain;
    if (chain && (await accountsOn(chain)).some(({ address }) => address === subject.address)) continue;
    await closeHistories(subject);
    await eraseHistory(subject);
  }
}

async function followWallet(): Promise<void> {
  const { state } = await keyringStatus();
  if (state === 'empty') await closeHistories();
  else if (state !== 'unlocked') stopReading();
}

async function doubt(chainId: string): Promise<void> {
  for (const subject of await storedSubjects()) {
    if (subject.chainId !== chainId) continue;
    stopReading(subject);
    const history = await historyOf(subject).disk.catch(ignore);
    await history?.store.save(withoutProofs(history.store));
  }
}

export function startActivity(): void {
  const run = (work: Promise<void>): unknown => stayAwake(work).catch(ignore);
  onChange('keyring', () => run(followWallet()));
  for (const topic of ['account-removed', 'chain-removed']) onChange(topic, () => run(eraseStrays()));
  onHalt((chainId) => run(doubt(chainId)));
}
