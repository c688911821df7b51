import { sha256 } from '@noble/hashes/sha2.js';
import type { Driver } from '../../devnet/driver.ts';
import type { Account } from '../../devnet/facts.ts';
import type { DevnetOptions } from '../../devnet/launch.ts';
import { realView } from '../../devnet/liar/blocks.ts';
import { askNode } from '../../devnet/liar/proxy.ts';
import type { Relayer } from '../../devnet/relayer.ts';
import { fromUtf8, toHex } from '../../src/core/bytes.ts';
import { signed, withHeader } from '../../src/core/light/testing/signing.ts';
import type { Header } from '../../src/core/nodes/index.ts';
import { splitTime } from '../../src/core/time.ts';
import { type PrivateChain, privateDevnet, type TestChain } from './devnet.ts';

/** One validator and quick blocks, since opening a channel takes some 25 of them. */
export const QUICK = { validators: 1, settings: () => ({ comet: { 'consensus.timeout_commit': '250ms' } }) };

export const quickChain = (options: DevnetOptions = {}): Promise<PrivateChain> =>
  privateDevnet({ ...QUICK, ...options });

/** Worked out here, so that the wallet's own way is not its own judge. */
export const voucherDenom = (path: string): string => `ibc/${toHex(sha256(fromUtf8(path)))}`;

/** Sends through the SDK's command line, and gives the transaction's hash. */
export async function transfer(
  chain: Driver,
  from: Account,
  { channel, to, coin, seconds = 600 }: { channel: string; to: string; coin: string; seconds?: number },
): Promise<string> {
  const timeout = ['--packet-timeout-timestamp', `${seconds}000000000`];
  return (await chain.tx(from, ['ibc-transfer', 'transfer', 'transfer', channel, to, coin, ...timeout])).hash;
}

export function blockOf(chain: TestChain, height: bigint) {
  const node = chain.nodes[0] as string;
  return realView({ facts: chain, ask: (call) => askNode(node, call), after: 0n, victim: '' }).block(height);
}

/**
 * Prepares an update of the first chain's client of the second. The returned function has the second chain's validator
 * sign its newest header with changes, and hands that to the client. It may be called again, for the same height.
 */
export async function clientForger({ link }: Relayer, second: TestChain) {
  const { client: host, clientID } = link.endA;
  const { latestHeight } = await host.query.ibc.client.stateTm(clientID);
  await second.waitForHeight(latestHeight.revisionHeight + 2n);
  const update = await link.endB.client.buildHeader(Number(latestHeight.revisionHeight));
  const template = update.signedHeader;
  if (!template?.header || !template.commit) throw new Error('The relayer built no header.');
  const { header: protoHeader, commit: protoCommit } = template;
  const block = await blockOf(second, protoHeader.height);

  return async (change: Partial<Pick<Header, 'height' | 'time' | 'appHash' | 'nextValidatorsHash'>>) => {
    const { header, commit } = signed(withHeader(block, change));
    const { seconds, nanos } = splitTime(header.time);
    const time = { seconds, nanos: Number(nanos) };
    const { height, appHash, nextValidatorsHash } = header;
    Object.assign(protoHeader, { height, time, appHash, nextValidatorsHash });
    Object.assign(protoCommit, {
      height,
      blockId: { ...protoCommit.blockId, hash: commit.blockId.hash },
      signatures: commit.signatures.map(({ flag, address, signature }) => ({
        blockIdFlag: flag,
        validatorAddress: address,
        timestamp: time,
        signature,
      })),
    });
    await host.updateTendermintClient(clientID, update);
  };
}
