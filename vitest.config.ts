import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: ['{api,lib,cli,components,examples}/**/*.test.ts'],
    setupFiles: ['lib/spice/testing/skip-without-ngspice.ts'],
    // Only a guard against hangs: speed is measured in bench/.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
