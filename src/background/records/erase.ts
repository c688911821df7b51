import { database, keysStartingWith } from '../database.ts';
import { declaredRecords, SET_ASIDE } from '../storage.ts';

/** Removes all that goes with the wallet: such records, their copies that were set aside, and the last readings. */
export async function eraseWalletRecords(): Promise<void> {
  const opened = await database();
  const going = declaredRecords().filter(({ format }) => format.goesWithWallet);
  // Those in memory go first, since it is the history on disk that keeps an open review from paying twice.
  for (const area of ['session', 'disk']) {
    for (const { format, ids, at } of going.filter(({ format }) => format.area === area)) {
      for (const id of await ids()) await at(id).leaveWithWallet();
      if (format.goesWithWallet !== true) continue;
      await opened.delete('records', keysStartingWith(`${SET_ASIDE}${format.name}/`));
    }
  }
  await opened.clear('views');
}
