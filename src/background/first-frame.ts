import * as v from 'valibot';
import { encodeWire } from '../core/wire.ts';
import { type Answers, FIRST_FRAME_RECORDS, FIRST_FRAME_ROUTES } from '../shared/first-frame.ts';
import { onChange } from './changes.ts';
import type { Route } from './route.ts';
import { storedFamily } from './storage.ts';
import type { View } from './views.ts';

type FirstFrameRoute = (typeof FIRST_FRAME_ROUTES)[number];

/** In characters, for each route. A chain takes about 2,000 for each account, and all of session storage holds 10 MB. */
export const MAX_KEPT_LENGTH = 1_000_000;
/** Locking and every change of account, a change of chains or of prices' consent, and a chain whose readings can no longer be believed. */
const OUTDATED_BY = ['keyring', 'chains', 'views', 'prices'];

const records = storedFamily<Answers>({
  name: FIRST_FRAME_RECORDS,
  area: 'session',
  version: 1,
  schema: v.record(v.string(), v.string()),
  initial: () => ({}),
});

/** Counts the changes, so that an answer which was under way during one is not kept. */
let epoch = 0;

function forget(): void {
  epoch++;
  for (const name of FIRST_FRAME_ROUTES) records.at(name).erase();
}

const lengthOf = (answers: Answers): number =>
  Object.entries(answers).reduce((sum, [key, text]) => sum + key.length + text.length, 0);

function withAnswer(answers: Answers, key: string, text: string): Answers {
  if (answers[key] === text) return answers;
  const choices = [{ ...answers, [key]: text }, { [key]: text }];
  return choices.find((choice) => lengthOf(choice) <= MAX_KEPT_LENGTH) ?? {};
}

function keeping(name: FirstFrameRoute, target: Route): Route {
  return {
    async handle(params) {
      const startedIn = epoch;
      const result = await target.handle(params);
      // A fresh reading is from now on the saved one. Why there is none newer is for the next page to find out.
      const { fresh, ...subject } = (params ?? {}) as { fresh?: unknown };
      const answer = fresh ? { last: (result as View<unknown>).last } : result;
      records
        .at(name)
        .update((kept) => (epoch === startedIn ? withAnswer(kept, encodeWire(subject), encodeWire(answer)) : kept))
        .catch(forget);
      return result;
    },
  };
}

/** The same routes, which now leave their answers for the first frame of the next page. */
export function cachingFirstFrame(routes: Record<FirstFrameRoute, Route>): Record<string, Route> {
  for (const topic of OUTDATED_BY) onChange(topic, forget);
  return { ...routes, ...Object.fromEntries(FIRST_FRAME_ROUTES.map((name) => [name, keeping(name, routes[name])])) };
}
