import * as v from 'valibot';

/** What a column of a payment list holds. A `note` is left out of the payment. */
export const ROLES = ['address', 'amount', 'token', 'memo', 'note'] as const;
export type Role = (typeof ROLES)[number];

export const MAX_COLUMNS = 40;
export const MAX_HEADING_LENGTH = 200;

/** The user's word on which column is which, with `null` for none yet. It holds only under these very headings. */
export const ColumnChoiceSchema = v.object({
  headings: v.pipe(v.array(v.pipe(v.string(), v.maxLength(MAX_HEADING_LENGTH))), v.maxLength(MAX_COLUMNS)),
  roles: v.pipe(v.array(v.nullable(v.picklist(ROLES))), v.maxLength(MAX_COLUMNS)),
});
export type ColumnChoice = v.InferOutput<typeof ColumnChoiceSchema>;
