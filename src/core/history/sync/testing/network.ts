import { sha256 } from '@noble/hashes/sha2.js';
import { EMPTY, toHex } from '../../../bytes.ts';
import { encodeAddress } from '../../../chains/index.ts';
import type { ChainClient } from '../../../client.ts';
import { Fault, Lie, Unavailable } from '../../../fault.ts';
import { RpcError, type RpcNode, type TxReply, type TxSearch } from '../../../nodes/index.ts';
import type { Basis, Receipt } from '../../../proofs/index.ts';
import { TxBody, TxRaw } from '../../../proto/cosmos/tx.ts';
import * as p from '../../../proto/index.ts';
import { SECOND } from '../../../time.ts';
import { MsgSend } from '../../../tx/messages/index.ts';

// A stand-in for a chain's client, for what real nodes do too seldom to test. Real ones are in e2e/chain/history.test.ts.

export const [OURS = '', THEIRS = ''] = [1, 2].map((byte) => encodeAddress('cosmos', new Uint8Array(20).fill(byte)));
export const timeAt = (height: bigint): bigint => (1_700_000_000n + 5n * height) * SECOND;

const SUCCESS = { code: 0, data: EMPTY, gasWanted: 1n, gasUsed: 1n, log: '', codespace: '', events: [] };

export function payment(amount: number, height: bigint, index = 0): TxReply {
  const coins = [{ denom: 'uatom', amount: BigInt(amount) }];
  const messages = [p.pack(MsgSend, { fromAddress: THEIRS, toAddress: OURS, amount: coins })];
  const tx = TxRaw.encode({ bodyBytes: TxBody.encode({ messages }) });
  return { tx, hash: sha256(tx), height, index, result: SUCCESS, proof: { index: 0n, total: 1n, aunts: [] } };
}

export class IndexNode {
  /** What its index holds of the chain's payments, oldest first. */
  holds = (all: TxReply[]): TxReply[] => all;
  /** Runs before each search for payments is answered. */
  before = (_search: TxSearch): unknown => undefined;
  earliestHeight = 1n;
  isDown = false;
  readonly searches: TxSearch[] = [];
  readonly rpc: RpcNode;

  constructor(
    readonly url: string,
    network: Network,
  ) {
    const txSearch = async (search: TxSearch) => {
      if (this.isDown) throw new Unavailable('unreachable', 'Down.');
      this.searches.push(search);
      if (!search.query.startsWith('transfer.recipient')) return { txs: [], total: 0n };
      this.before(search);
      const { page = 1, perPage = 30 } = search;
      const all = this.holds(network.payments);
      const end = all.length - (page - 1) * perPage;
      if (page > 1 && end <= 0)
        throw new RpcError({ code: -32603, message: '', data: 'page should be within [1, 1] range' });
      const asKept = (hit: TxReply) => (hit.height < this.earliestHeight ? { ...hit, proof: undefined } : hit);
      return {
        txs: all
          .slice(Math.max(0, end - perPage), end)
          .reverse()
          .map(asKept),
        total: BigInt(all.length),
      };
    };
    this.rpc = {
      url,
      txSearch,
      status: async () => ({
        height: network.height,
        time: timeAt(network.height),
        earliestHeight: this.earliestHeight,
      }),
      blockchain: async (height: bigint) => (height < this.earliestHeight ? [] : [{ height, time: timeAt(height) }]),
    } as unknown as RpcNode;
  }
}

export class Network {
  /** What the chain really holds, oldest first. */
  readonly payments: TxReply[] = [];
  readonly nodes: IndexNode[];
  readonly banned = new Set<string>();
  height = 100n;
  /** The lowest block that the light client can verify. */
  reach = 1n;
  root = { kind: 'pinned', height: 1n, hash: Uint8Array.of(1), time: 0n, genesis: false, operators: [], adoptedAt: 0n };
  /** Tells this chain's headers from another's. */
  fork = 0;
  time = timeAt(1_000_000n);
  proofs = 0;
  readonly #real = new Set<string>();

  constructor(count: number) {
    this.nodes = Array.from({ length: count }, (_, at) => new IndexNode(`http://node${at}.test`, this));
  }

  /** Each is of one more than the last. */
  pay(count: number, perBlock = 1): void {
    for (let at = 0; at < count; at++) {
      if (at % perBlock === 0) this.height++;
      const paid = payment(this.payments.length + 1, this.height, at % perBlock);
      this.payments.push(paid);
      this.#real.add(`${paid.height} ${toHex(paid.hash)}`);
    }
  }

  get clock() {
    return { now: () => this.time, sleep: async () => {} };
  }

  get client(): ChainClient {
    const usable = () => this.nodes.filter(({ url }) => !this.banned.has(url)).map(({ rpc }) => rpc);
    const run = async <T>(task: (node: RpcNode) => Promise<T>, { avoid = [] as RpcNode[] } = {}): Promise<T> => {
      let last: unknown = new Unavailable('no-nodes', 'None.');
      for (const node of usable().filter((each) => !avoid.includes(each))) {
        try {
          return await task(node);
        } catch (error) {
          if (error instanceof Lie) this.banned.add(node.url);
          else if (!(error instanceof Unavailable)) throw error;
          last = error;
        }
      }
      throw last;
    };
    const at = async ({ url }: RpcNode, height: bigint) => {
      if (height < this.reach) throw new Fault('height-too-old', 'Too old.', { values: { height, limit: 5000n } });
      const node = this.nodes.find((each) => each.url === url);
      if (node?.isDown || height < (node?.earliestHeight ?? 0n)) throw new Unavailable('pruned', 'Gone.');
      return { hash: Uint8Array.of(this.fork) };
    };
    const basisAt = (height: bigint, node: string) =>
      ({
        kind: 'proven',
        height,
        headerHeight: height + 1n,
        headerHash: toHex(Uint8Array.of(this.fork)),
        time: timeAt(height),
        signedPower: 1n,
        totalPower: 1n,
        root: this.root,
        node,
        witnesses: [],
      }) as Basis;
    const receiptOf = ({ result, proof, ...hit }: TxReply): Receipt => ({
      ...hit,
      time: timeAt(hit.height),
      outcome: result,
      reported: result,
    });
    return {
      chain: { id: 'hub-1', prefix: 'cosmos', assets: [] },
      trustNode: false,
      pool: {
        run,
        nodes: usable,
        nodesFor: usable,
        others: (node: RpcNode) => usable().filter(({ url }) => url !== node.url),
        report: () => this.nodes.map(({ url }) => ({ url, state: this.banned.has(url) ? 'banned' : 'ready' })),
      },
      light: { at, status: async () => ({ root: this.root }), timing: () => ({}) },
      read: async () => ({
        value: [undefined, { coins: [{ denom: 'uatom', amount: this.balance }] }],
        basis: basisAt(this.height, ''),
      }),
      checkReceipt: async (node: RpcNode, hit: TxReply) => {
        await at(node, hit.height);
        this.proofs++;
        if (!this.#real.has(`${hit.height} ${toHex(hit.hash)}`)) throw new Lie('false-inclusion', 'Not there.');
        return { value: receiptOf(hit), basis: basisAt(hit.height, node.url) };
      },
      receiptsAt: (height: bigint) =>
        run(async (node) => {
          await at(node, height);
          return {
            value: this.payments.filter((hit) => hit.height === height).map(receiptOf),
            basis: basisAt(height, node.url),
          };
        }),
    } as unknown as ChainClient;
  }

  get balance(): bigint {
    return BigInt((this.payments.length * (this.payments.length + 1)) / 2);
  }
}
