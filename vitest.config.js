import { defineConfig } from 'vitest/config';

if (process.env.ECHOLU_SANITIZER) process.env.LD_PRELOAD = process.env.ECHOLU_SANITIZER;

export default defineConfig({
  test: {
    include: [`test/**/*.${process.env.ECHOLU_LONG_TESTS ? '{test,long}' : 'test'}.ts`],
    // The solver uses every core by itself, but much else uses one.
    maxWorkers: 2,
    // Without this, importing the electron package would download its runtime.
    env: {
      ELECTRON_OVERRIDE_DIST_PATH:
        process.env.ELECTRON_OVERRIDE_DIST_PATH ?? 'node_modules/electron/dist',
    },
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
