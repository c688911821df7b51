// Runs beside the page, in the extension's isolated world. It carries strings to the background and back, unread.
import {
  ACCOUNT_EVENT,
  ACCOUNT_NOTICE,
  errorBody,
  joinFrame,
  overLimit,
  PAGE_PORT,
  REJECTED,
  REPLY_EVENT,
  REQUEST_EVENT,
  splitFrame,
} from '../shared/page-wire.ts';

/** A port that closes sooner than this, this often in a row, has no background behind it. */
const SHORT_LIFE_MS = 1000;
const MAX_SHORT_LIVES = 8;
const RETRY_MS = 50;

/** By an id that the page never sees. The background knows a repeated request by it, and does not act twice. */
const open = new Map<string, { body: string; reply(body: string): void }>();
let port: chrome.runtime.Port | undefined;
let shortLives = 0;
let used = false;

function failAll(message: string): void {
  const failed = [...open.values()];
  open.clear();
  for (const { reply } of failed) reply(errorBody(message));
}

const failAsGone = (): void => failAll('Sextant was updated or switched off. Reload this page.');

function hear(frame: unknown, from: chrome.runtime.Port): void {
  const [id, body] = splitFrame(frame);
  const request = open.get(id);
  open.delete(id);
  request?.reply(body);
  if (port === from) from.postMessage(joinFrame(id, ''));
}

/** Opens the port if it is needed, and repeats every open request: the browser stops an idle background at will. */
function connect(): void {
  // A prerendered page runs before anyone has chosen to see it.
  if (port || !open.size || Reflect.get(document, 'prerendering')) return;
  const opened = Date.now();
  try {
    port = chrome.runtime.connect({ name: PAGE_PORT });
  } catch {
    failAsGone();
    return;
  }
  port.onMessage.addListener(hear);
  port.onDisconnect.addListener(() => {
    void chrome.runtime.lastError;
    port = undefined;
    shortLives = Date.now() - opened < SHORT_LIFE_MS ? shortLives + 1 : 0;
    if (shortLives > MAX_SHORT_LIVES) failAsGone();
    else if (shortLives) setTimeout(connect, RETRY_MS * shortLives);
    else connect();
  });
  for (const [id, { body }] of open) port.postMessage(joinFrame(id, body));
}

function request(body: string, reply: (body: string) => void): void {
  const length = [...open.values()].reduce((sum, other) => sum + other.body.length, 0);
  const refusal = overLimit(body.length, { count: open.size, length });
  if (refusal) {
    reply(errorBody(refusal));
    return;
  }
  const id = crypto.getRandomValues(new Uint32Array(3)).join('_');
  open.set(id, { body, reply });
  try {
    port?.postMessage(joinFrame(id, body));
  } catch {
    port = undefined;
  }
  connect();
}

addEventListener(REQUEST_EVENT, (event) => {
  const [id, body] = splitFrame((event as CustomEvent).detail);
  if (!body) return;
  used = true;
  request(body, (reply) => dispatchEvent(new CustomEvent(REPLY_EVENT, { detail: joinFrame(id, reply) })));
});

document.addEventListener('prerenderingchange', connect);

// A page in the back/forward cache lives on, but its approvals must not.
addEventListener('pagehide', () => {
  port?.disconnect();
  port = undefined;
  failAll(REJECTED);
});

// Only a site that may see the account learns that it changed.
chrome.runtime.onMessage.addListener((notice) => {
  if (notice !== ACCOUNT_NOTICE || !used) return;
  request('{"method":"isConnected","args":[]}', (reply) => {
    if (reply === '{"return":true}') dispatchEvent(new Event(ACCOUNT_EVENT));
  });
});
