import { createInterface } from 'node:readline';
import { formatCoin, parseAddress } from '../../src/core/chains/index.ts';
import type { LocalChain } from './chains.ts';

const WHOLE_TOKENS = 1000n;

async function fund(chains: [LocalChain, ...LocalChain[]], pasted: string): Promise<string> {
  const named = chains.find(({ chain }) => pasted.toLowerCase().startsWith(`${chain.prefix}1`));
  const { devnet, chain } = named ?? chains[0];
  const address = parseAddress(pasted, chain);
  const [{ denom, decimals }] = devnet.tokens;
  const amount = WHOLE_TOKENS * 10n ** BigInt(decimals);
  await devnet.fund(address, { [denom]: amount });
  return `Sent ${formatCoin({ denom, amount }, chain)} to ${address}.`;
}

/** Says how to get funds, and pays each address that is typed into the terminal. Returns the way to stop. */
export function runFaucet([first, ...others]: LocalChain[]): () => void {
  if (!first) return () => {};
  console.log(`
To get test funds, do either of these:
  - Choose "I already have a wallet", and paste this funded phrase:
      ${first.devnet.accounts[0]?.mnemonic}
  - Create a wallet, then paste its address here and press Enter.
`);
  // Not as a terminal, so that Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, terminal: false });
  lines.on('line', (line) => {
    if (line.trim())
      fund([first, ...others], line.trim()).then(console.log, ({ message }: Error) => console.log(message));
  });
  return () => lines.close();
}
