import * as v from 'valibot';
import { AuthInfo, TxBody } from '../../proto/cosmos/tx.ts';
import type { Signable } from '../sign-bytes.ts';

export const MAX_EDITED_MEMO_LENGTH = 512;

export const EditsSchema = v.object({
  fee: v.optional(v.object({ denom: v.string(), amount: v.pipe(v.bigint(), v.minValue(0n)) })),
  memo: v.optional(v.pipe(v.string(), v.maxLength(MAX_EDITED_MEMO_LENGTH))),
});
export type Edits = v.InferOutput<typeof EditsSchema>;

/** Only a part that was edited is encoded again. The rest stays byte for byte as it came. */
export function withEdits<T extends Signable>(signable: T, { fee, memo }: Edits): T {
  const edited: Signable = { ...signable };
  const amount = fee && (fee.amount > 0n ? [fee] : []);
  if (edited.mode === 'amino') {
    const { doc } = edited;
    const coins = amount?.map((coin) => ({ denom: coin.denom, amount: coin.amount.toString() }));
    edited.doc = { ...doc, memo: memo ?? doc.memo, fee: { ...doc.fee, amount: coins ?? doc.fee.amount } };
    return edited as T;
  }
  if (memo !== undefined) edited.bodyBytes = TxBody.encode({ ...TxBody.decode(edited.bodyBytes), memo });
  if (amount && edited.mode === 'direct') {
    const authInfo = AuthInfo.decode(edited.authInfoBytes);
    edited.authInfoBytes = AuthInfo.encode({ ...authInfo, fee: { ...authInfo.fee, amount } });
  }
  return edited as T;
}
