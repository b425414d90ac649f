import { charger } from './support/circuits';
import { dropFile } from './support/files';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

test('the scope’s own CSV lies over its run with the same ripple, on the channel that fits', async ({
  editor,
  results,
  page,
}) => {
  // Each slice of a run of 400 ms holds two whole pulses, so the slices' means have no ripple.
  const project = charger({ probes: ['v(PULSE)', 'i(R2)'] });
  await editor.openWith({ ...project, settings: { ...project.settings, stop: 0.4 } });
  await results.settled();
  const buffer = await results.downloaded(() => editor.command('Export the curves as CSV'));
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    editor.command('Overlay a bench capture'),
  ]);
  await chooser.setFiles({ name: 'own.csv', mimeType: 'text/csv', buffer });
  await expect(results.line('v(PULSE)')).toHaveCount(1);
  await expectNear(() => results.figure('v(PULSE) captured', 'Ripple'), 4);
  await expectNear(() => results.figure('v(PULSE) captured', 'Avg'), 1);

  await page.getByLabel('Probe under the capture').selectOption('i(R2)');
  await expectNear(() => results.figure('i(R2) captured', 'Ripple'), 0.04);

  const zoom = page.getByRole('button', { name: 'Zoom to the capture' });
  await zoom.click();
  await expect(page.getByText('The capture fills the view already.')).toBeVisible();
  await results.enter('Time of the capture’s zero', '1');
  await zoom.click();
  await expect(page.getByText('outside the run, which ends at 400 ms')).toBeVisible();
  await results.enter('Time of the capture’s zero', '300m');
  await zoom.click();
  await expect(results.plot).toHaveAttribute('aria-label', /from 300(\.\d+)? ms to 400(\.0+)? ms/);
});

test('a KiCad netlist is not opened as a deck', async ({ editor, page }) => {
  await editor.openWith(charger());
  await dropFile(page, 'board.net', '(export (version "E")\n  (components))\n');
  await expect(page.getByText('Could not open board.net. This is a KiCad netlist')).toBeVisible();
  await expect(page.getByTestId('project-title')).toHaveText('Charger');
});
