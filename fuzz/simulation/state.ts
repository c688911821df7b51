import { fromHex, toBase64 } from '../../src/core/bytes.ts';
import { encodeAddress } from '../../src/core/chains/index.ts';
import { buildApp } from '../../src/core/proofs/testing/tree.ts';
import { balancesPrefix } from '../../src/core/state/bank.ts';
import { Delegation, StakingParams } from '../../src/core/state/staking-types.ts';
import { addressKey, bigEndian, keyOf } from '../../src/core/state/stored.ts';
import { memo } from './memo.ts';

export const PREFIX = 'cosmos';
export const DENOM = 'stake';
export const ACCOUNT = encodeAddress(PREFIX, new Uint8Array(20).fill(5));
const OPERATOR = encodeAddress(`${PREFIX}valoper`, new Uint8Array(20).fill(7));

/** Each height has a balance of its own, so a true figure of the wrong height is false too. */
export const trueBalance = (height: number): bigint => 1000n + BigInt(height);
export const falseBalance = (height: number): bigint => 9_000_000n + BigInt(height);

export interface State {
  appHash: Uint8Array;
  /** The result of `abci_query`, as JSON. */
  query(path: string, hexKey: string): string;
}

/** The least that the readers of a balance and of the unbonding time need, laid out as in SDK 0.53. */
export const stateWith = memo((balance: bigint, unbondingTime: bigint): State => {
  const delegation = Delegation.encode({ delegatorAddress: ACCOUNT, validatorAddress: OPERATOR });
  const app = buildApp({
    upgrade: [
      { key: keyOf(0x02, 'bank'), value: bigEndian(4n) },
      { key: keyOf(0x02, 'staking'), value: bigEndian(5n) },
    ],
    bank: [{ key: keyOf(balancesPrefix(ACCOUNT), DENOM), value: keyOf(`${balance}`) }],
    staking: [
      { key: keyOf(0x31, addressKey(ACCOUNT), addressKey(OPERATOR)), value: delegation },
      { key: keyOf(0x51), value: StakingParams.encode({ unbondingTime, bondDenom: DENOM }) },
    ],
  });
  const query = memo((path: string, hexKey: string) => {
    const { code, log, value, proofOps } = app.query({ path, data: fromHex(hexKey), prove: true });
    const ops = proofOps.map(({ type, key, data }) => ({ type, key: toBase64(key), data: toBase64(data) }));
    return JSON.stringify({ response: { code, log, value: value && toBase64(value), proofOps: { ops } } });
  });
  return { appHash: app.appHash, query };
});
