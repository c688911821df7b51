// A transaction in a damaged outbox may be in a node's hands, and can run until its time limit. Taking its sequence does
// not stop it: of two that were lost, a repeat of the second would take the first's place, and let the second run too.

import * as v from 'valibot';
import { Fault } from '../../core/fault.ts';
import { ignore } from '../../core/promises.ts';
import { DAY, systemClock } from '../../core/time.ts';
import { timeLimits } from '../../core/tx/delivery/time-limit.ts';
import { clientFor } from '../chains/index.ts';
import { storedFamily } from '../storage.ts';
import { idOf, type Sender } from './sender.ts';

/** A limit in blocks rests on the chain's pace, which may have been judged differently when it was set. */
const TIME_LIMITS_HELD = 2n;
/** Reviews warn for at least this long, since a transaction may have been given a longer limit, or none. */
const WARN_FOR = DAY;

const Hold = v.object({
  startedAt: v.bigint(),
  /** The last block of the hold. It counts blocks, since a time limit does not run while a chain stands still. */
  untilHeight: v.optional(v.bigint()),
});
type Hold = v.InferOutput<typeof Hold>;

const newHold = (): Hold => ({ startedAt: systemClock.now() });

const holds = storedFamily<Hold | null>({
  name: 'send-holds',
  area: 'disk',
  version: 1,
  schema: v.nullable(Hold),
  initial: () => null,
  salvage: newHold,
  goesWithWallet: false,
  backup: false,
  repair: { title: 'Pause in sending', loss: 'The account’s pause of about ten minutes starts again.' },
});

/** The hold's end is fixed the first time that the chain's height is read. */
async function blocksLeft(sender: Sender): Promise<bigint> {
  const record = holds.at(idOf(sender));
  if (!(await record.get())) return 0n;
  const client = await clientFor(sender.chainId);
  const { value: block } = await client.read((state) => state.block());
  const hold = await record.update(async (current) => {
    if (!current || current.untilHeight !== undefined) return current;
    const { timeoutHeight = block.height } = await timeLimits(client, block, {});
    return { ...current, untilHeight: block.height + TIME_LIMITS_HELD * (timeoutHeight - block.height) };
  });
  return (hold?.untilHeight ?? 0n) - block.height;
}

export async function startHold(sender: Sender): Promise<void> {
  const record = holds.at(idOf(sender));
  await record.repair();
  await record.update(newHold);
  // If no node answers now, the count starts with the next attempt to send.
  blocksLeft(sender).catch(ignore);
}

export async function assertNotHeld(sender: Sender): Promise<void> {
  const left = await blocksLeft(sender);
  if (left <= 0n) return;
  const blocks = left === 1n ? 'one more block' : `${left} more blocks`;
  throw new Fault(
    'sending-held',
    `This account sends nothing for ${blocks}, because a payment in its damaged record could still go through. Then look at Activity before you repeat one.`,
  );
}

/** True after the hold has run out too, for as long as reviews are to warn. */
export async function hasHold(sender: Sender): Promise<boolean> {
  const opened = await holds.at(idOf(sender)).open();
  return opened.state !== 'sound' || opened.data !== null;
}

/** For after a transaction was queued, so that the first one is warned of however late it comes. It never fails. */
export async function dropOldHold(sender: Sender): Promise<void> {
  const record = holds.at(idOf(sender));
  const hold = await record.get().catch(() => null);
  if (hold && systemClock.now() - hold.startedAt > WARN_FOR) await record.erase().catch(ignore);
}
