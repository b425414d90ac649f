import type { Locator } from '@playwright/test';
import { readProject } from '../lib/schematic/file';
import { expectNothingSerious } from './support/axe';
import { exampleFile } from './support/files';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

test('workspaces have the full height, count the findings, and lead to the drawing', async ({
  editor,
  results,
  page,
}) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const project = { ...readProject(exampleFile().toString()), title: 'One wrong value' };
  partNamed(project, 'R4')!.values.top = 150e3;
  await editor.openWith(project);
  await expect(results.workspace('Verify')).toHaveText('Verify1');
  const view = await editor.screen({ x: 100, y: 100 });

  await results.show('Review');
  await page.getByRole('button', { name: /LED overvoltage point of U1/ }).click();
  await expect(editor.part('R4')).toBeInViewport();
  await page.getByRole('button', { name: /^Set R4/ }).click();
  await expect(results.workspace('Verify')).toHaveText('Verify');
  await expectNothingSerious(page, 'header');
  await results.show('BOM');
  const lastHeading = page.getByRole('table', { name: 'Bill of materials' }).locator('th').last();
  const edge = async (locator: Locator): Promise<number> =>
    locator.evaluate((element) => element.getBoundingClientRect().right);
  expect(await edge(lastHeading)).toBeLessThanOrEqual(
    await edge(page.getByRole('region', { name: 'BOM' })),
  );
  await results.workspace('Draw').click();
  await expect.poll(() => editor.screen({ x: 100, y: 100 })).toEqual(view);

  for (const size of [
    { width: 1280, height: 720 },
    { width: 1024, height: 640 },
  ]) {
    await page.setViewportSize(size);
    for (const button of await page.getByRole('banner').getByRole('button').all())
      await expect(button).toBeInViewport({ ratio: 0.99 });
    for (const name of ['Design', 'Verify', 'BOM']) {
      await results.workspace(name).click();
      const box = await page.getByRole('region', { name, exact: true }).boundingBox();
      expect(box?.height).toBe((await page.getByRole('main').boundingBox())?.height);
      await expect(editor.sheet).toBeInViewport({ ratio: 0.99 });
      const tools = page.getByRole('group', { name: 'Drawing tools' }).getByRole('button');
      await expect(tools.last()).toBeInViewport({ ratio: 0.99 });
    }
  }
});

test('a browser without WebAssembly SIMD is told so', async ({ editor, page }) => {
  const warning = page.getByText('This browser has no WebAssembly SIMD');
  await editor.openWith(rail());
  await expect(warning).toBeHidden();
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.reload();
  await expect(warning).toBeVisible();
});
