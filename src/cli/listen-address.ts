import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { Fault } from '../core/fault.ts';
import { badOption } from './bad-option.ts';

const LOOPBACK = '127.0.0.1';
export const DEFAULT_ADDRESS = `${LOOPBACK}:8888`;

export interface ListenAddress {
  host: string;
  port: number;
}

/** `HOST:PORT`, with or without CometBFT's `tcp://`. A port alone is on loopback. */
export function parseListenAddress(text: string, flag = '--laddr'): ListenAddress {
  const [, inBrackets, name, port] =
    /^(?:(?:tcp|http):\/\/)?(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d{1,5})\/?$/i.exec(text.trim()) ?? [];
  if (!port || Number(port) > 65_535) throw badOption(`${flag} is HOST:PORT, such as ${DEFAULT_ADDRESS}.`);
  return { host: inBrackets || name || LOOPBACK, port: Number(port) };
}

/** Gives the `HOST:PORT` that it got. */
export async function listen(server: Server, { host, port }: ListenAddress): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new Fault('cannot-listen', `Cannot listen on ${host}:${port} (${(error as NodeJS.ErrnoException).code}).`);
  }
  const bound = server.address() as AddressInfo;
  return `${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
}
