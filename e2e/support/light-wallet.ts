import type { DevnetFacts } from '../../devnet/facts.ts';
import { walletChain } from '../../devnet/wallet-chain.ts';
import { fromHex } from '../../src/core/bytes.ts';
import { createClient } from '../../src/core/client.ts';
import { createLightClient } from '../../src/core/light/index.ts';
import { DISPUTE_WAIT, WITNESS_WAIT } from '../../src/core/light/limits.ts';
import { memoryStorage } from '../../src/core/light/testing/storage.ts';
import { createPool } from '../../src/core/nodes/index.ts';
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

/** The wallet's core on a local chain, asking `urls` in turn from the first. */
export function lightWallet(facts: DevnetFacts, urls: string[], options: Options = {}) {
  const nodes = urls.map((url) => ({ url, operator: url, weight: 1 }));
  const pool = createPool({ nodes, strategy: 'round-robin', fetch: options.fetch ?? fetch, clock: systemClock });
  const storage = memoryStorage(options.record);
  const checkpoint = { height: BigInt(facts.trust.height), hash: fromHex(facts.trust.hash) };
  const light = createLightClient({ chainId: facts.chainId, pool, clock: patientClock, storage, checkpoint });
  const client = createClient({ chain: walletChain(facts, { nodes }), pool, light });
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
