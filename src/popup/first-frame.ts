import browser from 'webextension-polyfill';
import type { Params, Result, RouteName } from '../background/api.ts';
import { decodeWire, encodeWire } from '../core/wire.ts';
import {
  type Answers,
  FIRST_FRAME_RECORDS,
  FIRST_FRAME_ROUTES,
  isWithin,
  SPAN_RECORD,
  type UnlockedSpan,
} from '../shared/first-frame.ts';

const recordOf = (route: string): string => `${FIRST_FRAME_RECORDS}/${route}`;

/** A page that is out of sight draws no frames. */
const LONGEST_FRAME_MS = 200;

const answers = new Map<string, unknown>();

/** Settles once the first frame is drawn, or at once if there is nothing to draw it from. Other work waits for it. */
export let firstFrameDrawn: Promise<unknown> = Promise.resolve();

const nextFrameDrawn = (): Promise<unknown> =>
  new Promise((drawn) => {
    requestAnimationFrame(() => setTimeout(drawn));
    setTimeout(drawn, LONGEST_FRAME_MS);
  });

/** The background's last answer. There is one only during `withFirstFrameCache`, so whoever takes it must ask again. */
export const lastAnswer = <N extends RouteName>(route: N, params: Params<N> | null): Result<N> | undefined =>
  answers.get(`${route} ${encodeWire(params)}`) as Result<N> | undefined;

async function load(): Promise<void> {
  // By name: the vault's key is in the same storage, and has no place in a page.
  const stored = await browser.storage.session.get([SPAN_RECORD, ...FIRST_FRAME_ROUTES.map(recordOf)]);
  const read = <T>(record: string): T | undefined => {
    const text = stored[record];
    return typeof text === 'string' ? (decodeWire(text) as { data: T }).data : undefined;
  };
  const span = read<UnlockedSpan>(SPAN_RECORD);
  if (!span || !isWithin(span, Date.now())) return;
  for (const route of FIRST_FRAME_ROUTES) {
    for (const [params, text] of Object.entries(read<Answers>(recordOf(route)) ?? {})) {
      answers.set(`${route} ${params}`, decodeWire(text));
    }
  }
}

/** Runs `draw` with the last answers at hand, unless the wallet has locked since. Without them it only takes longer. */
export async function withFirstFrameCache(draw: () => void, meanwhile?: () => Promise<unknown>): Promise<void> {
  await Promise.allSettled([load(), meanwhile?.()]);
  if (answers.size > 0) firstFrameDrawn = nextFrameDrawn();
  draw();
  answers.clear();
}
