// `webextension-polyfill` refuses to load outside an extension, so whatever imports the background into Node imports this
// first. The polyfill then hands out this object, as it does Firefox's own, and a test adds the APIs that it needs.
const api = { runtime: { id: 'outside-extension' } };
Object.assign(globalThis, { browser: api, chrome: api });
