import type { Chain } from './chain.ts';

/** The page of a transaction or an account on the chain's explorer, if it has one. */
export function explorerLink(
  chain: Pick<Chain, 'explorer'>,
  page: 'tx' | 'account',
  subject: string,
): { url: string; host: string } | undefined {
  const url = chain.explorer?.[page]?.replace('{}', encodeURIComponent(subject));
  return url === undefined ? undefined : { url, host: new URL(url).hostname.replace(/^www\./, '') };
}
