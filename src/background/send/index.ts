export { type Entry, entriesOf, senders } from './outbox.ts';
export { submitSigned } from './send.ts';
