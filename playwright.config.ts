import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/chromium';

const port = Number(process.env.BACKLIT_TEST_PORT ?? 4658);
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only guards against hangs: speed is measured in bench/.
  timeout: 300_000,
  expect: { timeout: 30_000 },
  use: {
    baseURL,
    viewport: { width: 1600, height: 1000 },
    reducedMotion: 'reduce',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: launchOptions(),
  },
  webServer: { command: `node dist/backlit.js serve --port ${port}`, url: baseURL },
});
