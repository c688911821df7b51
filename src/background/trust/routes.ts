export const trustRoutes = {};
