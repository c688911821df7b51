import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Account } from '../../devnet/facts.ts';
import type { RealChain } from '../../devnet/programs/launch.ts';

// Real contracts on the real gaiad. Their code is wasmd's test data, which Go fetched to build that program.

const CODE = {
  cw20: 'tests/e2e/testdata/cw20_base.wasm.gz',
  /** Migrating a contract to it deletes some of that contract's records. */
  burner: 'x/wasm/keeper/testdata/burner.wasm',
  /** Its `release` pays all that it holds to a beneficiary. */
  hackatom: 'x/wasm/keeper/testdata/hackatom.wasm',
};

function wasmdFolder(): string {
  const cwd = fileURLToPath(new URL('../../devnet/programs/gaia', import.meta.url));
  const args = ['mod', 'download', '-json', 'github.com/CosmWasm/wasmd'];
  return JSON.parse(execFileSync('go', args, { cwd, encoding: 'utf8', env: { ...process.env, GOWORK: 'off' } })).Dir;
}

async function attributeOf(chain: RealChain, hash: string, wanted: string): Promise<string> {
  type Reply = { events: { attributes: { key: string; value: string }[] }[] };
  const { events } = await chain.query<Reply>('tx', hash);
  const found = events.flatMap(({ attributes }) => attributes).find(({ key }) => key === wanted);
  if (!found) throw new Error(`Transaction ${hash} reports no ${wanted}.`);
  return found.value;
}

/** Gives the code's id. */
export async function storeCode(chain: RealChain, name: keyof typeof CODE): Promise<string> {
  const args = ['wasm', 'store', join(wasmdFolder(), CODE[name]), '--gas', '9000000'];
  return attributeOf(chain, (await chain.tx(chain.validator.account, args)).hash, 'code_id');
}

/** Gives the contract's address. Its admin is the validator's account. */
export async function instantiate(
  chain: RealChain,
  codeId: string,
  settings: object,
  ...flags: string[]
): Promise<string> {
  const admin = chain.validator.account;
  const args = ['wasm', 'instantiate', codeId, JSON.stringify(settings), '--label', 'test', '--admin', admin.address];
  return attributeOf(chain, (await chain.tx(admin, [...args, ...flags])).hash, '_contract_address');
}

export interface Cw20 {
  address: string;
  execute(from: Account, call: object): Promise<{ hash: string }>;
  /** The contract's own answer, by the program's command line. */
  query<T>(question: object): Promise<T>;
  balanceOf(address: string): Promise<bigint>;
}

/** A new token of cw20-base with 6 decimals, whose admin is the validator's account. */
export async function newCw20(
  chain: RealChain,
  codeId: string,
  symbol: string,
  balances: Record<string, bigint>,
): Promise<Cw20> {
  const initial_balances = Object.entries(balances).map(([address, amount]) => ({ address, amount: `${amount}` }));
  const address = await instantiate(chain, codeId, { name: `${symbol} token`, symbol, decimals: 6, initial_balances });
  const query = async <T>(question: object): Promise<T> =>
    (await chain.query<{ data: T }>('wasm', 'contract-state', 'smart', address, JSON.stringify(question))).data;
  return {
    address,
    query,
    execute: (from, call) => chain.tx(from, ['wasm', 'execute', address, JSON.stringify(call)]),
    balanceOf: async (owner) => BigInt((await query<{ balance: string }>({ balance: { address: owner } })).balance),
  };
}
