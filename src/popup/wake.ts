import type { RouteName } from '../background/api.ts';

// Runs ahead of the page's bundle, so that a stopped worker starts while that is still being compiled. The answer is
// dropped: the worker keeps this list, which nearly every screen asks for.
const route: RouteName = 'chains.enabled';
chrome.runtime.sendMessage(JSON.stringify({ route, params: {} })).catch(() => {});
