import { fromBase64, toHex } from '../bytes.ts';

const QUOTED = new Set(['path', 'query', 'order_by']);

/** A POST has bytes in hex or base64, depending on the field. A URI has them all as `0x…`. */
function uriValue(method: string, name: string, value: unknown): string {
  if (typeof value !== 'string' || QUOTED.has(name)) return JSON.stringify(value);
  if (name === 'data' || method === 'header_by_hash') return `0x${value}`;
  return name === 'hash' || name === 'tx' ? `0x${toHex(fromBase64(value))}` : value;
}

/** `path` beneath a node's address, which may itself have a path or a query (an API key, say). */
export function endpointOf(nodeUrl: string, path: string): URL {
  const url = new URL(nodeUrl);
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${encodeURIComponent(path)}`;
  return url;
}

/** The GET form of a call whose `params` are written for a POST. */
export function uriOf(nodeUrl: string, method: string, params: Record<string, unknown>): string {
  const url = endpointOf(nodeUrl, method);
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== null) url.searchParams.append(name, uriValue(method, name, value));
  }
  return url.href;
}
