import { type Chain, encodeAddress, SECP256K1_TYPE_URL } from '../../chains/index.ts';
import { Fault } from '../../fault.ts';
import { addressBytesOf, type Signer, signerOf } from '../../keys/index.ts';
import * as p from '../../proto/index.ts';
import { MsgSend } from '../messages/index.ts';

export const CHAIN: Chain = {
  id: 'test-1',
  name: 'Test',
  prefix: 'cosmos',
  coinType: 118,
  altCoinTypes: [],
  keyType: 'secp256k1',
  pubKeyTypeUrl: SECP256K1_TYPE_URL,
  stakeDenom: 'uatom',
  nodes: [{ url: 'http://127.0.0.1:1', operator: 'Nobody', weight: 1 }],
  assets: [{ denom: 'uatom', symbol: 'ATOM', decimals: 6 }],
  feeTokens: [{ denom: 'uatom', low: '0.01', average: '0.025', high: '0.04' }],
  channels: [],
};

export interface Person extends Signer {
  address: string;
  /** The same bytes, as a validator's address. */
  operator: string;
}

export function personOf(signer: Signer): Person {
  const bytes = addressBytesOf(signer.keyType, signer.publicKey);
  return { ...signer, address: encodeAddress('cosmos', bytes), operator: encodeAddress('cosmosvaloper', bytes) };
}

const fixed = (byte: number): Person => personOf(signerOf('secp256k1', new Uint8Array(32).fill(byte)));
export const [ALICE, BOB, CAROL, DAVE] = [fixed(1), fixed(2), fixed(3), fixed(4)];

export const atoms = (amount: bigint): p.Coin[] => [{ denom: 'uatom', amount }];

export const send = (from: { address: string }, to: { address: string }, amount = atoms(1_500_000n)): p.Any =>
  p.pack(MsgSend, { fromAddress: from.address, toAddress: to.address, amount });

/** The code of the fault that `run` throws, or nothing if it throws none. */
export function refusalOf(run: () => unknown): string | undefined {
  try {
    run();
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error.code;
    throw error;
  }
}
