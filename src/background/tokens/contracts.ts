import { fromUtf8, toUtf8 } from '../../core/bytes.ts';
import { type Asset, assetOf, contractDenom, parseAddress } from '../../core/chains/index.ts';
import { contractAsset } from '../../core/chains/naming.ts';
import type { ChainClient } from '../../core/client.ts';
import { attempt, Fault, isFault } from '../../core/fault.ts';
import type { Basis } from '../../core/proofs/index.ts';
import * as p from '../../core/proto/index.ts';
import { readContractInfo } from '../../core/state/contract.ts';
import { readCw20Token, readFirstHolder } from '../../core/state/cw20.ts';
import { editSetup } from '../chains/changes.ts';
import { allChains, chainById, clientFor } from '../chains/index.ts';
import { MAX_CONTRACT_TOKENS } from '../chains/setup.ts';
import { askUnproven } from '../node-word.ts';

const SMART_QUERY = '/cosmwasm.wasm.v1.Query/SmartContractState';
const SmartQuery = p.message('cosmwasm.wasm.v1.QuerySmartContractStateRequest', {
  address: p.field(1, p.string),
  queryData: p.field(2, p.bytes),
});
const SmartAnswer = p.message('cosmwasm.wasm.v1.QuerySmartContractStateResponse', { data: p.field(1, p.bytes) });

/** Some tokens store shares and work balances out. The node's word is enough here, since it can only refuse a token. */
async function assertStoresBalances(
  client: ChainClient,
  contract: string,
  holder: { address: string; amount: bigint },
  height: bigint,
): Promise<void> {
  const queryData = fromUtf8(JSON.stringify({ balance: { address: holder.address } }));
  const query = { path: SMART_QUERY, height, data: SmartQuery.encode({ address: contract, queryData }) };
  const answer = await askUnproven(client, query, SmartAnswer).catch((error: unknown) => {
    if (!isFault(error, 'query-declined')) throw error;
  });
  if (answer && attempt(() => JSON.parse(toUtf8(answer.data)).balance) === `${holder.amount}`) return;
  throw new Fault('not-provable', 'This cannot be proven: the contract does not report the balances that it stores.');
}

export interface FoundToken {
  contract: string;
  /** As the wallet would list it. */
  asset: Asset;
  /** What the contract calls itself. */
  name: string;
  symbol: string;
  /** Who can replace the contract's code, if anyone. */
  admin: string | undefined;
  basis: Basis;
}

/** Throws, with the reason, unless the address is that of a CW20 token whose balances can be proven. */
export async function lookUpToken(chainId: string, typed: string): Promise<FoundToken> {
  const client = await clientFor(chainId);
  const contract = parseAddress(typed.trim().replace(/^cw20:/i, ''), client.chain);
  const { value, basis } = await client.read(async (state) => {
    const { name } = client.chain;
    if (state.proven && (await state.moduleVersion('wasm')) === undefined) {
      throw new Fault('no-contract', `${name} has no CosmWasm contracts.`);
    }
    const info = await readContractInfo(state, contract);
    if (!info) throw new Fault('no-contract', `There is no contract at this address on ${name}.`);
    const [token, holder] = await Promise.all([readCw20Token(state, contract), readFirstHolder(state, contract)]);
    return { token, holder, admin: info.admin || undefined };
  });
  const { token, holder, admin } = value;
  if (holder) await assertStoresBalances(client, contract, holder, basis.height);
  const chains = (await allChains()).map(({ chain }) => chain);
  const asset = contractAsset(chainId, contract, token, chains);
  return { contract, asset, name: token.name.slice(0, 100), symbol: token.symbol.slice(0, 100), admin, basis };
}

export const hasToken = async (chainId: string, contract: string): Promise<boolean> =>
  assetOf(contractDenom(contract), await chainById(chainId)).listed;

/** Its symbol and decimals are read from the chain here, so neither a form nor a site supplies them. */
export async function addToken(chainId: string, typed: string): Promise<void> {
  const { asset } = await lookUpToken(chainId, typed);
  await editSetup(chainId, (setup) => {
    const others = setup.tokens?.filter(({ denom }) => denom !== asset.denom) ?? [];
    if (others.length >= MAX_CONTRACT_TOKENS) {
      throw new Fault('too-many-tokens', `Sextant lists at most ${MAX_CONTRACT_TOKENS} added tokens on a chain.`, {
        values: { limit: MAX_CONTRACT_TOKENS },
      });
    }
    return { ...setup, tokens: [...others, asset] };
  });
}

export const removeToken = (chainId: string, contract: string): Promise<void> =>
  editSetup(chainId, (setup) => ({
    ...setup,
    tokens: setup.tokens?.filter(({ denom }) => denom !== contractDenom(contract)),
  }));
