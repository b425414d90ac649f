// How soon the built editor shows results, and how smoothly: `npm run bench:page`.
import type { Browser, Page } from '@playwright/test';
import { Editor } from '../e2e/support/editor';
import { Results } from '../e2e/support/results';
import { costOfAFrame, longestTask, withEditor } from './page-support/browser';
import { largeSheet } from './page-support/large-sheet';

const REPEATS = 3;
const PLAY_MS = 5000;

/** Runs in the page. Notes when the scope, the drawing and the status first show a run after the last Enter. */
const STOPWATCH = `{
  const text = (selector) => document.querySelector(selector)?.textContent ?? '';
  const average = () => text('[data-line] td:nth-of-type(2)');
  let [start, old] = [0, ''];
  window.times = {};
  addEventListener('keydown', (event) => {
    if (event.key === 'Enter') [start, old, window.times] = [event.timeStamp, average(), {}];
  }, true);
  const note = (name) => (window.times[name] ??= performance.now() - start);
  new MutationObserver(() => {
    if (!/\\d/.test(average()) || (average() === old && !window.times.curves)) return;
    note('curves');
    if (text('[data-testid=live-values]')) note('values');
    if (text('[data-testid=run-status]') === 'Up to date') note('end');
  }).observe(document, { subtree: true, childList: true, characterData: true });
}`;

type Times = Record<'curves' | 'values' | 'end', number>;

async function timesOf(page: Page): Promise<Times> {
  await page.waitForFunction('window.times.end && window.times.values', null, {
    timeout: 0,
    polling: 250,
  });
  return page.evaluate('window.times');
}

const median = (times: Times[], key: keyof Times): number =>
  times.map((each) => each[key]).sort((a, b) => a - b)[times.length >> 1];

function print(what: string, ms: number, goal?: number): void {
  const verdict = goal === undefined ? '' : `  goal ${goal} ms${ms > goal ? ', MISSED' : ''}`;
  console.log(`${what.padEnd(58)}${ms.toFixed(ms < 100 ? 1 : 0).padStart(6)} ms${verdict}`);
}

async function visit(browser: Browser, baseURL: string): Promise<Editor> {
  const page = await browser.newPage({ baseURL, viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(240_000);
  await page.addInitScript(STOPWATCH);
  await page.goto('./');
  return new Editor(page);
}

async function firstVisits(browser: Browser, baseURL: string): Promise<void> {
  const times: Times[] = [];
  for (let i = 0; i < REPEATS; i++) {
    const { page } = await visit(browser, baseURL);
    times.push(await timesOf(page));
    await page.close();
  }
  print('First visit: first curves', median(times, 'curves'), 2000);
  print('First visit: first values on the drawing', median(times, 'values'), 2000);
  print('First visit: the whole run', median(times, 'end'));
}

async function edits(browser: Browser, baseURL: string): Promise<void> {
  const editor = await visit(browser, baseURL);
  const { page } = editor;
  await timesOf(page);
  await editor.click('R1');
  const edit = async (kilohms: number): Promise<Times> => {
    await new Results(page).enter('Resistance', `${kilohms}k`);
    return timesOf(page);
  };
  const times: Times[] = [];
  for (let i = 0; i < REPEATS; i++) times.push(await edit(190 - 5 * i));
  print('Edit to the example: first curves', median(times, 'curves'), 200);
  print('Edit to the example: the whole run', median(times, 'end'));
  const longest = await longestTask(browser, page, async () => void (await edit(200)));
  print('Edit and run: longest main-thread task (CPU)', longest, 100);
  await page.close();
}

async function playing(browser: Browser, baseURL: string): Promise<void> {
  const editor = await visit(browser, baseURL);
  const { page } = editor;
  await editor.openWith(largeSheet());
  await new Results(page).settled();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  const { script, total, frames } = await costOfAFrame(page, () => page.waitForTimeout(PLAY_MS));
  print(`Playing at 500 parts: script in a frame (CPU, ${frames} frames)`, script, 16);
  print('Playing at 500 parts: all main-thread work in a frame (CPU)', total);
  await page.close();
}

await withEditor(async (browser, baseURL) => {
  for (const bench of [firstVisits, edits, playing]) await bench(browser, baseURL);
});
