export { addChain, plainName, switchChain } from './changes.ts';
export { clientFor } from './connections.ts';
export { readView } from './read-view.ts';
export { allChains, chainById, enabledChains, findChain } from './settings.ts';
