import { beforeEach } from 'vitest';
import { withoutNgspice } from './ngspice';

// On a developer's machine a test that needs ngspice is skipped without it. In CI it fails.
beforeEach(({ skip }) => {
  if (!process.env.CI) withoutNgspice.skip = skip;
});
