export { KINDS } from './contact-list.tsx';
export { type Picked, RecipientPicker, SaveContactButton } from './recipients.tsx';
