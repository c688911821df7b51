export { entriesOf } from './outbox.ts';
export { submitSigned } from './submit.ts';
