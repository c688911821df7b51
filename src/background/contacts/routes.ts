export const contactsRoutes = {};
