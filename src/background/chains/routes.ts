export const chainsRoutes = {};
