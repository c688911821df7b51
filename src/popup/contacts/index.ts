export { RecipientPicker, SaveContactButton } from './recipients.tsx';
