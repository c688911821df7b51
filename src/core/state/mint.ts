import { isFault } from '../fault.ts';
import * as p from '../proto/index.ts';
import type { ChainState, ModuleLayout } from './chain-state.ts';
import { readParams } from './params.ts';
import { decodeFound, decodeStored, keyOf, notProvable, required } from './stored.ts';

const MINTER_KEY = keyOf(0x00);

const Minter = p.message('cosmos.mint.v1beta1.Minter', {
  inflation: p.field(1, p.dec),
  annualProvisions: p.field(2, p.dec),
});
/** Both are times 10^18: a share of the supply, and base units a year. */
export type Minter = p.Infer<typeof Minter>;

export const MintParams = p.message('cosmos.mint.v1beta1.Params', {
  mintDenom: p.field(1, p.string),
  inflationRateChange: p.field(2, p.dec),
  inflationMax: p.field(3, p.dec),
  inflationMin: p.field(4, p.dec),
  goalBonded: p.field(5, p.dec),
  blocksPerYear: p.field(6, p.uint64),
  /** From version 3. As a `oneof`, it is left out of the JSON of a chain that lacks it. */
  maxSupply: p.optional(7, p.int, { oneof: 'cap' }),
});
export type MintParams = p.Infer<typeof MintParams>;

const BothFields = p.message(Minter.name, { first: p.optional(1, p.dec), second: p.optional(2, p.dec) });

/** Many chains have a module of their own under this name. Some keep the SDK's records and mint by another rule. */
const MINT: ModuleLayout = {
  name: 'mint',
  store: 'mint',
  versions: [1, 3],
  /** The SDK writes both figures, even a zero. Osmosis has only one there, and Celestia uses another key. */
  async confirm(snapshot) {
    const { first, second } = decodeFound(BothFields, await snapshot.get('mint', MINTER_KEY)) ?? {};
    return first !== undefined && second !== undefined;
  },
};

export async function readMinter(state: ChainState): Promise<Minter> {
  return decodeStored(Minter, required(await state.module(MINT).get(MINTER_KEY), MINT.name));
}

export async function readMintParams(state: ChainState): Promise<MintParams> {
  const params = await readParams(state, {
    module: MINT,
    type: MintParams,
    key: 0x01,
    since: 2,
    legacy: {
      mint_denom: 'MintDenom',
      inflation_rate_change: 'InflationRateChange',
      inflation_max: 'InflationMax',
      inflation_min: 'InflationMin',
      goal_bonded: 'GoalBonded',
      blocks_per_year: 'BlocksPerYear',
    },
  }).catch((error: unknown) => {
    throw isFault(error, 'malformed') ? notProvable(MINT.name) : error;
  });
  // The SDK refuses a zero, so this is a fork's record.
  if (params.blocksPerYear === 0n) throw notProvable(MINT.name);
  return params;
}
