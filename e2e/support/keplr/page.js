// The page's side of a stand-in for Keplr: its globals, and an object that asks through `postMessage`.
(async () => {
  // As Keplr's script tag does in Firefox, it then runs after every content script.
  if (window.standInWaits) {
    await new Promise((parsed) => new MutationObserver(parsed).observe(document, { childList: true, subtree: true }));
  }

  const BYTES = '__uint8array__';
  const wrap = (_key, value) => (value instanceof Uint8Array ? BYTES + value.toHex() : value);
  const unwrap = (_key, value) => (value?.startsWith?.(BYTES) ? Uint8Array.fromHex(value.slice(BYTES.length)) : value);

  const waiting = new Map();
  addEventListener('message', ({ data }) => {
    if (data?.type === 'proxy-request-response')
      waiting.get(data.id)?.(JSON.parse(JSON.stringify(data.result), unwrap));
  });
  async function ask(method, ...args) {
    const id = Math.random().toString(16).slice(2);
    const result = await new Promise((resolve) => {
      waiting.set(id, resolve);
      const request = { type: 'proxy-request-d_2hxd99brRo', id, method, args: JSON.parse(JSON.stringify(args, wrap)) };
      window.postMessage(request, location.origin);
    });
    if (result.error) throw new Error(result.error);
    return result.return;
  }

  const getOfflineSigner = (chainId) => ({
    async getAccounts() {
      const key = await ask('getKey', chainId);
      return [{ address: key.bech32Address, algo: 'secp256k1', pubkey: key.pubKey }];
    },
    signDirect: (signer, doc) =>
      ask('signDirect', chainId, signer, { ...doc, accountNumber: `${doc.accountNumber}` }, {}),
  });
  const methods = ['enable', 'getKey', 'experimentalSuggestChain'].map((name) => [
    name,
    (...args) => ask(name, ...args),
  ]);
  const keplr = { ...Object.fromEntries(methods), getOfflineSigner };

  window.standIn = { cameFirst: !('sextant' in window), heard: [] };
  addEventListener('stand-in:heard', ({ detail }) => window.standIn.heard.push(detail));

  const signers = {
    getOfflineSigner,
    getOfflineSignerOnlyAmino: getOfflineSigner,
    getOfflineSignerAuto: getOfflineSigner,
  };
  for (const [name, value] of Object.entries({ keplr, ...signers, getEnigmaUtils: () => ({}) })) {
    // It replaces what is writable, and yields to anything else.
    const there = Object.getOwnPropertyDescriptor(window, name);
    if (!there || there.writable) Object.defineProperty(window, name, { value, writable: false });
  }
  window.keplrRequestMetaIdSupport = true;
})();
