import * as v from 'valibot';

/** What a column of a payment list holds. A `note` is left out of the payment. */
export const ROLES = ['address', 'amount', 'token', 'memo', 'note'] as const;
export type Role = (typeof ROLES)[number];

export const MAX_COLUMNS = 40;

/** The user's word on which column is which. It holds only for a list that has these very headings. */
export const ColumnChoiceSchema = v.object({
  headings: v.pipe(v.array(v.pipe(v.string(), v.maxLength(200))), v.maxLength(MAX_COLUMNS)),
  roles: v.pipe(v.array(v.picklist(ROLES)), v.maxLength(MAX_COLUMNS)),
});
export type ColumnChoice = v.InferOutput<typeof ColumnChoiceSchema>;
