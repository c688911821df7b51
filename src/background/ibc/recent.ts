import * as v from 'valibot';
import { transfersIn } from '../../core/ibc/packets.ts';
import type { Coin } from '../../core/proto/index.ts';
import { entriesOf } from '../outbox/index.ts';
import { soundEntries } from '../record-format.ts';
import { storedRecord } from '../storage.ts';

/** Each is proven again every few seconds while it is on screen. Older ones take their place as they are put away. */
export const MAX_SHOWN_TRANSFERS = 5;
export const MAX_PUT_AWAY = 2000;

/** The hashes of transfers that the user no longer needs to be reminded of, the latest first. */
const putAway = storedRecord({
  name: 'ibc-put-away',
  area: 'disk',
  version: 1,
  schema: v.array(v.string()),
  initial: () => [],
  salvage: soundEntries(v.string()),
  goesWithWallet: true,
  backup: false,
  repair: { title: 'Finished transfers', loss: 'Transfers that you put away may show on Home again.', readable: true },
});

export async function putTransferAway(hash: string): Promise<void> {
  await putAway.update((hashes) => (hashes.includes(hash) ? hashes : [hash, ...hashes].slice(0, MAX_PUT_AWAY)));
}

/** The transactions that took tokens to another chain, and whose end the user has not seen, the latest first. */
export async function openTransfers(sender: {
  chainId: string;
  address: string;
}): Promise<{ hash: string; tokens: Coin[] }[]> {
  const [entries, done] = await Promise.all([entriesOf(sender), putAway.get()]);
  return entries
    .flatMap(({ bytes, progress }) => {
      if (progress.stage !== 'succeeded' || done.includes(progress.hash)) return [];
      const tokens = transfersIn(bytes).map(({ message }) => message.token);
      return tokens.length ? [{ hash: progress.hash, tokens }] : [];
    })
    .reverse()
    .slice(0, MAX_SHOWN_TRANSFERS);
}
