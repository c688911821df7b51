import { formatTime, SECOND } from '../../src/core/time.ts';
import { CHAIN_ID, falseState, type History, type RealChain } from './histories.ts';

export const TRICKS = ['false-proof', 'false-unbonding', 'no-store', 'false-signature', 'false-status'] as const;

/** How a node behaves for now. An honest one has only the first five. */
export interface Conduct {
  link: 'up' | 'down' | 'hanging';
  latency: bigint;
  /** How late it gets each block. */
  lag?: bigint;
  stalledAt?: bigint;
  /** How many blocks it keeps. */
  keeps?: number;
  forgery?: History;
  /** Above this height it serves the real chain again. */
  forgedUpTo?: number;
  trick?: (typeof TRICKS)[number];
}

export interface Call {
  id: number;
  method: string;
  params: Record<string, string | undefined>;
}

/** A forger dates its newest block this far ahead, which is within the drift that the wallet allows. */
const FORGER_LEAD = 4n * SECOND;

class Refusal {
  constructor(readonly data: string) {}
}

/** Answers CometBFT's JSON-RPC, with the refusals that a real node gives. */
export class SimulatedNode {
  readonly url: string;

  constructor(
    readonly name: string,
    readonly operator: string,
    readonly honest: boolean,
    private readonly real: RealChain,
    public conduct: Conduct,
  ) {
    this.url = `http://${name}.test`;
  }

  answer(call: Call, now: bigint, note: (situation: string) => void): string {
    try {
      return `{"jsonrpc":"2.0","id":${call.id},"result":${this.#result(call, now, note)}}`;
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      const error = { code: -32603, message: 'Internal error', data: refusal.data };
      return JSON.stringify({ jsonrpc: '2.0', id: call.id, error });
    }
  }

  #historyAt(height: number): History {
    const { forgery, forgedUpTo = forgery?.last ?? Infinity } = this.conduct;
    return forgery && height <= forgedUpTo ? forgery : this.real;
  }

  #tipAt(now: bigint): number {
    const { lag = 0n, stalledAt = now } = this.conduct;
    const history = this.#historyAt(this.real.tipAt(stalledAt));
    return history.tipAt(stalledAt - lag + (history === this.real ? 0n : FORGER_LEAD));
  }

  #result({ method, params }: Call, now: bigint, note: (situation: string) => void): string {
    const { keeps = Infinity, trick, lag, stalledAt } = this.conduct;
    const tip = this.#tipAt(now);
    const earliest = Math.max(1, tip - keeps);
    const height = Number(params.height ?? tip);
    const assertKept = (wanted: number, highest = tip): void => {
      if (wanted > highest) {
        throw new Refusal(`height ${wanted} must be less than or equal to the current blockchain height ${tip}`);
      }
      if (wanted >= earliest) return;
      note('a node had pruned the block');
      throw new Refusal(`height ${wanted} is not available, lowest height is ${earliest}`);
    };
    if (lag) note('a lagging node answered');
    if (stalledAt) note('a stalled node answered');

    switch (method) {
      case 'status': {
        const claimed = trick === 'false-status' ? tip + 30 : tip;
        if (claimed !== tip) note('a node claimed a false height');
        const sync_info = {
          latest_block_height: `${claimed}`,
          latest_block_time: formatTime(this.#historyAt(tip).timeAt(claimed)),
          earliest_block_height: `${earliest}`,
        };
        return JSON.stringify({ node_info: { network: CHAIN_ID }, sync_info });
      }
      case 'commit': {
        assertKept(height);
        const block = this.#historyAt(height).block(height);
        let commit = block.commitJson(height < tip);
        if (commit !== block.commitJson(false)) note('a node served a relabelled vote');
        if (trick === 'false-signature') {
          note('a node served a false signature');
          commit = commit.replace(/(?<="signature":")./, (first) => (first === 'A' ? 'B' : 'A'));
        }
        return `{"signed_header":{"header":${block.headerJson},"commit":${commit}}}`;
      }
      case 'validators': {
        assertKept(height, tip + 1);
        const history = this.#historyAt(height);
        const total = history.validatorsAt(height).length;
        return `{"block_height":"${height}","total":"${total}","validators":${history.validatorsJson(height)}}`;
      }
      case 'blockchain': {
        const max = Math.min(Number(params.maxHeight), tip);
        const min = Math.max(Number(params.minHeight), earliest, max - 19);
        if (min > max) throw new Refusal(`min height ${min} can't be greater than max height ${max}`);
        const heights = Array.from({ length: max - min + 1 }, (_, below) => max - below);
        return `{"block_metas":[${heights.map((at) => `{"header":${this.#historyAt(at).block(at).headerJson}}`)}]}`;
      }
      case 'abci_query':
        if (height > tip) return failedQuery('cannot query with height in the future');
        if (height < earliest) return failedQuery(`failed to load state at height ${height}; version does not exist`);
        return this.#query(params.path ?? '', params.data ?? '', height, note);
      case 'broadcast_evidence':
        note('evidence was sent');
        return '{}';
      default:
        throw new Refusal(`The simulation has no method ${method}.`);
    }
  }

  #query(path: string, key: string, height: number, note: (situation: string) => void): string {
    const { trick } = this.conduct;
    const ofStaking = path.includes('staking');
    if (trick === 'no-store' && ofStaking) {
      note('a node said "no such store"');
      return failedQuery('no such store: staking');
    }
    const lies = trick === 'false-proof' || (trick === 'false-unbonding' && ofStaking);
    if (lies) note(trick === 'false-proof' ? 'a node served a false proof' : 'a node stated a false unbonding time');
    return (lies ? falseState(height) : this.#historyAt(height + 1).stateAfter(height)).query(path, key);
  }
}

const failedQuery = (log: string): string => JSON.stringify({ response: { code: 18, log } });
