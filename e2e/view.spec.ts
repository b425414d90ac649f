import type { Page } from '@playwright/test';
import type { Position } from '../lib/schematic/document';
import { centreOf, difference, distance, shifted } from '../lib/schematic/plane';
import { charger } from './support/circuits';
import { at } from './support/drawing';
import type { Editor } from './support/editor';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

const ORIGIN = at(0, 0);

const zoomOf = async (editor: Editor): Promise<number> =>
  ((await editor.screen(at(100, 0))).x - (await editor.screen(ORIGIN)).x) / 100;

const expectZoom = (editor: Editor, zoom: number): Promise<void> =>
  expect.poll(() => zoomOf(editor)).toBeCloseTo(zoom, 3);

/** Waits until a point of the sheet is at a place on the screen, to the pixel. */
const expectOnScreen = (editor: Editor, point: Position, place: Position): Promise<void> =>
  expect.poll(async () => distance(await editor.screen(point), place)).toBeLessThan(1);

async function holding(page: Page, key: string, action: () => Promise<void>): Promise<void> {
  await page.keyboard.down(key);
  await action();
  await page.keyboard.up(key);
}

test.describe('on a small drawing, which opens at 125 %', () => {
  test.beforeEach(async ({ editor }) => {
    await editor.openWith(rail());
    await expectZoom(editor, 1.25);
  });

  test('the keys zoom about the middle, from 5 % to 800 %', async ({ editor, page }) => {
    const middle = centreOf((await editor.sheet.boundingBox())!);
    const { x, y } = difference(await editor.screen(ORIGIN), middle);
    await page.keyboard.press('+');
    await expectZoom(editor, 1.25 * 1.4);
    await expectOnScreen(editor, ORIGIN, shifted(middle, at(1.4 * x, 1.4 * y)));
    for (let press = 0; press < 6; press++) await page.keyboard.press('+');
    await expectZoom(editor, 8);
    for (let press = 0; press < 17; press++) await page.keyboard.press('-');
    await expectZoom(editor, 0.05);
  });

  test('a notch and a pinch zoom about the pointer, and Shift makes the wheel pan', async ({
    editor,
    page,
  }) => {
    const home = await editor.screen(ORIGIN);
    await editor.hover(ORIGIN);
    await page.mouse.wheel(0, -100);
    await expectZoom(editor, 1.25 * Math.exp(0.2));
    // A browser sends a pinch as small steps of the wheel with Ctrl.
    await holding(page, 'Control', () => page.mouse.wheel(0, 30));
    await expectZoom(editor, 1.25 * Math.exp(0.2 - 0.3));
    await expectOnScreen(editor, ORIGIN, home);
    await holding(page, 'Shift', () => page.mouse.wheel(0, 100));
    await expectOnScreen(editor, ORIGIN, shifted(home, at(-100, 0)));
    await page.mouse.wheel(0, 100_000);
    await expectZoom(editor, 0.05);
  });

  test('Space and a drag pan, even from a part, and move nothing', async ({ editor, page }) => {
    const home = await editor.screen(ORIGIN);
    await holding(page, 'Space', async () => {
      await editor.hover('R1');
      await page.mouse.down();
      await page.mouse.move(home.x + 30, home.y + 20);
    });
    // The pan outlasts the key.
    await page.mouse.move(home.x + 60, home.y + 40);
    await page.mouse.up();
    await expectOnScreen(editor, ORIGIN, shifted(home, at(60, 40)));
    expect(await editor.saved()).toEqual(rail());
    await editor.drag('C1', at(140, 80));
    expect(partNamed(await editor.saved(), 'C1')).toMatchObject({ x: 140, y: 80 });
  });

  test('a wire goes on across a pan and a zoom', async ({ editor, page }) => {
    await editor.click('C1.2');
    const pin = await editor.screen(at(100, 100));
    await page.mouse.down({ button: 'middle' });
    await page.mouse.move(pin.x - 80, pin.y + 50, { steps: 2 });
    await page.mouse.up({ button: 'middle' });
    await page.mouse.wheel(0, -100);
    await expectZoom(editor, 1.25 * Math.exp(0.2));
    await editor.click('R2.2');
    await expect(page.getByTestId('loose-pins')).toHaveAttribute('data-count', '2');
  });

  test.describe('with a touch screen', () => {
    test.use({ hasTouch: true });

    test('a finger drags a part, and not the view', async ({ editor, page, context }) => {
      const [home, from, to] = await Promise.all(
        [ORIGIN, at(100, 80), at(160, 80)].map((point) => editor.screen(point)),
      );
      const client = await context.newCDPSession(page);
      await client.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
      await client.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [to] });
      await client.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await expect.poll(() => editor.locate('C1')).toEqual(at(160, 80));
      await expectOnScreen(editor, ORIGIN, home);
    });
  });
});

test('a fit takes in the notes, and follows the panels until the view is moved', async ({
  editor,
  page,
}) => {
  const notes = { far: { ...at(3000, 0), text: 'Far away' } };
  await editor.openWith({ ...rail(), notes });
  /** The pixels that are clear to the right of the note. */
  const margin = async (): Promise<number> => {
    const sheet = (await editor.sheet.boundingBox())!;
    const note = (await page.getByTestId('note').boundingBox())!;
    return sheet.x + sheet.width - (note.x + note.width);
  };
  await expect.poll(margin).toBeCloseTo(18, -1);
  const narrow = await zoomOf(editor);
  await page.keyboard.press(']');
  await expect.poll(() => zoomOf(editor)).toBeGreaterThan(1.1 * narrow);
  await expect.poll(margin).toBeCloseTo(18, -1);

  const wide = await zoomOf(editor);
  await editor.hover(ORIGIN);
  await page.mouse.wheel(30, 0);
  await expect.poll(margin).toBeCloseTo(18 + 30, -1);
  await page.keyboard.press(']');
  await expect.poll(margin).toBeLessThan(0);
  await expectZoom(editor, wide);

  await editor.choose('ControlOrMeta+f', 'C1');
  await expectZoom(editor, 0.9);
  await expect(editor.part('C1')).toBeInViewport({ ratio: 0.99 });
});

test('the live overlay stays on the drawing during a pan and after a zoom', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ faults: ['R1:open'] }));
  await results.settled();
  const markOfFault = async () => results.paintAt(await editor.screen(at(200, 0)), 2);
  await expect.poll(markOfFault).toBe(1);
  const before = await editor.screen(at(200, 0));
  await page.mouse.move(before.x, before.y);
  await page.mouse.down({ button: 'middle' });
  await page.mouse.move(before.x + 40, before.y + 150);
  await expectOnScreen(editor, at(200, 0), shifted(before, at(40, 150)));
  expect(await markOfFault()).toBe(1);
  expect(await results.paintAt(before)).toBe(0);
  await page.mouse.up({ button: 'middle' });

  const zoom = await zoomOf(editor);
  await editor.hover(ORIGIN);
  await page.mouse.wheel(0, -200);
  await expectZoom(editor, zoom * Math.exp(0.4));
  expect(await markOfFault()).toBe(1);
});
