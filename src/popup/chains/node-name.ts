/** A node's host, in punycode. Its path may hold an API key, so only the node's own sheet shows that. */
export const nodeName = (url: string): string => new URL(url).host;
