import { randomInt } from 'node:crypto';
import { createServer, type Server } from 'node:net';

export const LOOPBACK = '127.0.0.1';

// Below the range from which systems give ports to outgoing connections, and above the SDK's and CometBFT's defaults.
const FIRST_PORT = 27_000;
const BLOCKS = 175;
const BLOCK_SIZE = 32;

function listen(port: number): Promise<Server | undefined> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', () => resolve(undefined));
    server.listen(port, LOOPBACK, () => resolve(server.unref()));
  });
}

const close = (server: Server | undefined): Promise<unknown> =>
  new Promise((resolve) => (server ? server.close(resolve) : resolve(undefined)));

/**
 * Finds `count` free ports in a row, from `first`. The port before them stays bound until `release`, which keeps other
 * launchers out of the block even while one of our nodes is down.
 */
export async function reservePorts(count: number): Promise<{ first: number; release(): Promise<unknown> }> {
  if (count >= BLOCK_SIZE) throw new Error(`One chain can have at most ${BLOCK_SIZE - 1} ports.`);
  const start = randomInt(BLOCKS);
  for (let tried = 0; tried < BLOCKS; tried++) {
    const base = FIRST_PORT + ((start + tried) % BLOCKS) * BLOCK_SIZE;
    const guard = await listen(base);
    if (!guard) continue;
    const probes = await Promise.all(Array.from({ length: count }, (_, i) => listen(base + 1 + i)));
    await Promise.all(probes.map(close));
    if (probes.every(Boolean)) return { first: base + 1, release: () => close(guard) };
    await close(guard);
  }
  throw new Error(`No free ports on ${LOOPBACK} between ${FIRST_PORT} and ${FIRST_PORT + BLOCKS * BLOCK_SIZE}.`);
}
