import { useView, type ViewValue } from '../proof/index.ts';

export type Rules = ViewValue<'governance.rules'>;

const RULES_REFRESH_MS = 60_000;

export const useRules = (chainId: string): ReturnType<typeof useView<'governance.rules'>> =>
  useView('governance.rules', { chainId }, { everyMs: RULES_REFRESH_MS });
