export const PRICES_V1 = {
  version: 1,
  data: {
    enabled: true,
    local: {
      sources: [{ chainId: 'old-1', layout: 'band' }],
      tokens: [{ chainId: 'old-1', denom: 'uold', decimals: 6, ticker: 'OLD' }],
    },
  },
};
