import { Drawing } from '../lib/editor/testing/drawing';
import type { Position } from '../lib/schematic/document';
import { writeProject } from '../lib/schematic/file';
import { wirePoints } from '../lib/schematic/geometry';
import { at } from './support/drawing';
import type { Editor } from './support/editor';
import { rail } from './support/projects';
import { expect, test } from './support/test';

const EDGES = '.react-flow__edge path';

/** The points of each path that matches, in the sheet's coordinates. */
async function routes(editor: Editor, paths = EDGES): Promise<Position[][]> {
  const outlines = await editor.sheet
    .locator(paths)
    .evaluateAll((all) => all.map((path) => path.getAttribute('d')!));
  return outlines.map((outline) =>
    [...outline.matchAll(/[ML](\S+) ([^L]+)/g)].map(([, x, y]) => at(Number(x), Number(y))),
  );
}

test('edges end on their handles after a turn, a mirror and a change of windings', async ({
  editor,
  results,
  page,
}) => {
  const drawing = new Drawing();
  drawing.add('transformer', 0, 0);
  drawing.add('resistor', 160, 0);
  drawing.add('capacitor', -160, 0);
  drawing.wire('T1.2A', 'R1.1').wire('T1.2B', 'R1.2').wire('T1.1A', 'C1.1');
  await editor.openWith({ ...drawing.doc, title: 'Transformer' });
  await editor.click('T1');

  const places = new Set<string>();
  for (const change of [
    async () => {},
    () => page.keyboard.press('r'),
    () => page.keyboard.press('y'),
    () => results.enter('Windings', '4'),
  ]) {
    await change();
    const project = await editor.saved();
    const drawn = await routes(editor);
    expect(drawn).toEqual(Object.values(project.wires).map((wire) => wirePoints(project, wire)));
    const ends = drawn.flatMap((points) => [points[0], points.at(-1)]);
    for (const pin of ['T1.1A', 'T1.2A', 'T1.2B', 'R1.1', 'R1.2', 'C1.1'])
      expect(ends, pin).toContainEqual(await editor.locate(pin));
    places.add(JSON.stringify(await editor.locate('T1.2A')));
  }
  expect(places.size, 'each change moves the pin').toBe(4);
  await expect(editor.sheet.locator('.react-flow__handle')).toHaveCount(2 * 4 + 2 + 2);
});

test('a wire to an unknown part still shows, and ends at its middle', async ({ editor }) => {
  await editor.open();
  await editor.openFile(Buffer.from(writeProject(rail()).replace('"resistor"', '"flux-gate"')));
  await expect(editor.part('R1')).toContainText('?');
  await expect.poll(() => routes(editor)).toEqual([[at(0, 0), at(180, 0)]]);
  await editor.drag(at(-10, -10), at(-50, -10));
  await expect.poll(() => routes(editor)).toEqual([[at(-40, 0), at(180, 0)]]);
});

test('a wire is drawn once while it is dragged, and is back in place after Esc', async ({
  editor,
  page,
}) => {
  await editor.openWith(rail());
  await editor.hover(at(60, 0));
  await page.mouse.down();
  await editor.hover(at(60, -40), 4);
  const everyWire = () => routes(editor, 'path.wire');
  await expect.poll(everyWire).toEqual([[at(20, 0), at(20, -40), at(180, -40), at(180, 0)]]);
  await page.keyboard.press('Escape');
  await expect.poll(everyWire).toEqual([[at(20, 0), at(180, 0)]]);
});

test('parts and wires that are out of view are culled', async ({ editor, page }) => {
  await editor.openWith(rail());
  await expect(editor.sheet.locator(EDGES)).toHaveCount(1);
  await editor.hover('C1.2');
  await page.mouse.wheel(0, -1000);
  await expect(editor.sheet.locator(EDGES)).toHaveCount(0);
  await expect(editor.sheet.locator('[data-part]')).toHaveCount(1);
  await page.keyboard.press('Home');
  await expect.poll(() => routes(editor)).toEqual([[at(20, 0), at(180, 0)]]);
});

test('a detour stays in view when both of its ends are far out of it', async ({ editor, page }) => {
  const drawing = new Drawing(rail());
  drawing.wire('R1.1', at(-20, -2000), at(220, -2000), 'R2.2');
  await editor.openWith(drawing.doc);
  await editor.hover(at(100, -2000));
  await page.mouse.wheel(0, -800);
  await expect(editor.part('R2')).toHaveCount(0);
  const detour = [at(-20, 0), at(-20, -2000), at(220, -2000), at(220, 0)];
  expect(await routes(editor)).toContainEqual(detour);
});
