import type {
  AccountData,
  DirectAuxSignResponse,
  DirectSignResponse,
  Keplr,
  KeplrSignOptions,
  OfflineAminoSigner,
  OfflineDirectSigner,
} from '@keplr-wallet/types';
import { type RpcClient, rpcClientOf } from '../shared/rpc-client.ts';
import type { Sextant } from '../shared/window.ts';
import { call, callForBytes } from './transport.ts';

/** Keplr's methods for what Sextant does not do. They reject, where a missing one would throw in its caller. */
const UNSUPPORTED = [
  'changeKeyRingName',
  'enigmaDecrypt',
  'enigmaEncrypt',
  'experimentalSignEIP712CosmosTx_v0',
  'getAllWallets',
  'getBitcoinKey',
  'getBitcoinKeysSettled',
  'getEnigmaPubKey',
  'getEnigmaTxEncryptionKey',
  'getSecret20ViewingKey',
  'getStarknetKey',
  'getStarknetKeysSettled',
  'sendEthereumTx',
  'signDirectWithMessages',
  'signEthereum',
  'signFigureMarketsAuth',
  'signICNSAdr36',
  'signPsbt',
  'signPsbts',
  'signStarknetDeployAccountTransaction',
  'signStarknetTx',
  'suggestERC20',
  'switchAccount',
] as const satisfies (keyof Keplr)[];

const noEnigma = (): Promise<never> => call('getEnigmaUtils');

const withDefaults = (options?: KeplrSignOptions): KeplrSignOptions => ({ ...wallet.defaultOptions?.sign, ...options });
const asBytes = (data: string | Uint8Array): Uint8Array =>
  typeof data === 'string' ? new TextEncoder().encode(data) : data;

type Numbers = { accountNumber?: unknown; sequence?: unknown };

/** Numbers cross as decimal text, and come back as they were given: a `Long`, a `bigint` or a string. */
async function signBytes<T extends { signed: Numbers }>(
  method: string,
  ...[chainId, signer, doc, options]: [string, string, Numbers, KeplrSignOptions?]
): Promise<T> {
  const asText = { ...doc, accountNumber: doc.accountNumber?.toString(), sequence: doc.sequence?.toString() };
  const result = await callForBytes<T>(method, chainId, signer, asText, withDefaults(options));
  for (const name of ['accountNumber', 'sequence'] as const) {
    if (name in result.signed) result.signed[name] = doc[name] ?? result.signed[name];
  }
  return result;
}

async function assertOwn(chainId: string, docChainId: string, address: string): Promise<void> {
  if (docChainId !== chainId) throw new Error('Unmatched chain id with the offline signer');
  if ((await wallet.getKey(chainId)).bech32Address !== address) throw new Error('Unknown signer address');
}

/** It has no `signDirect`, whose mere presence makes CosmJS sign direct. */
function aminoSigner(chainId: string, options?: KeplrSignOptions): OfflineAminoSigner {
  const signAmino: OfflineAminoSigner['signAmino'] = async (address, doc) => {
    await assertOwn(chainId, doc.chain_id, address);
    return wallet.signAmino(chainId, address, doc, options);
  };
  const getAccounts = async (): Promise<AccountData[]> => {
    const key = await wallet.getKey(chainId);
    // Keplr says secp256k1 for Ethereum-style keys too, and the libraries of those chains expect it.
    return [{ address: key.bech32Address, algo: 'secp256k1', pubkey: key.pubKey }];
  };
  const signer = { chainId, getAccounts, signAmino, sign: signAmino };
  return signer;
}

function fullSigner(chainId: string, options?: KeplrSignOptions): OfflineAminoSigner & OfflineDirectSigner {
  return {
    ...aminoSigner(chainId, options),
    async signDirect(address, doc) {
      await assertOwn(chainId, doc.chainId, address);
      return wallet.signDirect(chainId, address, doc, options);
    },
  };
}

/** Sites take these objects as a sign that the wallet serves those networks. */
type Absent = 'ethereum' | 'starknet' | 'bitcoin';

interface Provider extends Omit<Keplr, Absent | (typeof UNSUPPORTED)[number]> {
  isSextant: true;
  rpc(chainId: string, options?: { allowUnproven?: boolean }): RpcClient;
}

/** It has every member that the published types promise. */
export const wallet: Provider & Record<keyof Sextant, unknown> = {
  ...Object.fromEntries(UNSUPPORTED.map((method) => [method, () => call(method)])),
  isSextant: true,
  // The version of Keplr whose interface this is: some sites compare it with a minimum.
  version: '0.12.309',
  mode: 'extension',
  defaultOptions: {},
  ping: () => call('ping'),
  enable: (chainIds) => call('enable', chainIds),
  disable: (chainIds) => call('disable', chainIds),
  experimentalSuggestChain: (info) => call('experimentalSuggestChain', info),
  getChainInfoWithoutEndpoints: (chainId) => call('getChainInfoWithoutEndpoints', chainId),
  getChainInfosWithoutEndpoints: () => call('getChainInfosWithoutEndpoints'),
  suggestToken: (chainId, contract) => call('suggestToken', chainId, contract),
  getKey: (chainId) => callForBytes('getKey', chainId),
  getKeysSettled: (chainIds) => callForBytes('getKeysSettled', chainIds),
  signAmino: (chainId, signer, doc, options) => call('signAmino', chainId, signer, doc, withDefaults(options)),
  signDirect: (...args) => signBytes<DirectSignResponse>('signDirect', ...args),
  signDirectAux: (...args) => signBytes<DirectAuxSignResponse>('signDirectAux', ...args),
  signArbitrary: (chainId, signer, data) => call('signArbitrary', chainId, signer, asBytes(data)),
  verifyArbitrary: (chainId, signer, data, sig) => call('verifyArbitrary', chainId, signer, asBytes(data), sig),
  sendTx: (chainId, tx, mode) => callForBytes('sendTx', chainId, tx, mode),
  rpc: (chainId, options) => rpcClientOf((request) => call('rpc', chainId, request, options)),
  getEnigmaUtils: () => ({ getPubkey: noEnigma, getTxEncryptionKey: noEnigma, encrypt: noEnigma, decrypt: noEnigma }),
  getOfflineSigner: fullSigner,
  getOfflineSignerOnlyAmino: aminoSigner,
  getOfflineSignerAuto: (chainId, options) =>
    wallet.getKey(chainId).then(({ isNanoLedger }) => (isNanoLedger ? aminoSigner : fullSigner)(chainId, options)),
};
