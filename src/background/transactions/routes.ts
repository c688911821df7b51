export const transactionsRoutes = {};
