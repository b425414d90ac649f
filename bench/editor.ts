// The main thread's CPU time for each step of a gesture, on a sheet of 500 components.
// Run `npm run build` first.
import { Editor } from '../e2e/support/editor';
import { Results } from '../e2e/support/results';
import type { Position } from '../lib/schematic/document';
import { costOfAFrame, withEditor } from './page-support/browser';
import { largeSheet } from './page-support/large-sheet';

const STEPS = 40;

await withEditor(async (browser, baseURL) => {
  const viewport = { width: 1920, height: 1080 };
  const page = await browser.newPage({ baseURL, viewport, reducedMotion: 'reduce' });
  page.setDefaultTimeout(240_000);
  const editor = new Editor(page);
  await editor.openWith(largeSheet());
  await new Results(page).settled();

  const rows: Record<string, string | number>[] = [];
  /** Each step goes to another grid point and waits for its frame, so every frame has new work. */
  const measure = async (
    gesture: string,
    start: string | Position,
    button?: 'left' | 'middle',
  ): Promise<void> => {
    const from = await editor.locate(start);
    const path: Position[] = [];
    for (let step = 1; step <= STEPS; step++) {
      const by = { x: 10 * step, y: 10 * (step % 8) };
      path.push(await editor.screen({ x: from.x + by.x, y: from.y + by.y }));
    }
    await editor.hover(from);
    if (button) await page.mouse.down({ button });
    const { script, total, frames } = await costOfAFrame(page, async () => {
      for (const { x, y } of path) {
        await page.mouse.move(x, y);
        await page.evaluate('new Promise(requestAnimationFrame)');
      }
    });
    const aStep = (cost: number): number => Number(((cost * frames) / STEPS).toFixed(1));
    const drawn = await editor.sheet.locator('[data-part]').count();
    rows.push({
      gesture,
      'symbols drawn': drawn,
      'script, ms': aStep(script),
      'all, ms': aStep(total),
    });
    await page.keyboard.press('Escape');
    if (button) await page.mouse.up({ button });
    await page.keyboard.press('Escape');
    await page.keyboard.press('Home');
  };

  await measure('hover', 'R120');
  await measure('drag a part across others', 'R120', 'left');
  await measure('draw a wire', 'R120.2', 'left');
  await measure('pan', 'R120', 'middle');
  await editor.drag({ x: 1020, y: 570 }, { x: 1660, y: 760 });
  await measure('drag a group', 'R120', 'left');
  await page.keyboard.press('ControlOrMeta+a');
  await measure('drag everything', 'R120', 'left');
  console.table(rows);
});
