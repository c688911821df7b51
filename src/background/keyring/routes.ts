export const keyringRoutes = {};
