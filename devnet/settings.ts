import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Validator } from './facts.ts';
import { LOOPBACK } from './ports.ts';

/** Settings by their dotted names, such as `rpc.laddr`. Whatever is left out keeps the node's default. */
export type Settings = Record<string, string | number | boolean | string[]>;

export const tcp = (port: number): string => `tcp://${LOOPBACK}:${port}`;

export function writeConfig(home: string, name: string, text: string): void {
  mkdirSync(join(home, 'config'), { recursive: true });
  writeFileSync(join(home, 'config', name), text);
}

export function writeSettings(home: string, name: string, settings: Settings): void {
  const lines = Object.entries(settings).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  writeConfig(home, name, lines.join(''));
}

/** CometBFT's settings for a node on loopback. Its limits on requests stay those of a stock node. */
export function cometSettings(ports: { rpc: number; p2p: number }, peers: string[]): Settings {
  return {
    log_level: 'error',
    'rpc.laddr': tcp(ports.rpc),
    'rpc.cors_allowed_origins': ['*'],
    'rpc.pprof_laddr': '',
    'p2p.laddr': tcp(ports.p2p),
    'p2p.persistent_peers': peers.join(','),
    'p2p.persistent_peers_max_dial_period': '1s',
    'p2p.pex': false,
    'p2p.addr_book_strict': false,
    'p2p.allow_duplicate_ip': true,
    'p2p.flush_throttle_timeout': '10ms',
    'consensus.timeout_propose': '1500ms',
    'consensus.timeout_commit': '750ms',
  };
}

export function writeKeys(home: string, consensus: Validator['consensus'], nodeKey: Validator['consensus']): void {
  const privateKey = ({ seed, publicKey }: Validator['consensus']): object => ({
    type: 'tendermint/PrivKeyEd25519',
    value: Buffer.concat([Buffer.from(seed, 'base64'), Buffer.from(publicKey, 'base64')]).toString('base64'),
  });
  const pub_key = { type: 'tendermint/PubKeyEd25519', value: consensus.publicKey };
  const validatorKey = { address: consensus.address, pub_key, priv_key: privateKey(consensus) };
  writeConfig(home, 'priv_validator_key.json', JSON.stringify(validatorKey));
  writeConfig(home, 'node_key.json', JSON.stringify({ priv_key: privateKey(nodeKey) }));
  mkdirSync(join(home, 'data'), { recursive: true });
  writeFileSync(join(home, 'data', 'priv_validator_state.json'), JSON.stringify({ height: '0', round: 0, step: 0 }));
}
