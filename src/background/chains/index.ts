export { plainName } from '../../core/chains/naming.ts';
export { addChain, switchChain } from './changes.ts';
export { keepChannel } from './channel-changes.ts';
export { clientFor } from './connections.ts';
export { readView } from './read-view.ts';
export { allChains, chainById, enabledChains, findChain } from './settings.ts';
