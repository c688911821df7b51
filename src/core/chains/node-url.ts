import * as v from 'valibot';
import { Fault } from '../fault.ts';
import { type ChainNode, NodeSchema } from './chain.ts';

const isIpAddress = (host: string): boolean => /^[\d.]+$|^\[/.test(host);

/** This computer or its own network, where a node seldom has a certificate. */
function isNearby(host: string): boolean {
  if (isIpAddress(host)) return /^(127|10|192\.168|172\.(1[6-9]|2\d|3[01]))\.|^\[::1\]$/.test(host);
  return /^[^.]+$|\.(localhost|local)$/.test(host);
}

/** Reads a node's address as people write it, such as `rpc.example.org` or CometBFT's `tcp://localhost:26657`. */
export function parseNodeUrl(typed: string): string {
  const text = typed.trim();
  if (text === '') throw new Fault('node-url', 'Enter a node’s address.');
  const [, scheme, rest = text] = /^([a-z]+):\/\/(.*)$/i.exec(text) ?? [];
  const invalid = new Fault('node-url', 'That is not a node’s address. One looks like https://rpc.example.org.');
  if (/\s/.test(text) || !/^(https?|tcp)$/i.test(scheme ?? 'https') || !URL.canParse(`http://${rest}`)) throw invalid;

  const guessed = isNearby(new URL(`http://${rest}`).hostname) ? 'http' : 'https';
  const url = new URL(`${scheme?.toLowerCase() === 'tcp' ? 'http' : (scheme ?? guessed)}://${rest}`);
  url.hash = '';
  const parsed = v.safeParse(NodeSchema.entries.url, url.search ? url.href : url.href.replace(/\/+$/, ''));
  if (!parsed.success) throw new Fault('node-url', parsed.issues[0].message);
  return parsed.output;
}

/**
 * The domain that a node runs under, which stands for its operator. Where a suffix is shared by many, as a hosting
 * service's is, this counts too few operators and never too many.
 */
export function operatorOf(url: string): string {
  const { hostname } = new URL(url);
  if (isIpAddress(hostname)) return hostname;
  const labels = hostname.replace(/\.$/, '').split('.');
  const underCountry = /\.(com?|net|org)\.[a-z]{2}\.?$/.test(hostname);
  return labels
    .slice(underCountry ? -3 : -2)
    .join('.')
    .slice(-64);
}

export function nodeAt(typed: string): ChainNode {
  const url = parseNodeUrl(typed);
  return { url, operator: operatorOf(url), weight: 1 };
}

/** The pattern of the browser permission that lets the wallet call a node. A pattern holds no port. */
export function hostPatternOf(url: string): string {
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}/*`;
}
