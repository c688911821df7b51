import { parseAddress } from '../core/chains/index.ts';
import { listTooLong } from '../core/gateway/queries/paging.ts';
import { watchBalances } from '../core/gateway/streams/balances.ts';
import { pageOfTransfers, watchTransfers } from '../core/gateway/streams/transfers.ts';
import { onceProvable } from '../core/gateway/upstream.ts';
import { MAX_BALANCES, readBalances, readCoin } from '../core/state/bank.ts';
import type { ChainState } from '../core/state/index.ts';
import { rpcClientOf } from '../shared/rpc-client.ts';
import type { Connection, Moment, Options } from './api.ts';
import { openGateway } from './open.ts';

export type * from './api.ts';

/** Takes what `sextant gateway` takes, and listens on no port. Its errors have a `code`. */
export async function connect(options: Options): Promise<Connection> {
  const gateway = await openGateway(options);
  const { client } = gateway;
  const closed = new AbortController();

  async function read<T>(
    typed: string,
    height: bigint | undefined,
    reader: (state: ChainState, address: string) => Promise<T>,
  ): Promise<T & Moment> {
    const key = parseAddress(typed, client.chain);
    const { value, basis } = await onceProvable(client, height, () =>
      client.read((state) => reader(state, key), { height, key }),
    );
    return { ...value, height: basis.height, basis: basis.kind };
  }

  return {
    balance: (address, denom, { height } = {}) =>
      read(address, height, (state, owner) => readCoin(state, owner, denom)),
    balances: (address, { height } = {}) =>
      read(address, height, async (state, owner) => {
        const { coins, complete } = await readBalances(state, owner);
        if (!complete) throw listTooLong(MAX_BALANCES, 'Ask for each denom.');
        return { coins: coins.map(({ denom, amount }) => ({ denom, amount })) };
      }),
    watchBalances: (addresses, watch) => watchBalances(gateway, { ...watch, addresses, signal: closed.signal }),
    watchTransfers: (addresses, watch) => watchTransfers(gateway, { ...watch, addresses, signal: closed.signal }),
    transfers: (addresses, page) => pageOfTransfers(gateway, { ...page, addresses, signal: closed.signal }),
    rpc: rpcClientOf(gateway.answer),
    close() {
      closed.abort();
      client.light.close();
    },
  };
}
