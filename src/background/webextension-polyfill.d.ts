import 'webextension-polyfill';

// What the browsers tell of a sender, and the polyfill's types leave out.
declare module 'webextension-polyfill' {
  namespace Runtime {
    interface MessageSender {
      origin?: string;
      /** Only in Chrome. */
      documentLifecycle?: string;
    }
  }
}
