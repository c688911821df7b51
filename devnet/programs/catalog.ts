import type { Token } from '../facts.ts';
import type { Genesis } from '../genesis.ts';
import { LOOPBACK } from '../ports.ts';
import { type Settings, tcp } from '../settings.ts';
import { goTool, type Install, injectiveFromPyPi } from './install.ts';

/** Changes to a node's `config.toml` and `app.toml`. */
export interface NodeSettings {
  comet?: Settings;
  app?: Settings;
}

/** A chain's own node program, and where it differs from the others. */
export interface Program {
  command: string;
  install: Install;
  /** The minor version of its Cosmos SDK: 53 for 0.53. */
  sdk: number;
  chainId: string;
  prefix: string;
  token: Required<Token>;
  /** The command that funds an account in the genesis, if it is not the SDK's. */
  addAccount?(chainId: string): string[];
  queryFlags?(chainId: string): string[];
  /** Whether it has `tx_status`, which finds a transaction without an index. */
  hasTxStatus?: boolean;
  /** Whether its commands need the chain ID in `client.toml`, whatever their flags say. */
  needsClientChainId?: boolean;
  gentxFlags?: string[];
  startFlags?: string[];
  editGenesis?(genesis: Genesis, token: Required<Token>): void;
  /** It may listen on `sparePort` and the port after it. */
  settings?(sparePort: number): NodeSettings;
}

const STAKE = { denom: 'ustake', symbol: 'STAKE', decimals: 6, gasPrice: '0.01' };

export const PROGRAMS = {
  gaia: {
    command: 'gaiad',
    install: goTool('gaia', 'github.com/CosmWasm/wasmvm/v2'),
    sdk: 53,
    chainId: 'cosmoshub-4',
    prefix: 'cosmos',
    token: { denom: 'uatom', symbol: 'ATOM', decimals: 6, gasPrice: '0.005' },
    editGenesis({ app_state: { feemarket } }, { gasPrice }) {
      feemarket.params.min_base_gas_price = gasPrice;
      feemarket.state.base_gas_price = gasPrice;
    },
  },
  evm: {
    command: 'evmd',
    install: goTool('evm'),
    sdk: 53,
    chainId: 'evm-1',
    prefix: 'cosmos',
    token: { denom: 'atest', symbol: 'TEST', decimals: 18, gasPrice: '1000000000' },
    gentxFlags: ['--gas-prices', '1000000000atest'],
    needsClientChainId: true,
    // With no floor, the base fee falls to nothing over empty blocks.
    editGenesis({ app_state: { feemarket } }, { gasPrice }) {
      feemarket.params.min_gas_price = gasPrice;
    },
  },
  celestia: {
    command: 'celestia-appd',
    install: goTool('celestia'),
    sdk: 50,
    chainId: 'celestia',
    prefix: 'celestia',
    token: { denom: 'utia', symbol: 'TIA', decimals: 6, gasPrice: '0.004' },
    hasTxStatus: true,
    gentxFlags: ['--fees', '2000utia'],
    // It ignores the timeouts in its settings.
    startFlags: ['--force-no-bbr', '--delayed-precommit-timeout', '750ms'],
    // It does not start without both of its gRPC servers.
    settings: (port) => ({
      comet: { 'rpc.grpc_laddr': tcp(port) },
      app: { 'grpc.enable': true, 'grpc.address': `${LOOPBACK}:${port + 1}` },
    }),
  },
  'sdk-0.45': {
    command: 'simd',
    install: goTool('sdk-0.45'),
    sdk: 45,
    chainId: 'sdk45-1',
    prefix: 'cosmos',
    token: STAKE,
    // Tendermint 0.34 dates each block at least a second after the last, so faster blocks run ahead of the clock.
    settings: () => ({ comet: { 'consensus.timeout_commit': '1s' } }),
  },
  'sdk-0.47': {
    command: 'simd',
    install: goTool('sdk-0.47'),
    sdk: 47,
    chainId: 'sdk47-1',
    prefix: 'cosmos',
    token: STAKE,
  },
  wasmd: {
    command: 'wasmd',
    install: goTool('wasmd', 'github.com/CosmWasm/wasmvm/v3'),
    sdk: 54,
    chainId: 'wasmd-1',
    prefix: 'wasm',
    token: STAKE,
  },
  injective: {
    command: 'injectived',
    install: injectiveFromPyPi,
    sdk: 50,
    chainId: 'injective-1',
    prefix: 'inj',
    token: { denom: 'inj', symbol: 'INJ', decimals: 18, gasPrice: '160000000' },
    addAccount: (chainId) => ['add-genesis-account', '--chain-id', chainId],
    queryFlags: (chainId) => ['--chain-id', chainId],
  },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

/** Makes Celestia keep what most nodes keep, and it does not by default: an index, and each block's results. */
export const WITH_INDEX: NodeSettings = {
  comet: { 'tx_index.indexer': 'kv', 'storage.discard_abci_responses': false },
};
