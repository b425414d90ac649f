// The main thread's CPU time to open a sheet of 500 components, and for each step of a gesture on
// it. Run `npm run build` first.
import { charger } from '../e2e/support/circuits';
import { Editor } from '../e2e/support/editor';
import { Results } from '../e2e/support/results';
import type { Position } from '../lib/schematic/document';
import { costOfAFrame, withEditor } from './page-support/browser';
import { largeSheet } from './page-support/large-sheet';

const STEPS = 40;
/** The pixels that one notch of a mouse wheel scrolls, and the notches from whole to close up. */
const NOTCH = 100;
const NOTCHES = 6;

await withEditor(async (browser, baseURL) => {
  const viewport = { width: 1920, height: 1080 };
  const page = await browser.newPage({ baseURL, viewport, reducedMotion: 'reduce' });
  page.setDefaultTimeout(240_000);
  const editor = new Editor(page);
  const results = new Results(page);
  const rows: Record<string, string | number>[] = [];

  /** Adds a row for the mean of some steps. Each waits for its frame, so every frame has new work. */
  const measure = async (gesture: string, steps: (() => Promise<void>)[]): Promise<void> => {
    const { script, total, frames } = await costOfAFrame(page, async () => {
      for (const step of steps) {
        await step();
        await page.evaluate('new Promise(requestAnimationFrame)');
      }
    });
    const aStep = (cost: number): number => Number(((cost * frames) / steps.length).toFixed(1));
    rows.push({
      gesture,
      'symbols drawn': await editor.sheet.locator('[data-part]').count(),
      'script, ms': aStep(script),
      'all, ms': aStep(total),
    });
  };

  /** Moves the pointer to another grid point at each step, with a button down if one is given. */
  const measureMoves = async (
    gesture: string,
    start: string,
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
    await measure(
      gesture,
      path.map(
        ({ x, y }) =>
          () =>
            page.mouse.move(x, y),
      ),
    );
    await page.keyboard.press('Escape');
    if (button) await page.mouse.up({ button });
    await page.keyboard.press('Escape');
    await page.keyboard.press('Home');
  };

  // A small file goes first, so that loading the code that reads files is not counted.
  await editor.openWith(charger());
  await results.settled();
  const sheet = largeSheet();
  await measure('open the sheet', [
    async () => {
      await editor.openFile(sheet);
      await editor.part('R120').waitFor();
    },
  ]);
  await results.settled();

  await measureMoves('hover', 'R120');
  await measureMoves('drag a part across others', 'R120', 'left');
  await measureMoves('draw a wire', 'R120.2', 'left');
  await measureMoves('pan', 'R120', 'middle');

  const notches = (pixels: number) =>
    Array.from({ length: NOTCHES }, () => () => page.mouse.wheel(0, pixels));
  const [zoomIn, zoomOut] = [notches(-NOTCH), notches(NOTCH)];
  await editor.hover('R120');
  await measure('zoom in and out', [...zoomIn, ...zoomOut, ...zoomIn, ...zoomOut]);

  // Once the view has rested close up, each move has to mount the symbols that come into it.
  const restCloseUp = async (): Promise<void> => {
    await editor.hover('R120');
    await page.mouse.wheel(0, -NOTCHES * NOTCH);
    await editor.part('V1').waitFor({ state: 'detached' });
  };
  await restCloseUp();
  await measure('zoom out from close up', zoomOut);
  await restCloseUp();
  await measureMoves('pan, close up', 'R120', 'middle');

  await editor.drag({ x: 1020, y: 570 }, { x: 1660, y: 760 });
  await measureMoves('drag a group', 'R120', 'left');
  await page.keyboard.press('ControlOrMeta+a');
  await measureMoves('drag everything', 'R120', 'left');
  console.table(rows);
});
