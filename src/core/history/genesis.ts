import * as v from 'valibot';
import { decodeAddress } from '../chains/index.ts';
import { attempt } from '../fault.ts';
import { DEC_ONE } from '../proto/index.ts';
import { parseTime } from '../time.ts';
import { INTO_BALANCE, OUT_OF_BALANCE, type Part } from './model.ts';
import { MAX_PARTS } from './parts.ts';

const name = v.pipe(v.string(), v.maxLength(200));
const whole = v.pipe(
  v.string(),
  v.regex(/^\d{1,78}$/),
  v.transform((digits) => BigInt(digits)),
);
const dec = v.pipe(
  v.string(),
  v.regex(/^\d{1,78}(\.\d{1,18})?$/),
  v.transform((text) => {
    const [units = '', fraction = ''] = text.split('.');
    return BigInt(units + fraction.padEnd(18, '0'));
  }),
);
const time = v.pipe(
  name,
  v.transform((text) => attempt(() => parseTime(text))),
  v.bigint(),
);
const coin = v.object({ denom: name, amount: whole });
const list = <S extends v.GenericSchema>(item: S) => v.nullish(v.array(item), []);
const parties = { delegator_address: name, validator_address: name };

/** A validator's first transaction, which the file holds and no block does. */
const GenTx = v.object({
  body: v.object({ messages: v.tuple([v.object({ validator_address: name, value: coin })]) }),
  auth_info: v.object({ fee: v.object({ amount: list(coin) }) }),
});

export const GenesisSchema = v.object({
  genesis_time: time,
  chain_id: name,
  app_state: v.object({
    bank: v.object({ balances: list(v.object({ address: name, coins: list(coin) })) }),
    genutil: v.nullish(v.object({ gen_txs: list(v.unknown()) })),
    staking: v.nullish(
      v.object({
        params: v.object({ bond_denom: name }),
        validators: list(v.object({ operator_address: name, tokens: whole, delegator_shares: dec })),
        delegations: list(v.object({ ...parties, shares: dec })),
        unbonding_delegations: list(
          v.object({
            ...parties,
            entries: list(v.object({ creation_height: whole, completion_time: time, balance: whole })),
          }),
        ),
      }),
    ),
  }),
});
type State = v.InferOutput<typeof GenesisSchema>['app_state'];

const GIVEN = { kind: 'genesis', from: 'outside', proven: false } as const;

function stakesIn(staking: State['staking'], address: string): Part[] {
  if (!staking) return [];
  const denom = staking.params.bond_denom;
  const ours = ({ delegator_address }: { delegator_address: string }): boolean => delegator_address === address;
  const stakes = staking.delegations.filter(ours).map(({ validator_address: validator, shares }): Part => {
    const { tokens = 0n, delegator_shares: all = DEC_ONE } =
      staking.validators.find(({ operator_address }) => operator_address === validator) ?? {};
    return { ...GIVEN, to: 'stake', coin: { denom, amount: all > 0n ? (shares * tokens) / all : 0n }, validator };
  });
  const unstakings = staking.unbonding_delegations.filter(ours).flatMap(({ validator_address: validator, entries }) =>
    entries.map(({ balance: amount, creation_height: began, completion_time: until }): Part => {
      return { ...GIVEN, to: 'unstaking', coin: { denom, amount }, validator, began, until };
    }),
  );
  return [...stakes, ...unstakings];
}

function selfStakesIn(genutil: State['genutil'], address: string): Part[] {
  const bytesOf = (text: string): string | undefined => attempt(() => decodeAddress(text).bytes.join());
  return (genutil?.gen_txs ?? []).flatMap((each): Part[] => {
    const { success, output } = v.safeParse(GenTx, each);
    if (!success) return [];
    const [{ validator_address: validator, value }] = output.body.messages;
    if (bytesOf(validator) !== bytesOf(address)) return [];
    return [
      { kind: 'staked', coin: value, from: 'balance', to: 'stake', proven: false, validator },
      ...output.auth_info.fee.amount.map((coin): Part => ({ kind: 'fee', coin, ...OUT_OF_BALANCE, proven: false })),
    ];
  });
}

/** What a genesis file gives one account. */
export function genesisParts({ bank, staking, genutil }: State, address: string): Part[] {
  const coins = bank.balances.find((each) => each.address === address)?.coins ?? [];
  return [
    ...coins.map((coin): Part => ({ ...GIVEN, ...INTO_BALANCE, coin })),
    ...stakesIn(staking, address),
    ...selfStakesIn(genutil, address),
  ]
    .filter(({ coin }) => coin.amount > 0n)
    .slice(0, MAX_PARTS);
}
