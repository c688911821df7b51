import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** Loopback ports before a local chain's nodes, which can lose all that is in flight. */
export interface Relay {
  urls: string[];
  /** While it is down, open connections are cut and new ones are refused. */
  setDown(down: boolean): void;
  /** Runs once a node has answered a broadcast. The wallet gets that answer only afterwards, if at all. */
  onBroadcast?(): Promise<void>;
  stop(): Promise<void>;
}

export async function startRelay(nodes: string[]): Promise<Relay> {
  const open = new Set<Socket>();
  let isDown = false;

  function join(wallet: Socket, { hostname, port }: URL): void {
    const node = connect({ host: hostname, port: Number(port), noDelay: true });
    let broadcasting = false;
    let delivered: Promise<unknown> = Promise.resolve();
    const inOrder = (deliver: () => unknown): void => {
      delivered = delivered.then(deliver).catch(() => wallet.destroy());
    };
    open.add(wallet);
    wallet.on('data', (chunk) => {
      broadcasting ||= chunk.includes('broadcast_tx');
      node.write(chunk);
    });
    node.on('data', (chunk) => {
      if (broadcasting) inOrder(() => relay.onBroadcast?.());
      broadcasting = false;
      inOrder(() => wallet.write(chunk));
    });
    // An error is followed by a close.
    node.on('error', () => {}).on('close', () => inOrder(() => wallet.end()));
    wallet.on('error', () => {}).on('close', () => open.delete(wallet) && node.destroy());
  }

  const servers = nodes.map((node) =>
    createServer({ noDelay: true }, (wallet) => (isDown ? wallet.destroy() : join(wallet, new URL(node)))),
  );
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const relay: Relay = {
    urls: servers.map((server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`),
    setDown(down) {
      isDown = down;
      if (down) for (const socket of open) socket.destroy();
    },
    async stop() {
      relay.setDown(true);
      await Promise.all(servers.map((server) => once(server.close(), 'close')));
    },
  };
  return relay;
}
