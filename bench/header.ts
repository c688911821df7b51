import { runCommand } from '../devnet/command.ts';
import { vectorFiles } from '../e2e/support/vectors.ts';
import { openCorePage } from './core-page.ts';
import { median, medians, ms, type Row, times } from './row.ts';
import type { Stage } from './stage.ts';

const RUNS = 15;
const AS_FAST_AS_NOBLE = 6;

interface Vector {
  signed_header?: { header: { chain_id: string } };
  validators?: unknown[];
}

export async function headerRows(stage: Stage): Promise<Row[]> {
  const vector = vectorFiles('mainnet')
    .map((file) => file.json<Vector>())
    .find(({ signed_header, validators }) => validators && signed_header?.header.chain_id === 'cosmoshub-4');
  if (!vector?.validators) {
    console.error('Skipping the header: the vector set "mainnet" has none of Cosmos Hub (see SEXTANT_VECTORS).');
    return [];
  }
  const [program, core] = await Promise.all([stage.go(), openCorePage(stage)]);
  const { wallet, noble, bare } = await medians(RUNS, async () => ({
    wallet: await core.run('timeHeader', vector, true),
    noble: await core.run('timeHeader', vector, false),
    bare: await core.run('timeSignatures', vector),
  }));
  await core.close();
  const go = median(JSON.parse(await runCommand(program, ['header'], { input: JSON.stringify(vector) })));
  return [
    {
      work: `Verifying a real Cosmos Hub header of ${vector.validators.length} validators`,
      baseline: `The same check on \`@noble/curves\` alone: ${ms(noble)}`,
      result: `${ms(wallet)}, ${times(noble / wallet)} as fast`,
      target: `at least ${AS_FAST_AS_NOBLE}×`,
      holds: noble / wallet >= AS_FAST_AS_NOBLE,
    },
    { work: 'The same', baseline: `CometBFT's Go verifier: ${ms(go)}`, result: `${times(wallet / go)} its time` },
    {
      work: 'Its signatures alone, straight through WebCrypto',
      baseline: `The whole check on noble: ${ms(noble)}`,
      result: `${ms(bare)}, ${times(noble / bare)} as fast`,
    },
  ];
}
