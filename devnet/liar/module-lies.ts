import { BandPrice } from '../../src/core/prices/sources.ts';
import * as p from '../../src/core/proto/index.ts';
import { type Behaviour, editing } from './behaviour.ts';
import { hiding } from './hiding.ts';
import { keyQueryOf, listOf, proofIn, replyWith, type Table } from './store.ts';

const CURRENT_REWARDS: Table = { store: 'distribution', byte: 0x06 };
const CurrentRewards = p.message('cosmos.distribution.v1beta1.ValidatorCurrentRewards', {
  rewards: p.repeated(1, p.DecCoin),
  period: p.field(2, p.uint64),
});

const BAND_PRICES: Table = { store: 'feeds', byte: 0x11, shared: true };

export const MODULE_LIES = {
  'hidden-delegation': hiding("one of an account's delegations", { store: 'staking', byte: 0x31 }),
  'hidden-unbonding': hiding("one of an account's unbondings", { store: 'staking', byte: 0x32 }),
  'hidden-proposal': hiding('one of the proposals that are open for votes', { store: 'gov', byte: 0x01, shared: true }),
  'hidden-grant': hiding('one of the grants that an account has given', { store: 'authz', byte: 0x01 }),
  'false-price': editing("puts each of Band's prices a tenth higher", {
    abci_query(result, params) {
      const [query, proof] = [keyQueryOf({ method: 'abci_query', params }), proofIn(result)];
      if (!query || !listOf(BAND_PRICES, query) || !proof?.inner.exist) return result;
      const record = BandPrice.decode(proof.inner.exist.value);
      proof.inner.exist.value = BandPrice.encode({ ...record, price: (record.price * 11n) / 10n });
      return replyWith(query, proof);
    },
  }),
  'inflated-reward': editing("puts each validator's current rewards at a million tokens", {
    abci_query(result, params, { facts }) {
      const [query, proof] = [keyQueryOf({ method: 'abci_query', params }), proofIn(result)];
      if (!query || !listOf(CURRENT_REWARDS, query) || !proof?.inner.exist) return result;
      const { period } = CurrentRewards.decode(proof.inner.exist.value);
      const rewards = [{ denom: facts.denom, amount: 10n ** 12n * p.DEC_ONE }];
      proof.inner.exist.value = CurrentRewards.encode({ rewards, period });
      return replyWith(query, proof);
    },
  }),
} satisfies Record<string, Behaviour>;
