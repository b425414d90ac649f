import { designSupply } from '../lib/design';
import { charger } from './support/circuits';
import { autosaved } from './support/files';
import { partNamed, rail } from './support/projects';
import { expect, test } from './support/test';

test.beforeEach(({ page }) => {
  page.on('dialog', (dialog) => void dialog.accept());
});

test('forms and limits stay with their project, through a reload and a visit to another', async ({
  editor,
  results,
  page,
}) => {
  const fields = [
    ['Design', 'Highest mains', '265 V', '240'],
    ['Fault table', 'Parts', '', 'C1'],
    ['Tolerance', 'Seed', '1', '7'],
    ['Tolerance', 'Limits of pulse', '', '39mA..41mA'],
    ['Sweep', 'Vary', '', 'R1=1k,2k'],
    ['Loop gain', 'From', undefined, '12 Hz'],
  ] as const;
  const field = async (panel: string, label: string) => {
    if (panel !== 'Design') await results.show('Sign-off');
    await results.show(panel);
    return page.getByRole('form').or(page.getByRole('tabpanel')).getByLabel(label, { exact: true });
  };
  const project = (title: string) => charger({ title, measurements: ['pulse max i(R2)'] });
  await editor.openWith(project('First'));
  for (const [panel, label, , typed] of fields) await (await field(panel, label)).fill(typed);
  await page.reload();
  await editor.sheet.waitFor();
  await editor.openFile(project('Second'));
  await expect(page.getByTestId('project-title')).toHaveText('Second');
  for (const [panel, label, usual, typed] of fields) {
    const input = await field(panel, label);
    await (usual === undefined
      ? expect(input).not.toHaveValue(typed)
      : expect(input).toHaveValue(usual));
  }
  await editor.command('Recent projects');
  await page.getByRole('button', { name: /^First/ }).click();
  await expect(page.getByTestId('project-title')).toHaveText('First');
  for (const [panel, label, , typed] of fields)
    await expect(await field(panel, label)).toHaveValue(typed);
});

test('text that was not entered survives a reload, and a title block survives being turned off', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(rail());
  await editor.command('title block');
  const shown = page.getByLabel('Show a title block');
  await shown.check();
  await page.getByLabel('Company').fill('Acme');
  await shown.uncheck();
  await page.getByRole('dialog').getByLabel('Title', { exact: true }).fill('Typed');
  await page.reload();
  await expect(page.getByTestId('project-title')).toHaveText('Typed');
  await expect(page.getByTestId('title-block')).toBeHidden();

  await editor.click('R1');
  await results.field('Resistance').fill('47');
  await page.reload();
  await expect(editor.part('R1')).toContainText('47 Ω');
  await editor.command('title block');
  await shown.check();
  await expect(page.getByTestId('title-block')).toContainText('Acme');
});

test('a click outside leaves a dialog with text open, and a refused entry is explained', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(rail());
  await editor.openFile(Buffer.from('.model fast D(IS=1n)'), 'fast.lib');
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('IS=1n');
  await page.mouse.click(20, 500);
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await editor.command('Keyboard shortcuts');
  await expect(dialog).toBeVisible();
  await page.mouse.click(20, 500);
  await expect(dialog).toBeHidden();

  await results.field('Stop time').fill('soon');
  await results.field('Stop time').blur();
  await expect(page.getByTestId('notice')).toContainText(/"soon".*The old value is kept/);
});

test('the pin takes a typed value, and keeps a part number', async ({ editor, results, page }) => {
  const { design } = designSupply({
    controller: 'MP4658',
    mains: { min: 90, max: 265 },
    leds: { strings: 4, perString: 13, forwardVoltage: 3.1, current: 0.08 },
    rails: [{ voltage: 5, current: 3 }],
  });
  await editor.openWith(design!.project);
  await results.show('BOM');
  await page.getByRole('button', { name: 'R1', exact: true }).click();
  await results.enter('Part number', 'RC0603');
  await results.show('Design');
  await results.field('Value of R1').fill('220k');
  const pin = page.getByRole('button', { name: 'Pin R1', exact: true });
  await pin.click();
  await expect(pin).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByTestId('notice')).toContainText('Check the part number of R1');
  expect(partNamed(await editor.saved(), 'R1')?.values).toMatchObject({
    resistance: 220e3,
    partNumber: 'RC0603',
  });
  await editor.command('Undo');
  await expect(pin).toHaveAttribute('aria-pressed', 'false');
});

for (const granted of [true, false]) {
  test(`the browser is asked to keep the storage, and ${granted ? 'agrees' : 'its refusal is told'}`, async ({
    editor,
    page,
  }) => {
    let asked = 0;
    await page.exposeFunction('answer', () => ++asked > 0 && granted);
    await page.addInitScript('navigator.storage.persist = () => answer()');
    await editor.openWith(rail());
    await editor.setValue('R1', '47');
    await autosaved(page);
    await expect.poll(() => asked).toBe(1);
    await page.getByTestId('storage-status').click();
    await expect(page.getByRole('list', { name: 'Projects' })).toBeVisible();
    await expect(page.getByText('has not agreed to keep')).toBeVisible({ visible: !granted });
  });
}
