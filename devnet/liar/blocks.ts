import * as v from 'valibot';
import { equalBytes, fromBase64, toHex } from '../../src/core/bytes.ts';
import { commitJson, headerJson, validatorJson } from '../../src/core/light/rpc-json.ts';
import type { Block } from '../../src/core/light/testing/signing.ts';
import { SignedHeaderSchema, type Validator, ValidatorSchema } from '../../src/core/nodes/index.ts';
import { formatTime } from '../../src/core/time.ts';
import { type Call, type Conduct, type Json, Refusal, type Stage } from './behaviour.ts';

/** A chain as a node presents it. */
export interface View {
  tip(): Promise<bigint>;
  block(height: bigint): Promise<Block>;
}

const BLOCKCHAIN_PAGE = 20n;

export function memoized<T>(make: (height: bigint) => Promise<T>): (height: bigint) => Promise<T> {
  const made = new Map<bigint, Promise<T>>();
  return (height) => {
    const value = made.get(height) ?? make(height);
    made.set(height, value);
    value.catch(() => made.delete(height));
    return value;
  };
}

export function realView({ ask, facts }: Stage): View {
  const keys = facts.validators.map(({ consensus }) => [fromBase64(consensus.publicKey), fromBase64(consensus.seed)]);
  const seedOf = ({ publicKey }: Validator): Uint8Array | undefined =>
    keys.find(([key]) => key && equalBytes(key, publicKey))?.[1];
  return {
    tip: async () => BigInt((await ask({ method: 'status', params: {} })).sync_info.latest_block_height),
    block: memoized(async (height) => {
      const [{ signed_header }, { validators }] = await Promise.all([
        ask({ method: 'commit', params: { height: `${height}` } }),
        ask({ method: 'validators', params: { height: `${height}`, per_page: '100' } }),
      ]);
      return {
        ...v.parse(SignedHeaderSchema, signed_header),
        validators: v.parse(v.array(ValidatorSchema), validators).map((each) => ({ ...each, seed: seedOf(each) })),
      };
    }),
  };
}

/** The real chain, with each block above `stage.after` passed through `forge`. */
export function forgedView(stage: Stage, forge: (block: Block) => Block | Promise<Block>): View {
  const real = realView(stage);
  const forged = memoized(async (height) => forge(await real.block(height)));
  return { tip: real.tip, block: (height) => (height > stage.after ? forged(height) : real.block(height)) };
}

/** Answers the calls of a light client from `view`, and leaves the rest to `otherwise`. */
export function serving(stage: Stage, view: View, otherwise = stage.ask): Required<Pick<Conduct, 'answer'>> {
  async function resolve(height: Json, beyondTip = 0n): Promise<{ asked: bigint; tip: bigint }> {
    const tip = await view.tip();
    const asked = BigInt(height ?? tip);
    if (asked <= tip + beyondTip) return { asked, tip };
    throw new Refusal(`height ${asked} must be less than or equal to the current blockchain height ${tip}`);
  }

  const methods: Record<string, (params: Call['params']) => Promise<Json>> = {
    async commit({ height }) {
      const { header, commit } = await view.block((await resolve(height)).asked);
      return { signed_header: { header: headerJson(header), commit: commitJson(commit) }, canonical: true };
    },
    async validators({ height }) {
      const { asked, tip } = await resolve(height, 1n);
      const unmade = asked > tip;
      const { header, validators } = await view.block(unmade ? tip : asked);
      if (unmade && !equalBytes(header.validatorsHash, header.nextValidatorsHash)) {
        throw new Refusal(`could not find validator set for height #${asked}`);
      }
      const count = `${validators.length}`;
      return { block_height: `${asked}`, validators: validators.map(validatorJson), count, total: count };
    },
    async blockchain({ minHeight, maxHeight }) {
      const tip = await view.tip();
      const [min, max] = [BigInt(minHeight), BigInt(maxHeight) < tip ? BigInt(maxHeight) : tip];
      if (min > max) throw new Refusal(`min height ${min} can't be greater than max height ${max}`);
      const length = Number(max - min < BLOCKCHAIN_PAGE ? max - min + 1n : BLOCKCHAIN_PAGE);
      const blocks = await Promise.all(Array.from({ length }, (_, below) => view.block(max - BigInt(below))));
      return { last_height: `${tip}`, block_metas: blocks.map(({ header }) => ({ header: headerJson(header) })) };
    },
    async status(params) {
      const status = await stage.ask({ method: 'status', params });
      const { header, commit } = await view.block(await view.tip());
      status.node_info.network = header.chainId;
      Object.assign(status.sync_info, {
        latest_block_height: `${header.height}`,
        latest_block_time: formatTime(header.time),
        latest_block_hash: toHex(commit.blockId.hash),
        latest_app_hash: toHex(header.appHash),
      });
      return status;
    },
  };
  return { answer: (call) => methods[call.method]?.(call.params) ?? otherwise(call) };
}
