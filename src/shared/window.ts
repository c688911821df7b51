// The types of `window.sextant`, which the package gives as `sextant/window`. They need no other package.
import type { RpcClient } from './rpc-client.ts';

export interface Key {
  readonly name: string;
  readonly algo: string;
  readonly pubKey: Uint8Array;
  readonly address: Uint8Array;
  readonly bech32Address: string;
  readonly ethereumHexAddress: string;
  readonly isNanoLedger: boolean;
  readonly isKeystone: boolean;
}

export interface SignOptions {
  readonly preferNoSetFee?: boolean;
  readonly preferNoSetMemo?: boolean;
  readonly disableBalanceCheck?: boolean;
}

export interface Signature {
  readonly pub_key: { readonly type: string; readonly value: string };
  readonly signature: string;
}

/** The document as it was signed, since the user may have changed its fee or memo. */
export interface Signed<Doc> {
  readonly signed: Doc;
  readonly signature: Signature;
}

export interface AminoDoc {
  readonly chain_id: string;
  readonly account_number: string;
  readonly sequence: string;
  readonly fee: {
    readonly amount: readonly { readonly denom: string; readonly amount: string }[];
    readonly gas: string;
  };
  readonly msgs: readonly { readonly type: string; readonly value: unknown }[];
  readonly memo: string;
}

/** A `bigint`, a `Long` or decimal text. It comes back as it was given. */
type Uint64 = { toString(): string };

export interface DirectDoc {
  readonly chainId: string;
  readonly accountNumber: Uint64;
  readonly bodyBytes: Uint8Array;
  readonly authInfoBytes: Uint8Array;
}

export interface AuxDoc extends Omit<DirectDoc, 'authInfoBytes'> {
  readonly sequence: Uint64;
  readonly publicKey: { readonly typeUrl: string; readonly value: Uint8Array };
}

/** CosmJS takes these as its `OfflineSigner`. */
export interface AminoSigner {
  getAccounts(): Promise<readonly { address: string; algo: 'secp256k1'; pubkey: Uint8Array }[]>;
  signAmino<Doc extends AminoDoc>(address: string, doc: Doc): Promise<Signed<Doc>>;
}

export interface DirectSigner extends AminoSigner {
  signDirect<Doc extends DirectDoc>(address: string, doc: Doc): Promise<Signed<Doc>>;
}

export interface Currency {
  readonly coinDenom: string;
  readonly coinMinimalDenom: string;
  readonly coinDecimals: number;
}

/** The members of Keplr's `ChainInfo` that Sextant keeps. */
export interface ChainInfo {
  readonly chainId: string;
  readonly chainName: string;
  readonly bip44: { readonly coinType: number };
  readonly alternativeBIP44s?: readonly { readonly coinType: number }[];
  readonly bech32Config?: Readonly<Record<`bech32Prefix${'Acc' | 'Val' | 'Cons'}${'Addr' | 'Pub'}`, string>>;
  readonly currencies: readonly Currency[];
  readonly feeCurrencies: readonly (Currency & {
    readonly gasPriceStep?: Readonly<Record<'low' | 'average' | 'high', number>>;
  })[];
  readonly stakeCurrency?: Currency;
  readonly features?: readonly string[];
}

type Settled<T> = { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: { message: string } };

export interface Sextant {
  readonly isSextant: true;
  /** The version of Keplr whose interface this is. */
  readonly version: string;
  readonly mode: 'extension';
  defaultOptions: { readonly sign?: SignOptions };
  ping(): Promise<void>;
  enable(chainIds: string | string[]): Promise<void>;
  disable(chainIds?: string | string[]): Promise<void>;
  getKey(chainId: string): Promise<Key>;
  getKeysSettled(chainIds: string[]): Promise<Settled<Key>[]>;
  getOfflineSigner(chainId: string, options?: SignOptions): DirectSigner;
  getOfflineSignerOnlyAmino(chainId: string, options?: SignOptions): AminoSigner;
  getOfflineSignerAuto(chainId: string, options?: SignOptions): Promise<AminoSigner | DirectSigner>;
  signAmino<Doc extends AminoDoc>(
    chainId: string,
    signer: string,
    doc: Doc,
    options?: SignOptions,
  ): Promise<Signed<Doc>>;
  signDirect<Doc extends DirectDoc>(
    chainId: string,
    signer: string,
    doc: Doc,
    options?: SignOptions,
  ): Promise<Signed<Doc>>;
  signDirectAux<Doc extends AuxDoc>(
    chainId: string,
    signer: string,
    doc: Doc,
    options?: SignOptions,
  ): Promise<Signed<Doc>>;
  signArbitrary(chainId: string, signer: string, data: string | Uint8Array): Promise<Signature>;
  verifyArbitrary(chainId: string, signer: string, data: string | Uint8Array, signature: Signature): Promise<boolean>;
  /** Gives the transaction's hash. */
  sendTx(chainId: string, tx: Uint8Array, mode: 'async' | 'sync' | 'block'): Promise<Uint8Array>;
  /** A client for CosmJS that answers from proofs. */
  rpc(chainId: string, options?: { allowUnproven?: boolean }): RpcClient;
  experimentalSuggestChain<Info extends ChainInfo & { rpc: string; rest: string }>(info: Info): Promise<void>;
  suggestToken(chainId: string, contractAddress: string): Promise<void>;
  getChainInfoWithoutEndpoints(chainId: string): Promise<ChainInfo>;
  getChainInfosWithoutEndpoints(): Promise<ChainInfo[]>;
}

declare global {
  interface Window {
    /** Undefined where Sextant is not installed. */
    sextant?: Sextant;
  }

  interface WindowEventMap {
    sextant_keystorechange: Event;
  }
}
