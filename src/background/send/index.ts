export { entriesOf } from './outbox.ts';
export { submitSigned } from './send.ts';
