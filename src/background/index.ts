import { startActivity } from './activity/start.ts';
import { startTrust } from './chains/keep-trust.ts';
import { cachingFirstFrame } from './first-frame.ts';
import { startKeyring } from './keyring/start.ts';
import { startSend } from './outbox/start.ts';
import { listenToPages } from './provider/listen.ts';
import { routes } from './routes.ts';
import { keepDefaultWallet } from './sites/default-wallet.ts';
import { listenToWallet } from './wallet-listener.ts';

// Nothing here may wait: a listener that is added late misses the event that woke the background.
listenToWallet(cachingFirstFrame(routes));
listenToPages();
keepDefaultWallet();
startKeyring();
startTrust();
startSend();
startActivity();
