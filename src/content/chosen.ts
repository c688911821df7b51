// The browser runs this only while Sextant is the default wallet. So the provider knows before the page's first script,
// which no message from the background could do. Either script may run first.
import { CHOSEN_EVENT, LOADED_EVENT } from '../shared/page-wire.ts';

const tellProvider = (): boolean => dispatchEvent(new Event(CHOSEN_EVENT));

addEventListener(LOADED_EVENT, tellProvider, { once: true });
tellProvider();
