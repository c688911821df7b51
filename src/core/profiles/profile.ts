import type * as p from '../proto/index.ts';

/** What a chain asks of a fee at one height. With none of these, the listed prices hold. Decimals are times 10^18. */
export interface FeeTerms {
  /** The least price of one unit of gas in the next block. */
  market?: p.DecCoin;
  /** Each node may ask for more than the market does, so no tier falls below the listed one. */
  listedIsFloor?: boolean;
  /** Other tokens that pay fees, each with what one base unit is worth in the main fee token. */
  rates?: p.DecCoin[];
  /** Gas that a real run uses, and a simulation does not. */
  unsimulatedGas?: bigint;
  /** The whole fee for these messages, whatever their gas. */
  flat?: p.Coin[];
  maxGas?: bigint;
  /** The one token that pays for these messages. */
  only?: string;
  /** The share of a payment that the chain keeps. */
  taxRate?: bigint;
}

/** A chain's stores at one height. Each value is proven. */
export interface Stores {
  get(store: string, key: Uint8Array): Promise<Uint8Array | undefined>;
}

/** One node's answer to a query that has no proof. Undefined where it has none. */
export type Ask = (path: string, request?: Uint8Array) => Promise<Uint8Array | undefined>;

export interface FeeRule {
  /** `types` are the type URLs of the transaction's messages, inner ones included. */
  terms?(stores: Stores, types: string[]): Promise<FeeTerms>;
  /** Whether the chain takes fees in a token that has no listed price. */
  takes?(stores: Stores, denom: string): Promise<boolean>;
  /** A base fee that lives in a node's memory, in the main fee token. */
  quoteBaseFee?(ask: Ask): Promise<bigint | undefined>;
  /** What one base unit of a token that it `takes` is worth in the main fee token. */
  quoteRate?(ask: Ask, denom: string): Promise<bigint | undefined>;
  /** The tokens whose payments are taxed. */
  taxes?(denom: string): boolean;
  /** A message that burns `from` to make the fee token, and whose own fee may be paid in `from`. */
  mint?: { type: string; aminoName: string; from: string; to: string };
}

/** A coin type that another wallet uses. `standardKeys` is for one from before a move to Ethereum-style keys. */
export interface Derivation {
  coinType: number;
  standardKeys?: true;
}

/** How far Sextant is known to work on a chain. */
export type Support = 'run' | 'source' | 'unchecked' | 'signing-only';

/** Where a family of chains differs from the plain SDK. */
export interface Profile {
  /** The main networks' IDs. A later revision of one has the same profile. */
  chains: string[];
  /** The IDs of its test networks, which have the same ways. */
  testnets?: string[];
  /** `run` only where a test in e2e/foreign sends with the wallet's code on the chain's own program. */
  support?: Exclude<Support, 'unchecked'>;
  /** Why it is for signing only, or what does not work there. */
  caveat?: string;
  lacks?: ('staking' | 'voting')[];
  /** A module that only this family has. It proves the family under any chain ID, for `rewards`, `txTree` and `gov`. */
  module?: string;

  /** At most this, in nanoseconds, whatever its unbonding parameter would allow. */
  trustingPeriod?: bigint;
  /** Blocks commit to a square of shares, and not to the usual tree of transactions. */
  txTree?: 'shares';
  fees?: FeeRule;
  /** Its own version of the distribution module, and the table in which a change of stake parks rewards, if any. */
  rewards?: { version: number; parkedUnder?: number };
  staking?: {
    /** The package whose `MsgWrapped…` messages take the place of the standard ones. */
    wrappedBy?: string;
    /** About how long unstaking takes, where the parameter does not say. */
    unbondingTime?: bigint;
  };
  gov?: {
    /** Its own version of the module, in which proposals and votes lie as in the SDK's. */
    version?: number;
    noVeto?: true;
    constitutionKey?: number;
    /** Where the deposit that a proposal needs is kept, if it moves with the number of proposals. */
    minDepositKey?: number;
  };
  /** Where they are not the account prefix with `valoper` and `valcons`. */
  prefixes?: { account: string; operator: string; consensus: string };
  derivations?: Derivation[];
  /** What sites are told of it, in Keplr's words, beyond what the registry says. */
  features?: string[];
  /** The type URL of its Ethereum-style public keys, where that cannot be inferred. */
  ethKeyTypeUrl?: string;
  /** Its own type of account that wraps a base account, with the kind of its code hash. */
  ethAccount?: { type: string; codeHash: 'string' | 'bytes' };
}
