import { setTimeout as sleep } from 'node:timers/promises';
// The package's index loads its test helpers, which need packages that it does not install.
import { IbcClient } from '@confio/relayer/build/lib/ibcclient.js';
import { Link, type RelayedHeights } from '@confio/relayer/build/lib/link.js';
import { DirectSecp256k1Wallet } from '@cosmjs/proto-signing';
import { Order } from 'cosmjs-types/ibc/core/channel/v1/channel';
import { keysOf } from './accounts.ts';
import type { Progress } from './build.ts';
import { drive } from './driver.ts';
import type { DevnetFacts } from './facts.ts';
import type { RealChain } from './programs/launch.ts';

const POLL_MS = 100;
const PROGRAM_GAS = 1_000_000;
const REST_MS = 1000;
/** A packet this close to its deadline would expire on the way, so it is left to time out. */
const TIMEOUT_MARGIN = { blocks: 2, seconds: 2 };

type Signer = Parameters<typeof IbcClient.connectWithSigner>[1];

/** A transfer channel between two local chains, and Confio's relayer for it. */
export interface Relayer {
  /** The channel's id on the first chain and on the second. */
  channels: [string, string];
  /** For a test that relays step by step. The first chain is its side `A`. */
  link: Link;
  /** Relays packets, acknowledgements and time-outs until the returned function is called. */
  start(onTrouble?: Progress): () => Promise<void>;
}

/**
 * The relayer predates ibc-go 10, which gives a packet's data and acknowledgement only in hex. This adds the plain
 * forms to the events that it reads.
 */
function addPlainAttributes({ tm }: IbcClient): void {
  type Attribute = { key: string; value: string };
  const search = tm.txSearchAll.bind(tm) as unknown as (params: object) => Promise<{
    txs: { result: { events: { attributes: Attribute[] }[] } }[];
  }>;
  const plainForm = ({ key, value }: Attribute): Attribute[] =>
    /^packet_(data|ack)_hex$/.test(key) ? [{ key: key.slice(0, -4), value: Buffer.from(value, 'hex').toString() }] : [];
  Object.assign(tm, {
    async txSearchAll(params: object) {
      const found = await search(params);
      for (const { attributes } of found.txs.flatMap(({ result }) => result.events)) {
        attributes.push(...attributes.flatMap(plainForm));
      }
      return found;
    },
  });
}

/** An unordered channel now reports 0 as its next sequence. A time-out does not use that number, but refuses 0. */
function raiseNextSequence({ query }: IbcClient): void {
  const { nextSequenceReceive } = query.ibc.channel;
  Object.assign(query.ibc.channel, {
    async nextSequenceReceive(port: string, channel: string) {
      const reply = await nextSequenceReceive(port, channel);
      return { ...reply, nextSequenceReceive: reply.nextSequenceReceive || 1n };
    },
  });
}

async function connect(facts: DevnetFacts | RealChain): Promise<IbcClient> {
  const { address, mnemonic } = await ('validator' in facts ? facts : drive(facts)).fundedAccount();
  const signer = await DirectSecp256k1Wallet.fromKey(keysOf(mnemonic).privateKey, facts.prefix);
  const [main] = facts.tokens;
  // The relayer has an older CosmJS of its own, which takes this signer and this price although its types do not.
  const client = await IbcClient.connectWithSigner(facts.nodes[0] as string, signer as Signer, address, {
    gasPrice: (main.gasPrice + main.denom) as unknown as IbcClient['gasPrice'],
    broadcastPollIntervalMs: POLL_MS,
    estimatedBlockTime: POLL_MS,
    estimatedIndexerTime: POLL_MS,
  });
  // A program has no simulation service with its gRPC off, and a fee market makes its figure too low.
  if ('validator' in facts) Object.assign(client.sign, { simulate: async () => PROGRAM_GAS });
  addPlainAttributes(client);
  raiseNextSequence(client);
  return client;
}

function relayUntilStopped(link: Link, onTrouble: Progress): () => Promise<void> {
  let stopped = false;
  const done = (async () => {
    let from: RelayedHeights = {};
    while (!stopped) {
      try {
        from = await link.checkAndRelayPacketsAndAcks(from, TIMEOUT_MARGIN.blocks, TIMEOUT_MARGIN.seconds);
      } catch (error) {
        if (!stopped) onTrouble(`The relayer will try again: ${(error as Error).message}`);
      }
      await sleep(REST_MS);
    }
  })();
  return () => {
    stopped = true;
    return done;
  };
}

/** Makes a client on each chain, a connection and a transfer channel. The handshakes take about 25 blocks. */
export async function linkChains(
  first: DevnetFacts | RealChain,
  second: DevnetFacts | RealChain,
  { trustingSeconds }: { trustingSeconds?: number } = {},
): Promise<Relayer> {
  const [a, b] = await Promise.all([connect(first), connect(second)]);
  const link = await Link.createWithNewConnections(a, b, undefined, trustingSeconds, trustingSeconds);
  const { src, dest } = await link.createChannel('A', 'transfer', 'transfer', Order.ORDER_UNORDERED, 'ics20-1');
  return {
    channels: [src.channelId, dest.channelId],
    link,
    start: (onTrouble = () => {}) => relayUntilStopped(link, onTrouble),
  };
}
