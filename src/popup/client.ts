import browser from 'webextension-polyfill';
import { CHANGES_CHANNEL, type Params, type Reply, type Result, type RouteName } from '../background/api.ts';
import { Fault, faultOf } from '../core/fault.ts';
import { ignore } from '../core/promises.ts';
import { decodeWire, encodeWire } from '../core/wire.ts';
import { firstFrameDrawn } from './first-frame.ts';

export type ParamsArgument<N extends RouteName> =
  undefined extends Params<N> ? [params?: Params<N>] : [params: Params<N>];

const underWay = new Set<{ route: RouteName }>();

/** Whether this page waits for an answer from one of `routes`. */
export const isCalling = (...routes: RouteName[]): boolean => [...underWay].some(({ route }) => routes.includes(route));

/** Asks the background, and throws its refusal as a `Fault`. */
export async function call<N extends RouteName>(route: N, ...[params]: ParamsArgument<N>): Promise<Result<N>> {
  // A worker that is starting would take the processor from the first frame.
  await firstFrameDrawn;
  const request = { route, params };
  const message = encodeWire(request);
  underWay.add(request);
  const text: unknown = await browser.runtime.sendMessage(message).catch(ignore);
  underWay.delete(request);
  // Never asked again from here: the request may have been carried out before the worker stopped.
  if (typeof text !== 'string') throw new Fault('interrupted', 'The browser interrupted Sextant before it answered.');
  const reply = decodeWire(text) as Reply;
  if ('problem' in reply) throw faultOf(reply.problem);
  return reply.result as Result<N>;
}

let changes: BroadcastChannel | undefined;

/** Calls `listener` whenever the background announces one of `topics`. Returns the way to stop. */
export function watch(topics: readonly string[], listener: () => void): () => void {
  const hear = ({ data }: MessageEvent<string>): void => {
    if (topics.includes(data)) listener();
  };
  changes ??= new BroadcastChannel(CHANGES_CHANNEL);
  changes.addEventListener('message', hear);
  return () => changes?.removeEventListener('message', hear);
}
