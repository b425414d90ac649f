import { randomBytes } from 'node:crypto';
import type { Page } from '@playwright/test';
import { writeProject } from '../lib/schematic/file';
import { Editor } from './support/editor';
import { autosaved, dropFile } from './support/files';
import { rail } from './support/projects';
import { expect, test } from './support/test';

const recent = (page: Page) => page.getByRole('list', { name: 'Projects' });

async function edit(editor: Editor, ohms: string): Promise<void> {
  await editor.setValue('R1', ohms);
  await autosaved(editor.page);
}

test('work survives a reload, and an earlier version can be brought back', async ({
  editor,
  page,
}) => {
  await editor.openWith(rail());
  await autosaved(page);
  await edit(editor, '47');
  await page.reload();
  await expect(editor.part('R1')).toContainText('47 Ω');

  for (const value of ['10 kΩ', '47 Ω']) {
    await editor.command('Recent projects');
    await recent(page).getByRole('button', { name: 'Versions' }).first().click();
    await page.getByRole('list', { name: 'Earlier versions' }).getByRole('button').first().click();
    await expect(editor.part('R1')).toContainText(value);
  }
});

test('work survives a killed tab', async ({ editor, page, context }) => {
  await editor.openWith(rail());
  await edit(editor, '47');
  const session = await context.newCDPSession(page);
  session.send('Page.crash').catch(() => {});
  await page.waitForEvent('crash');
  const next = new Editor(await context.newPage());
  await next.open();
  await expect(next.part('R1')).toContainText('47 Ω');
});

test('two tabs on one project do not overwrite each other', async ({ editor, page, context }) => {
  await editor.openWith(rail());
  await autosaved(page);
  const other = new Editor(await context.newPage());
  await other.open();
  await edit(editor, '47');
  await edit(other, '68');
  await expect(other.page.getByTestId('notice')).toContainText('now works on a copy');
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(editor.part('R1')).toContainText('47 Ω');
  await expect(other.part('R1')).toContainText('68 Ω');
  await editor.command('Recent projects');
  await expect(recent(page).getByRole('button', { name: /^Rail/ })).toHaveCount(2);
});

test('a dropped file opens, and what it replaced is among the recent projects', async ({
  editor,
  page,
}) => {
  await editor.openWith(rail());
  await editor.setValue('R1', '47');
  await dropFile(page, 'other.backlit.json', writeProject({ ...rail(), title: '<b>Other</b>' }));
  await expect(page.getByTestId('project-title')).toHaveText('<b>Other</b>');
  await expect(page.getByTestId('notice')).toContainText('“Rail” is kept');
  await dropFile(page, 'photo.png', 'PNG');
  await expect(page.getByTestId('notice')).toContainText('Could not open photo.png');

  await editor.command('Recent projects');
  await recent(page).getByRole('button', { name: /^Rail/ }).click();
  await expect(editor.part('R1')).toContainText('47 Ω');
  await editor.command('Recent projects');
  const dropped = recent(page).getByRole('listitem').filter({ hasText: '<b>Other</b>' });
  await dropped.getByRole('button', { name: 'Delete' }).click();
  await dropped.getByRole('button', { name: 'Delete for good' }).click();
  await expect(dropped).toHaveCount(0);
});

test('full storage is said aloud, and unsaved work is then not replaced without asking', async ({
  editor,
  page,
  context,
  baseURL,
}) => {
  const session = await context.newCDPSession(page);
  const origin = new URL(baseURL!).origin;
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 200_000 });
  const ballast = randomBytes(400_000).toString('base64');
  await editor.openWith({ ...rail(), ballast } as ReturnType<typeof rail>);
  await expect(page.getByTestId('notice')).toContainText('storage is full');
  await expect(page.getByTestId('storage-status')).toHaveText('Storage full');
  await editor.setValue('R1', '47');
  for (const answer of ['Cancel', 'Discard changes']) {
    await expect(editor.part('R1')).toContainText('47 Ω');
    await editor.command('New project');
    await page.getByRole('button', { name: answer }).click();
  }
  await expect(editor.part('R1')).toHaveCount(0);

  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await editor.place('Resistor', { x: 0, y: 0 });
  await autosaved(page);
});

test('blocked storage is said aloud, and the editor still works', async ({ editor, page }) => {
  await page.addInitScript(() => {
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Access is denied.', 'SecurityError');
        },
      });
    }
  });
  await editor.open();
  await expect(page.getByTestId('notice')).toContainText('does not let Backlit store');
  await expect(page.getByTestId('storage-status')).toHaveText('Storage blocked');
  expect((await editor.saved()).title).toContain('MP4658');
});
