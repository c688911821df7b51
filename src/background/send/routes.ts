export const sendRoutes = {};
