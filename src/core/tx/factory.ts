import { min } from '../bigint.ts';
import { EMPTY, fromUtf8 } from '../bytes.ts';
import type { Chain } from '../chains/index.ts';
import { sumCoins } from '../coins.ts';
import { Fault } from '../fault.ts';
import { toBitArray, unpackMultisig } from '../keys/multisig.ts';
import { SIGNATURE_BYTES } from '../keys/public-key.ts';
import type { FeeTerms } from '../profiles/index.ts';
import { once } from '../promises.ts';
import { AuthInfo, type Fee, SIGN_MODES, type SignatureData, type SignMode, TxRaw } from '../proto/cosmos/tx.ts';
import type * as p from '../proto/index.ts';
import { packKey } from './account-key.ts';
import { assertUnderCap, CONVERTED_GAS_ADJUSTMENT, feeFor, gasLimitFor } from './fees.ts';
import { canonical, typesIn } from './read-message.ts';
import { assertGasLimit, checkRequest, type TxRequest, unsignedTx } from './request.ts';
import { withDescriptors } from './signatures.ts';
import { SimulationFailure } from './simulate.ts';
import { OFFLINE, type TxSource } from './source.ts';

export interface TxSigner {
  address: string;
  accountNumber: bigint;
  sequence: bigint;
  /** Undefined for an account that has never signed and whose key was not given. */
  publicKey: p.Any | undefined;
  mode: SignMode;
}

/** Ready to review, and then to sign, or to save unsigned. Plain data. */
export interface PreparedTx {
  chainId: string;
  /** It lists every signer. A signature is empty until it is made. */
  tx: TxRaw;
  signers: TxSigner[];
  fee: Fee;
  /** A node's word, where the gas was simulated. */
  gasUsed: bigint | undefined;
}

async function signerOf(chain: Chain, request: TxRequest, source: TxSource, address: string): Promise<TxSigner> {
  const known = request.signers?.find((signer) => signer.address === address);
  const given = request.unordered ? 0n : known?.sequence;
  const stored = known?.accountNumber === undefined || given === undefined ? await source.account(address) : undefined;
  const [accountNumber, sequence] = [known?.accountNumber ?? stored?.accountNumber, given ?? stored?.sequence];
  if (accountNumber === undefined || sequence === undefined) {
    throw new Fault('no-account', `The chain does not know ${address} yet. It must receive something before it signs.`);
  }
  const publicKey = (known && packKey(chain, known)) ?? stored?.publicKey;
  const mode = unpackMultisig(publicKey) ? 'amino' : (request.mode ?? 'direct');
  return { address, accountNumber, sequence, publicKey, mode };
}

/** Direct-aux does not cover the fee, so the chain does not take it from the one who pays. */
function withPayerMode(signers: TxSigner[], request: TxRequest): TxSigner[] {
  const payer = request.payer ? canonical(request.payer) : signers[0]?.address;
  return signers.map((signer) =>
    signer.address === payer && signer.mode === 'direct-aux' ? { ...signer, mode: 'direct' } : signer,
  );
}

type Listed = Pick<TxSigner, 'publicKey' | 'sequence' | 'mode'>;

/** Lists the signers, with signatures that are empty, or that are of the right size for a simulation. */
function withSigners(tx: TxRaw, signers: Listed[], fill: 'empty' | 'dummy'): TxRaw {
  function dataOf({ publicKey, mode }: Listed): SignatureData {
    const single = { mode: SIGN_MODES[mode], signature: fill === 'dummy' ? new Uint8Array(SIGNATURE_BYTES) : EMPTY };
    const multisig = unpackMultisig(publicKey);
    if (!multisig) return { single };
    const count = fill === 'dummy' ? multisig.threshold : 0;
    const bitarray = toBitArray(multisig.members.map((_, at) => at < count));
    return { multi: { bitarray, signatures: Array.from({ length: count }, () => ({ single })) } };
  }
  return withDescriptors(
    tx,
    signers.map((signer) => ({ publicKey: signer.publicKey, sequence: signer.sequence, data: dataOf(signer) })),
  );
}

const MISMATCH = /account sequence mismatch, expected (\d{1,19}), got (\d{1,19})/;

/** Has `run` simulate the transaction, with dummy signatures. */
export async function tryOut<T>(tx: TxRaw, signers: Listed[], run: (txBytes: Uint8Array) => Promise<T>): Promise<T> {
  const trial = signers.map((signer) => ({ ...signer }));
  for (let retries = 2 * trial.length; ; retries--) {
    try {
      return await run(TxRaw.encode(withSigners(tx, trial, 'dummy')));
    } catch (error) {
      // A node counts what waits in its mempool. Its number is used for the trial alone, and is never signed.
      const [, expected, got] = (error instanceof SimulationFailure && MISMATCH.exec(error.log)) || [];
      const behind = trial.find(({ sequence }) => sequence.toString() === got);
      if (!behind || !expected || retries === 0) throw error;
      behind.sequence = BigInt(expected);
    }
  }
}

function gasUsedBy(request: TxRequest, signers: TxSigner[], source: TxSource): Promise<bigint> {
  // Paying a fee costs a quarter of a send's gas, so the trial pays one too: the smallest, where it is not known yet.
  const fee = 'amount' in request.fee ? request.fee.amount : feeFor(1n, request.fee);
  return tryOut(unsignedTx(request, fee, 0n), signers, (bytes) => source.simulate(bytes, signers[0]?.address ?? ''));
}

async function checkMemo(memo: string | undefined, source: TxSource): Promise<void> {
  const size = fromUtf8(memo ?? '').length;
  const limit = size > 0 ? await source.memoLimit() : undefined;
  if (limit !== undefined && size > limit) {
    throw new Fault('memo-too-long', `The memo takes ${size} bytes, and this chain allows ${limit}.`, {
      values: { size, limit },
    });
  }
}

type ReadTerms = () => Promise<FeeTerms>;

async function checkCap(fee: p.Coin[], bodySize: number, chain: Chain, readTerms: ReadTerms): Promise<void> {
  try {
    assertUnderCap(fee, bodySize, chain);
  } catch {
    // A fee market may have risen far above the listed prices.
    assertUnderCap(fee, bodySize, chain, await readTerms());
  }
}

async function gasOf(
  request: TxRequest,
  signers: TxSigner[],
  source: TxSource,
  readTerms: ReadTerms,
): Promise<{ limit: bigint; used?: bigint }> {
  const { gas, fee } = request;
  if (gas && 'limit' in gas) return gas;
  const [used, terms] = await Promise.all([gasUsedBy(request, signers, source), readTerms()]);
  const paidIn = 'amount' in fee ? fee.amount[0]?.denom : fee.denom;
  const isConverted = terms.rates?.some(({ denom }) => denom === paidIn);
  const adjustment = gas?.adjustment ?? (isConverted ? CONVERTED_GAS_ADJUSTMENT : undefined);
  const wanted = gasLimitFor(used + (terms.unsimulatedGas ?? 0n), adjustment);
  const limit = terms.maxGas && used <= terms.maxGas ? min(wanted, terms.maxGas) : wanted;
  assertGasLimit(limit);
  return { limit, used };
}

/** The one way in which Sextant builds a transaction. With every number given, it needs no source. */
export async function prepareTx(chain: Chain, request: TxRequest, source: TxSource = OFFLINE): Promise<PreparedTx> {
  const content = checkRequest(chain, request);
  const [found] = await Promise.all([
    Promise.all(content.signers.map((address) => signerOf(chain, request, source, address))),
    checkMemo(request.memo, source),
  ]);
  const signers = withPayerMode(found, request);
  const readTerms = once(() => source.feeTerms(typesIn(content.messages)));
  const gas = await gasOf(request, signers, source, readTerms);
  const amount = 'amount' in request.fee ? sumCoins(request.fee.amount) : feeFor(gas.limit, request.fee);
  const tx = withSigners(unsignedTx(request, amount, gas.limit), signers, 'empty');
  if (!request.allowHighFee) await checkCap(amount, tx.bodyBytes.length, chain, readTerms);
  return { chainId: chain.id, tx, signers, fee: AuthInfo.decode(tx.authInfoBytes).fee, gasUsed: gas.used };
}
