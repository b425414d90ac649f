// How soon the built editor shows results, and how smoothly: `npm run bench:page`.
import type { Browser, Page } from '@playwright/test';
import { Editor } from '../e2e/support/editor';
import { Results } from '../e2e/support/results';
import { costOfAFrame, effortOf, withEditor, type Effort } from './page-support/browser';
import { largeSheet } from './page-support/large-sheet';

const REPEATS = Number(process.argv[2] ?? 3);
const PLAY_MS = 5000;

/** Runs in the page. Notes when the scope, the drawing and the status first show a run after the last Enter. */
const STOPWATCH = `{
  const text = (selector) => document.querySelector(selector)?.textContent ?? '';
  const average = () => text('[data-line] td:nth-of-type(2)');
  let [start, old] = [0, ''];
  window.times = {};
  addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    [start, old, window.times] = [performance.mark('start').startTime, average(), {}];
  }, true);
  const note = (name) => (window.times[name] ??= performance.mark(name).startTime - start);
  new MutationObserver(() => {
    if (!/\\d/.test(average()) || (average() === old && !window.times.curves)) return;
    note('curves');
    if (text('[data-testid=live-values]')) note('values');
    if (text('[data-testid=run-status]') === 'Up to date') note('end');
  }).observe(document, { subtree: true, childList: true, characterData: true });
}`;

const STAGES = { curves: 'first curves', values: 'first values on the drawing', end: 'whole run' };
type Stage = keyof typeof STAGES;

interface Trial {
  readonly clock: Record<Stage, number>;
  readonly effort: Effort;
}

const finished = (page: Page): Promise<unknown> =>
  page.waitForFunction('window.times.end && window.times.values', null, { polling: 250 });

async function trial(browser: Browser, page: Page, action: () => Promise<unknown>): Promise<Trial> {
  const effort = await effortOf(browser, page, async () => {
    await action();
    await finished(page);
  });
  return { effort, clock: await page.evaluate('window.times') };
}

function print(what: string, cpu: number, clock?: number, goal?: number): void {
  const cells = [cpu, clock, goal].map((ms) => (ms?.toFixed(ms < 100 ? 1 : 0) ?? '').padStart(9));
  console.log(what.padEnd(52) + cells.join(''));
}

function report(what: string, trials: readonly Trial[], goal: number): void {
  const median = (of: (one: Trial) => number): number =>
    trials.map(of).sort((a, b) => a - b)[trials.length >> 1];
  for (const stage of Object.keys(STAGES) as Stage[]) {
    const [cpu, clock] = [
      median((one) => one.effort.upTo(stage)),
      median((one) => one.clock[stage]),
    ];
    print(`${what}: ${STAGES[stage]}`, cpu, clock, stage === 'curves' ? goal : undefined);
  }
}

async function newEditor(browser: Browser, baseURL: string): Promise<Editor> {
  const page = await browser.newPage({ baseURL, viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(240_000);
  await page.addInitScript(STOPWATCH);
  return new Editor(page);
}

async function visitsAndEdits(browser: Browser, baseURL: string): Promise<void> {
  const [visits, edits]: Trial[][] = [[], []];
  for (let i = 0; i < REPEATS; i++) {
    const editor = await newEditor(browser, baseURL);
    const { page } = editor;
    visits.push(await trial(browser, page, () => editor.open()));
    await editor.click('R1');
    edits.push(await trial(browser, page, () => new Results(page).enter('Resistance', '180k')));
    await page.close();
  }
  report('First visit', visits, 2000);
  report('Edit to the example', edits, 200);
  const longest = Math.max(...edits.map(({ effort }) => effort.longestTask));
  print('Edit and run: longest main-thread task', longest, undefined, 100);
}

async function playing(browser: Browser, baseURL: string): Promise<void> {
  const editor = await newEditor(browser, baseURL);
  const { page } = editor;
  await editor.openWith(largeSheet());
  await new Results(page).settled();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  const { script, total, frames } = await costOfAFrame(page, () => page.waitForTimeout(PLAY_MS));
  print(`Playing at 500 parts: script in a frame (of ${frames})`, script, undefined, 16);
  print('Playing at 500 parts: main thread in a frame', total);
  await page.close();
}

await withEditor(async (browser, baseURL) => {
  console.log(`${'Milliseconds'.padEnd(52)}      CPU    clock     goal`);
  for (const bench of [visitsAndEdits, playing]) await bench(browser, baseURL);
});
