import { activityRoutes } from './activity/routes.ts';
import { approvalsRoutes } from './approvals/routes.ts';
import { sitesRoutes } from './approvals/site-routes.ts';
import { balancesRoutes } from './balances/routes.ts';
import { chainsRoutes } from './chains/routes.ts';
import { trustRoutes } from './chains/trust-routes.ts';
import { contactsRoutes } from './contacts/routes.ts';
import { discoveryRoutes } from './discovery/routes.ts';
import { governanceRoutes } from './governance/routes.ts';
import { grantsRoutes } from './grants/routes.ts';
import { ibcRoutes } from './ibc/routes.ts';
import { keyringRoutes } from './keyring/routes.ts';
import { portfolioRoutes } from './portfolio/routes.ts';
import { pricesRoutes } from './prices/routes.ts';
import { recordsRoutes } from './repair/routes.ts';
import { reviewRoutes } from './review/routes.ts';
import { sendRoutes } from './send/routes.ts';
import { signingRoutes } from './signing/routes.ts';
import { stakingRoutes } from './staking/routes.ts';
import { tokensRoutes } from './tokens/routes.ts';
import { transactionsRoutes } from './transactions/routes.ts';

/** All that the wallet's own pages may ask. What a web page may ask is in provider/. */
export const routes = {
  ...keyringRoutes,
  ...contactsRoutes,
  ...chainsRoutes,
  ...trustRoutes,
  ...balancesRoutes,
  ...discoveryRoutes,
  ...signingRoutes,
  ...sendRoutes,
  ...sitesRoutes,
  ...approvalsRoutes,
  ...reviewRoutes,
  ...transactionsRoutes,
  ...stakingRoutes,
  ...governanceRoutes,
  ...portfolioRoutes,
  ...grantsRoutes,
  ...activityRoutes,
  ...ibcRoutes,
  ...recordsRoutes,
  ...tokensRoutes,
  ...pricesRoutes,
};
