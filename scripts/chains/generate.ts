import { writeFileSync } from 'node:fs';
import { generatedFiles } from './registry.ts';

// Rewrites the built-in list from the installed `chain-registry` package. It contacts nothing.
for (const [name, text] of Object.entries(generatedFiles())) {
  writeFileSync(new URL(`../../src/core/chains/${name}`, import.meta.url), text);
  console.log(`Wrote src/core/chains/${name}`);
}
