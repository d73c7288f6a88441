import { defineConfig } from 'vitest/config';

if (process.env.ECHOLU_SANITIZER) process.env.LD_PRELOAD = process.env.ECHOLU_SANITIZER;

// The quick suite must stay under a minute on two cores. It starts no browser and solves only the
// smallest bodies. Every other test is in the slow suite.
const quick = [
  'test/geometry/!(animals|named-regions|outside-programs|smooth).test.ts',
  'test/main/contract/*.test.ts',
  'test/main/files/tables/*.test.ts',
  'test/main/frontends/api/api.test.ts',
  'test/native/{operator,product,quadrature}.test.ts',
  'test/renderer/**/*.test.ts',
  'test/solver/{equation,field,response,tree}/*.test.ts',
  'test/solver/check/{gmres,many-waves,neighbours,value-errors}.test.ts',
  'test/solver/storage/!(processes).test.ts',
  'test/solver/surface/{subdivide,triangle-rules}.test.ts',
  'test/support/*.test.ts',
];
const all = [`test/**/*.${process.env.ECHOLU_LONG_TESTS ? '{test,long}' : 'test'}.ts`];

const common = {
  // Without this, importing the electron package would download its runtime.
  env: {
    ELECTRON_OVERRIDE_DIST_PATH:
      process.env.ELECTRON_OVERRIDE_DIST_PATH ?? 'node_modules/electron/dist',
  },
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  test: {
    projects: [
      { test: { ...common, name: 'quick', include: quick } },
      { test: { ...common, name: 'slow', include: all, exclude: quick } },
    ],
    // The solver uses every core by itself, but much else uses one.
    maxWorkers: 2,
  },
});
