import { defineConfig } from 'vitest/config';

const SECONDS = 1000;
const setupFiles = ['e2e/support/seed.ts', 'scripts/outside-extension.ts'];
const onRealChain = { setupFiles, testTimeout: 180 * SECONDS, hookTimeout: 600 * SECONDS };

export default defineConfig({
  test: {
    // Tests on a chain mostly wait for blocks, so there are more workers than a small machine has cores.
    maxWorkers: 3,
    expect: { poll: { timeout: 60 * SECONDS, interval: 200 } },
    globalSetup: ['e2e/support/global-setup.ts'],
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{src,devnet,scripts,bench,fuzz}/**/*.test.{ts,tsx}'],
          exclude: ['**/*.vectors.test.ts', '**/node_modules/**'],
          setupFiles,
          testTimeout: 60 * SECONDS,
        },
      },
      { extends: true, test: { name: 'vectors', include: ['src/**/*.vectors.test.ts'], testTimeout: 60 * SECONDS } },
      { extends: true, test: { name: 'chain', include: ['e2e/chain/**/*.test.ts'], ...onRealChain } },
      { extends: true, test: { name: 'browser', include: ['e2e/browser/**/*.test.ts'], ...onRealChain } },
      { extends: true, test: { name: 'dapps', include: ['e2e/dapps/**/*.test.ts'], ...onRealChain } },
      { extends: true, test: { name: 'foreign', include: ['e2e/foreign/**/*.test.ts'], ...onRealChain } },
    ],
  },
});
