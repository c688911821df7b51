export const approvalsRoutes = {};
