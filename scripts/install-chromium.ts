import { execSync } from 'node:child_process';
import { findChromium } from './chromium';

// Playwright skips the download if it already has the browser.
if (!findChromium()) execSync('playwright install --only-shell chromium', { stdio: 'inherit' });
