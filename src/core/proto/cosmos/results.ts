import * as p from '../index.ts';

/** The `data` of a transaction's result. */
export const TxMsgData = p.message('cosmos.base.abci.v1beta1.TxMsgData', { msgResponses: p.repeated(2, p.Any) });
