// Runs in the page's own world, before the page's first script. The page can change all of it: nothing here is trusted.
import { ACCOUNT_EVENT, CHOSEN_EVENT, LOADED_EVENT } from '../shared/page-wire.ts';
import { readdressPosts } from './readdress.ts';
import { exchange } from './transport.ts';
import { wallet } from './wallet.ts';

const { getOfflineSigner, getOfflineSignerOnlyAmino, getOfflineSignerAuto } = wallet;
const FLAG = 'keplrRequestMetaIdSupport';
const NAMES = { keplr: wallet, getOfflineSigner, getOfflineSignerOnlyAmino, getOfflineSignerAuto, [FLAG]: false };

const RESPONSE = 'proxy-request-response';
/** A type that Keplr does not listen for. */
const READDRESSED = 'sextant-proxy-request';
const KEPLR_ONLY = ['ethereum', 'starknet', 'bitcoin'];

/** The user wants Sextant to answer even where Keplr is installed. */
let isChosen = false;
let hasKeplr = false;

const ownsKeplr = (): boolean => Reflect.get(window, 'keplr') === wallet;

type ProxyRequest = { type?: unknown; id?: unknown; method?: unknown; args?: { method?: unknown } };

/** The proxy has no addressee, so whichever wallet hears a request answers it. */
function isForSextant(message: unknown): boolean {
  const { type, method }: ProxyRequest = message ?? {};
  if (typeof type !== 'string' || typeof method !== 'string') return false;
  if (!isChosen) return type === 'proxy-request' && ownsKeplr();
  return /^(sextant-)?proxy-request($|-)/.test(type) && !(hasKeplr && KEPLR_ONLY.includes(method));
}

/** The entrance that cosmos-kit uses, and Keplr's own object too. */
async function answerProxy(event: MessageEvent<ProxyRequest>): Promise<void> {
  if (!isForSextant(event.data)) return;
  if (isChosen) event.stopImmediatePropagation();
  if (event.source !== window) return;
  const { id, method, args } = event.data;
  // Every new client asks for the state of an Ethereum provider, and does not catch a failure.
  const result = args?.method === 'keplr_initProviderState' ? {} : JSON.parse(await exchange(method, args));
  postMessage({ type: RESPONSE, id, result }, '/');
}

function meetKeplr(): void {
  if (hasKeplr) return;
  hasKeplr = true;
  readdressPosts((message) => (isForSextant(message) ? { ...(message as object), type: READDRESSED } : message));
}

function takeOver(): void {
  isChosen = true;
  if (!ownsKeplr()) meetKeplr();
  // Keplr yields to an accessor, and then sets its flag. The names of a Keplr that came first cannot be taken.
  for (const [name, value] of Object.entries(NAMES)) {
    const set = (): unknown => name === FLAG && meetKeplr();
    Reflect.defineProperty(window, name, { get: () => value, set, configurable: false });
  }
}

Object.assign(window, { sextant: wallet });

// Plain properties, which a Keplr that loads later can replace.
for (const [name, value] of 'keplr' in window ? [] : Object.entries(NAMES)) {
  if (!(name in window)) Reflect.set(window, name, value);
}

addEventListener('message', answerProxy, { capture: true });
addEventListener(ACCOUNT_EVENT, () => (isChosen || ownsKeplr()) && dispatchEvent(new Event('keplr_keystorechange')));
addEventListener(CHOSEN_EVENT, takeOver, { once: true });
dispatchEvent(new Event(LOADED_EVENT));
