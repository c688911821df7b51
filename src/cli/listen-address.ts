import { badOption } from './bad-option.ts';

const LOOPBACK = '127.0.0.1';
export const DEFAULT_ADDRESS = `${LOOPBACK}:8888`;

/** `HOST:PORT`, with or without CometBFT's `tcp://`. A port alone is on loopback. */
export function parseListenAddress(text: string): { host: string; port: number } {
  const [, inBrackets, name, port] =
    /^(?:(?:tcp|http):\/\/)?(?:(?:\[([\da-f:.]+)\]|([\w.-]*)):)?(\d{1,5})\/?$/i.exec(text.trim()) ?? [];
  if (!port || Number(port) > 65_535) throw badOption(`--laddr is HOST:PORT, such as ${DEFAULT_ADDRESS}.`);
  return { host: inBrackets || name || LOOPBACK, port: Number(port) };
}
