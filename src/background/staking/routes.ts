export const stakingRoutes = {};
