// The extension's side of the stand-in. Like Keplr, it answers every request, whoever posted it.
const KEY = { name: 'Keplr', algo: 'secp256k1', bech32Address: 'cosmos1keplr', pubKey: '__uint8array__02' };

window.addEventListener('message', ({ data }) => {
  if (!['proxy-request', 'proxy-request-d_2hxd99brRo'].includes(data?.type)) return;
  window.dispatchEvent(new CustomEvent('stand-in:heard', { detail: data.method }));
  const result = { return: data.method === 'getKey' ? KEY : undefined };
  window.postMessage({ type: 'proxy-request-response', id: data.id, result }, location.origin);
});
