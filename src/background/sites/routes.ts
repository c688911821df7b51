export const sitesRoutes = {};
