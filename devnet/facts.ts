export interface Account {
  address: string;
  mnemonic: string;
}

export interface Validator {
  moniker: string;
  /** The `valoper` form of its account's address. */
  operatorAddress: string;
  account: Account;
  /** Its Ed25519 key: the address in upper-case hex, the public key and the 32-byte private seed in base64. */
  consensus: { address: string; publicKey: string; seed: string };
}

export interface Token {
  denom: string;
  symbol: string;
  decimals: number;
  /** The least that the nodes accept for a unit of gas. A token without one pays no fees. */
  gasPrice?: string;
}

/** All that another process needs to use a running local chain. `.devnet/chain.json` holds exactly this. */
export interface DevnetFacts {
  version: 1;
  chainId: string;
  /** The staking and main fee denom. */
  denom: string;
  /** RPC addresses. Node `i` signs as validator `i`. */
  nodes: string[];
  trust: { height: number; hash: string };
  /** Funded accounts. The first holds every token, the others only `denom`. */
  accounts: Account[];
  prefix: string;
  /** The first is `denom`. */
  tokens: [Token, ...Token[]];
  /** The first node's REST address, and its gRPC host and port. */
  rest: string;
  grpc: string;
  validators: Validator[];
  /** Holds plenty of every token, so that tests need not spend from `accounts`. */
  faucet: Account;
  /** The path of the chain's command line. */
  binary: string;
}

/** What the wallet must be told of any chain on loopback. */
export type ChainFacts = Pick<DevnetFacts, 'chainId' | 'denom' | 'prefix' | 'nodes' | 'trust' | 'tokens'>;
