import { connectionsOf } from '../lib/editor/testing/drawing';
import { findNets } from '../lib/schematic/nets';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

test.beforeEach(({ editor }) => editor.openWith(rail()));

test('a drag from a pin to a wire joins them with a dot, and hovering lights the net', async ({
  editor,
  page,
}) => {
  await expect(page.getByTestId('loose-pins')).toHaveAttribute('data-count', '4');
  await editor.drag('C1.1', { x: 100, y: 0 });
  await expect(page.getByTestId('junction-dots')).toHaveAttribute('data-count', '1');
  await expect(page.getByTestId('loose-pins')).toHaveAttribute('data-count', '3');
  await editor.hover({ x: 50, y: 0 });
  await expect(page.getByTestId('lit-net')).toHaveAttribute('data-wires', '3');
  expect(connectionsOf(await editor.saved())).toEqual(['C1.1 R1.2 R2.1']);
});

test('clicks lay a wire through its corners, and a crossing joins nothing', async ({
  editor,
  page,
}) => {
  await editor.click('C1.1');
  await editor.click({ x: 100, y: -60 });
  await editor.click({ x: 250, y: -60 });
  await editor.click('R2.2');
  await expect(page.getByTestId('junction-dots')).toHaveAttribute('data-count', '0');
  const project = await editor.saved();
  expect(connectionsOf(project)).toEqual(['C1.1 R2.2', 'R1.2 R2.1']);
  expect(Object.values(project.wires).flatMap(({ corners }) => corners)).toContainEqual({
    x: 100,
    y: -60,
  });
});

test('a wire can start on a wire, end in the open and be taken up again; Esc drops one', async ({
  editor,
  page,
}) => {
  await editor.wire({ x: 60, y: 0 }, { x: 60, y: 120 }, { x: 60, y: 120 });
  await expect(page.getByTestId('open-ends')).toHaveAttribute('data-count', '1');
  await editor.drag({ x: 60, y: 120 }, 'C1.2');
  await expect(page.getByTestId('open-ends')).toHaveAttribute('data-count', '0');
  await editor.click('C1.1');
  await editor.hover('R2.2');
  await page.keyboard.press('Escape');
  expect(connectionsOf(await editor.saved())).toEqual(['C1.2 R1.2 R2.1']);
});

test('a wire is dragged by its segment, follows a part, and is deleted', async ({
  editor,
  page,
}) => {
  await editor.drag({ x: 60, y: 0 }, { x: 60, y: -40 });
  await editor.drag('R2', { x: 240, y: 30 });
  const project = await editor.saved();
  expect(partNamed(project, 'R2')).toMatchObject({ x: 240, y: 30 });
  expect(Object.values(project.wires)[0].corners).toEqual([
    { x: 20, y: -40 },
    { x: 220, y: -40 },
  ]);
  await editor.click({ x: 60, y: -40 });
  await page.keyboard.press('Delete');
  expect((await editor.saved()).wires).toEqual({});
});

test('a part dropped along a wire goes in series, and a ground joins the pin it lands on', async ({
  editor,
  page,
}) => {
  await editor.place('Diode', { x: 100, y: 0 }, 'r');
  await editor.hover('C1.2');
  await page.keyboard.press('Shift+G');
  await editor.click('C1.2');
  const project = await editor.saved();
  expect(connectionsOf(project)).toEqual(['D1.A R1.2', 'D1.K R2.1']);
  expect(findNets(project).named('GND')!.pins).toHaveLength(1);
});

test('labels of one name connect, and placing one is one undo step', async ({ editor, page }) => {
  for (const [place, name] of [
    [{ x: 60, y: 0 }, 'MID'],
    ['C1.2', 'mid'],
  ] as const) {
    await editor.hover(place);
    await page.keyboard.press('l');
    await editor.click(place);
    await editor.type(name);
  }
  expect(connectionsOf(await editor.saved())).toEqual(['C1.2 R1.2 R2.1']);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(editor.sheet.locator('[data-part]')).toHaveCount(4);
});

test('a no-connect flag silences a loose pin', async ({ editor, page }) => {
  await editor.hover('C1.1');
  await page.keyboard.press('q');
  await page.getByRole('button', { name: 'Mark a pin as not connected' }).click();
  await editor.click('C1.2');
  await expect(page.getByTestId('no-connects')).toHaveAttribute('data-count', '2');
  await expect(page.getByTestId('loose-pins')).toHaveAttribute('data-count', '2');
});
