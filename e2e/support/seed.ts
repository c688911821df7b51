import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.SEXTANT_SEED ?? 118), numRuns: 100 });
