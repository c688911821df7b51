import { revealInvisible } from '../../text.ts';

/** Loose on purpose: an address with a slip in it must still count as one, so that its row is named and not skipped. */
export const looksLikeAddress = (cell: string): boolean =>
  /^\p{Cf}*([a-z][\w@:-]{0,82}1|0x)[a-z0-9]{25,}\p{Cf}*$/iu.test(cell);

export const looksLikeAmount = (cell: string): boolean =>
  /^[-+(]?[\p{Sc}\s]*[.,]?\d/u.test(cell) && !looksLikeAddress(cell);

/** A number and nothing else but its unit. */
export const isFigure = (cell: string): boolean =>
  /^[-+(]?\p{Sc}? ?[.,]?\d[\d.,'’\s]*(\p{L}[\w/]*|\p{Sc})?\)?$/u.test(cell) && !looksLikeAddress(cell);

/** What a spreadsheet saves for a formula that failed, in any language, or for a column that was too narrow. */
export const isSheetError = (cell: string): boolean =>
  /^(#[¡¿]?[\p{L}\d/_]+[!?]|#N\/?[A-Z]|#{3,}|Err:\d+)$/u.test(cell);

export const quoted = (text: string): string => `“${revealInvisible(text.slice(0, 40))}”`;
