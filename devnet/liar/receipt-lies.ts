import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, toBase64, toHex } from '../../src/core/bytes.ts';
import { type Behaviour, editing, type Json } from './behaviour.ts';

const INSUFFICIENT_FUNDS = 5;

function reverse(result: Json): void {
  result.code = result.code ? 0 : INSUFFICIENT_FUNDS;
}

export const RECEIPT_LIES = {
  'false-result': editing('reports every success as a failure, and every failure as a success', {
    tx: ({ tx_result }) => reverse(tx_result),
    block_results: ({ txs_results }) => txs_results?.forEach(reverse),
  }),
  'false-index': editing('gives a transaction another place than its proof does', {
    tx(result) {
      result.index += 1;
    },
  }),
  'false-inclusion': editing('puts a transaction in the block before its own', {
    tx(result) {
      result.height = `${BigInt(result.height) - 1n}`;
    },
  }),
  'other-transaction': editing('answers with another transaction than was asked for', {
    tx(result) {
      const other = fromBase64(result.tx).toReversed();
      Object.assign(result, { tx: toBase64(other), hash: toHex(sha256(other)) });
    },
  }),
} satisfies Record<string, Behaviour>;
