/** Between them, these events name the account in every transaction that moves its tokens. */
const EVENTS = [
  'message.sender',
  // Relayers' packets and refunds among them.
  'transfer.recipient',
  // A stake that a grantee makes.
  'coin_spent.spender',
  // A grantee's unstaking, move or claim that pays the account nothing.
  'withdraw_rewards.delegator',
];
const CONTRACT_EVENTS = ['wasm.to', 'wasm.from'];

/** Queries for `tx_search`, whose hits overlap. `address` must have been parsed as one. */
export const searchesFor = (address: string, { contracts = false } = {}): string[] =>
  [...EVENTS, ...(contracts ? CONTRACT_EVENTS : [])].map((event) => `${event}='${address}'`);
