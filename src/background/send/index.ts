export { entriesOf } from './outbox.ts';
export { forgetSends, submitSigned } from './send.ts';
