import { connectionsOf } from '../lib/editor/testing/drawing';
import { Editor } from './support/editor';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

test.beforeEach(({ editor }) => editor.openWith(rail()));

test('parts come from the palette by drag, click or search, and number themselves', async ({
  editor,
  page,
}) => {
  const palette = page.getByRole('complementary', { name: 'Palette' });
  await palette.getByRole('button', { name: 'Resistor' }).hover();
  await page.mouse.down();
  await editor.hover({ x: -100, y: 100 }, 4);
  await page.mouse.up();

  await palette.getByRole('button', { name: 'Divider' }).click();
  await editor.click({ x: 0, y: 120 });

  await palette.getByRole('searchbox').fill('zen');
  await expect(palette.getByRole('button').first()).toHaveText('Zener diode');
  await page.keyboard.press('Enter');
  await page.keyboard.down('Shift');
  await editor.click({ x: 200, y: 100 });
  await page.keyboard.up('Shift');
  await editor.click({ x: 280, y: 100 });

  const project = await editor.saved();
  expect(partNamed(project, 'R3')).toMatchObject({ type: 'resistor', x: -100, y: 100 });
  expect(partNamed(project, 'R4')).toMatchObject({ type: 'divider', refs: ['R4', 'R5'] });
  expect(partNamed(project, 'D2')).toMatchObject({ type: 'zener', x: 280, y: 100 });
});

test('a box selects, the group moves and turns as one, and each gesture is one undo step', async ({
  editor,
  page,
}) => {
  await editor.drag({ x: -60, y: -60 }, { x: 260, y: 30 });
  await editor.drag('R1', { x: 0, y: -50 });
  const moved = await editor.saved();
  expect(['R1', 'R2', 'C1'].map((ref) => partNamed(moved, ref)!.y)).toEqual([-50, -50, 80]);
  await page.keyboard.press('x');
  const mirrored = await editor.saved();
  expect(['R1', 'R2'].map((ref) => partNamed(mirrored, ref)!.x)).toEqual([200, 0]);
  expect(connectionsOf(mirrored)).toEqual(['R1.2 R2.1']);

  await page.keyboard.press('ControlOrMeta+z');
  expect(await editor.saved()).toEqual(moved);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await editor.saved()).toEqual(rail());
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
  await page.keyboard.press('ControlOrMeta+y');
  expect(await editor.saved()).toEqual(moved);
});

test('keys act on the part under the pointer, and the context menu aligns', async ({
  editor,
  page,
}) => {
  await editor.hover('R2');
  await page.keyboard.press('y');
  await editor.hover('C1');
  await page.keyboard.press('r');
  expect(await editor.locate('C1.1')).toEqual({ x: 80, y: 80 });
  await page.keyboard.down('Shift');
  await editor.click('R1');
  await page.keyboard.up('Shift');
  await editor.click('R1', 'right');
  await page.getByRole('menuitem', { name: 'Align' }).click();
  await page.getByRole('menuitem', { name: 'Align left edges' }).click();
  await expect.poll(() => editor.locate('C1.1')).toEqual({ x: -20, y: 80 });
});

test('a selection is duplicated, and copied to another tab', async ({ editor, page, context }) => {
  await editor.drag({ x: 260, y: 10 }, { x: -10, y: -5 });
  await page.keyboard.press('ControlOrMeta+d');
  await editor.click({ x: 100, y: -100 });
  expect(connectionsOf(await editor.saved())).toEqual(['R1.2 R2.1', 'R3.2 R4.1']);

  await page.keyboard.press('ControlOrMeta+c');
  const other = new Editor(await context.newPage());
  await other.openBlank();
  await other.hover({ x: 0, y: 0 });
  await other.page.keyboard.press('ControlOrMeta+v');
  await other.click({ x: 0, y: 0 });
  expect(connectionsOf(await other.saved())).toEqual(['R3.2 R4.1']);
});

test('values and references are typed on the sheet, and a bad one is explained there', async ({
  editor,
  page,
}) => {
  await editor.setValue('R1', '4k7');
  await expect(editor.part('R1')).toContainText('4.7 kΩ');

  const { x, y } = await editor.screen(await editor.locate('C1'));
  await page.mouse.dblclick(x, y);
  await page.keyboard.type('1,000');
  await page.keyboard.press('Enter');
  await expect(editor.sheet.getByRole('alert')).toContainText('1,000');
  await expect(editor.part('C1')).toContainText('100 nF');
  await page.keyboard.press('ControlOrMeta+a');
  await editor.type('2.2 µF');
  await page.keyboard.press('u');
  await editor.type('COUT');
  await expect(editor.part('COUT')).toContainText('2.2 µF');
});

test('a label is dragged clear of its part, and stays upright when the part turns', async ({
  editor,
  page,
}) => {
  const label = editor.part('C1').getByText('C1');
  const before = (await label.boundingBox())!;
  await page.mouse.move(before.x + 4, before.y + before.height / 2);
  await page.mouse.down();
  await page.mouse.move(before.x + 54, before.y + before.height / 2 + 25, { steps: 3 });
  await page.mouse.up();
  expect((await label.boundingBox())!.x - before.x).toBeCloseTo(50, -1);
  expect(await editor.locate('C1.1')).toEqual({ x: 100, y: 60 });
  await page.keyboard.press('r');
  const turned = (await editor.part('C1').getByText('100 nF').boundingBox())!;
  expect(turned.width).toBeGreaterThan(2 * turned.height);
});

test('notes and the title block show text as text', async ({ editor, page }) => {
  await editor.hover({ x: 0, y: -80 });
  await page.keyboard.press('t');
  await editor.click({ x: 0, y: -80 });
  await page.keyboard.type('<b>x</b>');
  await page.keyboard.press('Shift+Enter');
  await editor.type('=1+1');
  await expect(page.getByTestId('note').locator('text')).toHaveText(['<b>x</b>', '=1+1']);

  await editor.command('title block');
  await page.getByRole('dialog').getByLabel('Title', { exact: true }).fill('Monitor "B"');
  await page.getByLabel('Show a title block').check();
  await page.getByLabel('Revision').fill('C');
  await page.keyboard.press('Enter');
  await expect(page.getByTestId('title-block')).toContainText('Monitor "B"');
  expect((await editor.saved()).titleBlock).toMatchObject({ revision: 'C' });
});

test('the wheel zooms about the pointer, two fingers and the middle button pan, and Home fits', async ({
  editor,
  page,
}) => {
  const span = async () =>
    (await editor.screen({ x: 200, y: 0 })).x - (await editor.screen({ x: 0, y: 0 })).x;
  const [fitted, home] = [await span(), await editor.screen({ x: 0, y: 0 })];
  await editor.hover({ x: 0, y: 0 });
  await page.mouse.wheel(0, -200);
  await expect.poll(span).toBeGreaterThan(1.2 * fitted);
  const origin = () => editor.screen({ x: 0, y: 0 });
  expect((await origin()).x).toBeCloseTo(home.x, -0.5);

  await page.mouse.wheel(30, 0);
  await expect.poll(async () => (await origin()).x).toBeCloseTo(home.x - 30, -0.5);
  await page.mouse.down({ button: 'middle' });
  await page.mouse.move(home.x, home.y + 70);
  await page.mouse.up({ button: 'middle' });
  await expect.poll(async () => (await origin()).y).toBeCloseTo(home.y + 70, -0.5);

  await page.keyboard.press('Home');
  await expect.poll(origin).toEqual(home);
});
