import * as v from 'valibot';
import browser, { type Runtime } from 'webextension-polyfill';
import { Fault, problemOf } from '../core/fault.ts';
import { decodeWire, encodeWire } from '../core/wire.ts';
import type { Reply } from './api.ts';
import { stayAwake } from './awake.ts';
import { parseParams, type Route, text } from './route.ts';

/** In characters. The largest request is a file that the user opened. */
const MAX_REQUEST_LENGTH = 48 * 1024 * 1024;

const Request = v.object({ route: text(100), params: v.optional(v.unknown()) });

/** Content scripts carry the extension's id too, so only the origin marks one of the wallet's own pages. */
function isWalletPage(sender: Runtime.MessageSender): boolean {
  return sender.id === browser.runtime.id && `${sender.origin}/` === browser.runtime.getURL('');
}

async function answer(routes: Record<string, Route>, message: unknown, sender: Runtime.MessageSender): Promise<string> {
  try {
    if (!isWalletPage(sender)) throw new Fault('forbidden', "Only the wallet's own pages may ask for that.");
    const request = parseParams(Request, decodeWire(parseParams(text(MAX_REQUEST_LENGTH), message)));
    const target = Object.hasOwn(routes, request.route) ? routes[request.route] : undefined;
    if (!target) throw new Fault('no-route', `There is no route named ${request.route}.`);
    return encodeWire({ result: await stayAwake(target.handle(request.params)) } satisfies Reply);
  } catch (error) {
    return encodeWire({ problem: problemOf(error) } satisfies Reply);
  }
}

/** The wallet's pages use one-off messages. Web pages come in through ports, to a table of their own. */
export function listenToWallet(routes: Record<string, Route>): void {
  browser.runtime.onMessage.addListener((message: unknown, sender, respond) => {
    answer(routes, message, sender).then(respond);
    return true;
  });
}
