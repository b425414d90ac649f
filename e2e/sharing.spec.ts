import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { linkFragment } from '../lib/formats/link';
import { Editor } from './support/editor';
import { autosaved } from './support/files';
import { rail } from './support/projects';
import { expect, test } from './support/test';

test('a link opens in a fresh profile, and a reload keeps the changes made to it', async ({
  editor,
  page,
  browser,
}) => {
  await editor.openWith(rail());
  await editor.command('Share a link');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();

  const profile = await browser.newContext();
  const colleague = new Editor(await profile.newPage());
  await colleague.page.goto(link);
  await colleague.sheet.waitFor();
  expect(await colleague.saved()).toEqual(rail());
  await colleague.setValue('R1', '47');
  await autosaved(colleague.page);
  await colleague.page.reload();
  await expect(colleague.part('R1')).toContainText('47 Ω');
  await profile.close();
});

test('a link cut short says so, and a whole one opens in the same tab', async ({ page }) => {
  const link = `./#${linkFragment(rail())}`;
  await page.goto(link.slice(0, -20));
  await expect(page.getByTestId('notice')).toContainText('cut short');
  await expect(page.getByTestId('project-title')).toContainText('MP4658');
  await page.goto(link);
  await expect(page.getByTestId('project-title')).toHaveText('Rail');
});

test('under a sub-path it runs, exports and shares, and asks for nothing elsewhere', async ({
  editor,
  results,
  page,
  context,
}) => {
  const path = '/tools/power supply/'.replace(' ', '%20');
  const files = sirv('out');
  const server = createServer((request, response) => {
    if (!request.url!.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url!.slice(path.length - 1);
    files(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  const requested: string[] = [];
  context.on('request', (request) => requested.push(request.url()));
  try {
    await page.goto(address);
    await results.settled();
    const workbook = await results.downloaded(() => editor.command('BOM as XLSX'));
    expect(workbook.toString('latin1')).toMatch(/^PK/);
    await editor.command('Share a link');
    await expect(page.getByRole('textbox', { name: 'Link' })).toHaveValue(
      new RegExp(`^${address}#`),
    );
    expect(
      requested.filter((url) => !url.startsWith(address) && !/^(blob|data):/.test(url)),
    ).toEqual([]);
  } finally {
    server.close();
    server.closeAllConnections();
  }
});
