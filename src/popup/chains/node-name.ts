const MAX_LENGTH = 26;

/**
 * A node's host, in punycode. It is cut from the left, since its end says who runs it. Its path may hold an API key,
 * so only the node's own sheet shows that.
 */
export function nodeName(url: string): string {
  const { host } = new URL(url);
  if (host.length <= MAX_LENGTH) return host;
  // At a dot, as long as more than the bare ending is left.
  return `…${host.slice(1 - MAX_LENGTH).replace(/^[^.]*(?=\..+\.)/, '')}`;
}
