import { clientOf } from '../../devnet/client.ts';
import type { DevnetFacts } from '../../devnet/facts.ts';
import { DISPUTE_WAIT, WITNESS_WAIT } from '../../src/core/light/limits.ts';
import { memoryStorage } from '../../src/core/light/testing/storage.ts';
import { readBalances } from '../../src/core/state/index.ts';
import { type Clock, MINUTE, systemClock } from '../../src/core/time.ts';

/** Waits longer for witnesses, so that an honest one is heard in time however busy the machine is. */
const patientClock: Clock = {
  now: systemClock.now,
  sleep: (duration, signal) =>
    systemClock.sleep([WITNESS_WAIT, DISPUTE_WAIT].includes(duration) ? MINUTE : duration, signal),
};

interface Options {
  /** The trust record of an earlier wallet. */
  record?: string;
  fetch?: typeof fetch;
}

/** A client for tests of lies: it asks `urls` in turn from the first, and shows its store and its bans. */
export function lightWallet(facts: DevnetFacts, urls: string[], options: Options = {}) {
  const storage = memoryStorage(options.record);
  const client = clientOf(facts, { urls, strategy: 'round-robin', fetch: options.fetch, clock: patientClock, storage });
  const { light, pool } = client;
  return {
    client,
    light,
    storage,
    banned: () => pool.report().flatMap(({ url, state }) => (state === 'banned' ? [url] : [])),
    async balances(address: string, height?: bigint) {
      const { value, basis } = await client.read((state) => readBalances(state, address), { height });
      return { coins: Object.fromEntries(value.coins.map(({ denom, amount }) => [denom, amount])), basis };
    },
  };
}

export type LightWallet = ReturnType<typeof lightWallet>;
