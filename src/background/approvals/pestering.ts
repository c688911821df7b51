// A site can ask again the moment that it is refused. After a few rounds the user is offered some quiet.
import * as v from 'valibot';
import { storedRecord } from '../storage.ts';

export const QUIET_MS = 60_000;
const REJECTIONS_BEFORE_OFFER = 2;

const recent = storedRecord({
  name: 'rejections',
  area: 'session',
  version: 1,
  schema: v.array(v.object({ origin: v.string(), at: v.number(), blocks: v.boolean() })),
  initial: () => [],
});

const isRecent = ({ at }: { at: number }): boolean => Date.now() - at < QUIET_MS;

export async function noteRejection(origins: string[], { blocks }: { blocks: boolean }): Promise<void> {
  const added = [...new Set(origins)].map((origin) => ({ origin, at: Date.now(), blocks }));
  await recent.update((all) => [...all.filter(isRecent), ...added]);
}

export async function standingOf(origin: string): Promise<'welcome' | 'pestering' | 'blocked'> {
  const own = (await recent.get()).filter((each) => each.origin === origin && isRecent(each));
  if (own.some(({ blocks }) => blocks)) return 'blocked';
  return own.length >= REJECTIONS_BEFORE_OFFER ? 'pestering' : 'welcome';
}
