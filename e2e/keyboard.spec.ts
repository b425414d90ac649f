import type { Page } from '@playwright/test';
import { connectionsOf } from '../lib/editor/testing/drawing';
import { expectNothingSerious } from './support/axe';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

async function press(page: Page, keys: string): Promise<void> {
  for (const key of keys.split(' ')) await page.keyboard.press(key);
}

test('parts are placed, wired and moved with no mouse', async ({ editor, page }) => {
  await editor.openBlank();
  await editor.choose('a', 'resistor');
  await press(page, 'Enter');
  await editor.choose('a', 'capacitor');
  await press(page, 'Shift+ArrowRight Shift+ArrowRight Enter Escape');
  await press(page, 'ArrowUp ArrowUp Enter Shift+ArrowLeft Shift+ArrowLeft Enter');
  await editor.choose('ControlOrMeta+f', 'C1');
  await press(page, 'ArrowDown ArrowDown ArrowDown');
  const project = await editor.saved();
  expect(connectionsOf(project)).toEqual(['C1.1 R1.1']);
  expect(partNamed(project, 'C1')).toMatchObject({ x: 100, y: 30 });

  await press(page, 'ControlOrMeta+z');
  expect(partNamed(await editor.saved(), 'C1')).toMatchObject({ x: 100, y: 0 });
  await press(page, 'Shift+F10');
  await expect(page.getByRole('menuitem', { name: 'Duplicate' })).toBeVisible();
});

test('all that the menus offer is in the command palette, and no two commands share a key', async ({
  editor,
  page,
}) => {
  await editor.openWith(rail());
  await editor.click('R1');
  const offered: string[] = [];
  for (const menu of await page.getByRole('menubar').getByRole('menuitem').all()) {
    await menu.press('Enter');
    const items = page
      .getByRole('menu')
      .locator('[role=menuitem]:not([aria-haspopup], [data-disabled]) > .grow');
    await expect(items.first()).toBeVisible();
    offered.push(...(await items.allTextContents()));
    await press(page, 'Escape');
    await expect(page.getByRole('menu')).toBeHidden();
  }
  await press(page, 'ControlOrMeta+k');
  await expect(page.getByRole('dialog')).toBeVisible();
  const listed = (await page.getByRole('dialog').getByRole('option').allTextContents()).join('\n');
  expect(offered.filter((title) => !listed.includes(title))).toEqual(['Command palette…']);

  await press(page, 'Escape ?');
  const sheet = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
  await expect(sheet).toContainText('Draw wires');
  const keys = await sheet.locator('kbd').allTextContents();
  expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
});

test('panels fold, and the theme is remembered', async ({ editor, page }) => {
  await editor.open();
  const size = async () => (await editor.sheet.boundingBox())!;
  const before = await size();
  await press(page, '[ ] \\');
  await expect.poll(async () => (await size()).width).toBeGreaterThan(before.width + 400);
  await expect.poll(async () => (await size()).height).toBeGreaterThan(before.height + 200);
  await press(page, '[ ] \\');
  await expect.poll(async () => Math.round((await size()).width)).toBe(Math.round(before.width));

  await page.getByRole('button', { name: 'light and dark' }).click();
  await editor.open();
  await expect(page.locator('html')).toHaveClass(/dark/);
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in the ${colorScheme} editor and its dialogs`, async ({
    editor,
    page,
  }) => {
    await page.emulateMedia({ colorScheme });
    await editor.openWith(rail());
    await editor.click('R1');
    await expectNothingSerious(page);
    for (const key of ['a', 'ControlOrMeta+k', 'ControlOrMeta+f', '?']) {
      await press(page, key);
      await expect(page.getByRole('dialog')).toBeVisible();
      await expectNothingSerious(page, '[role=dialog]');
      await press(page, 'Escape');
      await expect(page.getByRole('dialog')).toBeHidden();
    }
  });
}

test('the sheet of shortcuts links to the third-party notices', async ({ editor, page }) => {
  await editor.openBlank();
  await press(page, '?');
  const link = page.getByRole('link', { name: 'Third-party notices' });
  await expect(link).toHaveAttribute('href', 'THIRD-PARTY-NOTICES.txt');
  const response = await page.request.get('THIRD-PARTY-NOTICES.txt');
  expect(await response.text()).toContain('@codemirror/view');
});
