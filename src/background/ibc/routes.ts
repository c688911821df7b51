export const ibcRoutes = {};
