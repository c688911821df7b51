// Runs in the page's own world, before the page's first script. The page can change all of it: nothing here is trusted.
import { ACCOUNT_EVENT } from '../shared/page-wire.ts';
import { exchange } from './transport.ts';
import { wallet } from './wallet.ts';

const ownsKeplr = (): boolean => Reflect.get(window, 'keplr') === wallet;

/** The entrance that cosmos-kit uses. It has no addressee, so it is left to Keplr whenever Keplr is there. */
async function answerProxy({ source, data }: MessageEvent): Promise<void> {
  if (source !== window || data?.type !== 'proxy-request' || !ownsKeplr()) return;
  const { id, method, args } = data;
  // Every new client asks for the state of an Ethereum provider, and does not catch a failure.
  const result = args?.method === 'keplr_initProviderState' ? {} : JSON.parse(await exchange(method, args));
  postMessage({ type: 'proxy-request-response', id, result }, '/');
}

Object.assign(window, { sextant: wallet });

if (!('keplr' in window)) {
  const { getOfflineSigner, getOfflineSignerOnlyAmino, getOfflineSignerAuto } = wallet;
  const names = { getOfflineSigner, getOfflineSignerOnlyAmino, getOfflineSignerAuto, keplrRequestMetaIdSupport: false };
  // Plain properties, which a Keplr that loads later can replace.
  for (const [name, value] of Object.entries({ keplr: wallet, ...names })) {
    if (!(name in window)) Reflect.set(window, name, value);
  }
  addEventListener('message', answerProxy);
  addEventListener(ACCOUNT_EVENT, () => ownsKeplr() && dispatchEvent(new Event('keplr_keystorechange')));
}
