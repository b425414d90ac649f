import { defineConfig } from 'vitest/config';

/** A file whose simulations take more than five seconds has this name. `test:quick` leaves it out. */
const SLOW = '**/*.slow.test.ts';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    setupFiles: ['lib/spice/testing/skip-without-ngspice.ts'],
    // These only guard against hangs: speed is measured in bench/.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'library',
          include: ['{api,cli,examples,lib}/**/*.test.ts'],
          exclude: [SLOW],
          // Files share a process, so the library is loaded and compiled once and not for each.
          isolate: false,
        },
      },
      // The components keep their state in stores, so each of their files starts afresh.
      {
        extends: true,
        test: { name: 'components', include: ['components/**/*.test.ts'], exclude: [SLOW] },
      },
      {
        extends: true,
        test: { name: 'slow', include: [`{api,cli,components,examples,lib}/${SLOW}`] },
      },
    ],
  },
});
