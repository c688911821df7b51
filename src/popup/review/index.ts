export { ArmedButton } from './armed-button.tsx';
export { Messages } from './messages.tsx';
export { ReviewActions } from './review-actions.tsx';
export { SentenceView } from './sentence.tsx';
export { SignerLine } from './signer-line.tsx';
export { EditButton, TxReview } from './tx-review.tsx';
export { useReview } from './use-review.ts';
export { useValidatorNames } from './use-validator-names.ts';
