import type { Page } from '@playwright/test';
import { divided } from '../lib/analysis/testing/divided';
import { wired } from '../lib/netlist/testing/wired';
import { charger } from './support/circuits';
import { partNamed } from './support/projects';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

const PATIENTLY = { timeout: 120_000 };

const project = () => charger({ probes: ['v(OUT)'], measurements: ['pulse max i(R2)'] });

async function start(page: Page): Promise<void> {
  await page.getByRole('button', { name: 'Start', exact: true }).click();
}

async function finish(page: Page): Promise<void> {
  await start(page);
  await expect(page.getByTestId('batch-status')).toHaveText('Done', PATIENTLY);
}

test.beforeEach(async ({ editor, results }) => {
  await editor.openWith(project());
  await results.show('Sign-off');
});

test('the fault table colours the drawing, opens a row, and goes stale with an edit', async ({
  editor,
  results,
  page,
}) => {
  await page.getByLabel('Parts', { exact: true }).last().fill('C1, R9');
  await start(page);
  await expect(page.getByRole('alert').filter({ hasText: 'no part "R9"' })).toBeVisible();
  await page.getByLabel('Parts', { exact: true }).last().fill('C1, R1');
  await finish(page);
  const rows = page.getByRole('table', { name: 'Single faults' }).locator('tbody tr');
  await expect(rows).toHaveCount(4);
  await expect(page.locator('[data-tint]')).toHaveCount(2);
  const csv = await results.downloaded(() => page.getByRole('button', { name: 'CSV' }).click());
  expect(csv.toString()).toMatch(/^C1:short@[\d.]+m,/m);

  await rows.filter({ hasText: 'C1:short' }).click();
  await expect(page.getByTestId('visit')).toContainText('C1:short');
  await expect(page.getByTestId('scope')).toBeVisible();
  await expectNear(() => results.figure('v(OUT)', 'At A'), (10 * 0.01) / 1000, 0.02);
  await page.getByRole('button', { name: 'Back', exact: true }).click();
  await expectNear(() => results.value('OUT'), 10);
  await expect(rows.filter({ hasText: 'C1:short' })).toHaveAttribute('aria-current', 'true');

  await editor.click('R1');
  await results.enter('Manufacturer', 'Acme');
  expect(partNamed(await editor.saved(), 'R1')?.values.manufacturer).toBe('Acme');
  await expect(page.getByTestId('batch-status')).toHaveText('Done');
  await results.enter('Resistance', '2k');
  await expect(page.getByTestId('batch-status')).toContainText('has changed');
  await expect(page.locator('[data-tint]')).toHaveCount(0);
});

test('a Monte Carlo can be cancelled, gives a yield, and opens a run', async ({
  results,
  page,
}) => {
  await results.show('Tolerance');
  await page.getByLabel('Runs', { exact: true }).fill('5000');
  await start(page);
  const rows = page.getByRole('table', { name: 'Runs' }).locator('tbody tr');
  await expect(rows.first()).toBeVisible(PATIENTLY);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByTestId('batch-status')).toContainText(/Cancelled at \d+ of 5001/);
  // The editor's own worker is left.
  await expect.poll(() => page.workers().length).toBe(1);

  await page.getByRole('spinbutton', { name: 'Runs' }).fill('12');
  await finish(page);
  await expect(page.getByRole('img', { name: /^pulse/ })).toBeVisible();
  await expect(page.getByText('R2 100 %')).toBeVisible();
  // 4 V on 100 Ω ± 1 %.
  await expect(page.getByText('No limits were set, so there is no yield.')).toBeVisible();
  await page.getByLabel('Limits of pulse').fill('39.6mV..');
  await expect(page.getByRole('tabpanel').getByRole('alert')).toHaveText(
    /Limits of pulse: "39.6mV" is not a value in A/,
  );
  await expect(page.getByText(/Yield \d/)).toHaveCount(0);
  await page.getByLabel('Limits of pulse').fill('64mA..66mA');
  await expect(page.getByText('Yield 0 %', { exact: true })).toBeVisible();
  await page.getByLabel('Limits of pulse').fill('39.6m..40.41m');
  await expect(page.getByText('Yield 100 %', { exact: true })).toBeVisible();
  await page.getByLabel('Limits of pulse').fill('40.41m..');
  await expect(page.getByText('Yield 0 %', { exact: true })).toBeVisible();
  await rows.nth(2).click();
  await expect(page.getByTestId('visit')).toContainText('Run 3');
});

test('another project stops the workers, and starts with empty forms and no results', async ({
  editor,
  results,
  page,
}) => {
  await results.show('Tolerance');
  const runs = page.getByRole('spinbutton', { name: 'Runs' });
  const usual = await runs.inputValue();
  await runs.fill('5000');
  await start(page);
  await expect(page.getByRole('table', { name: 'Runs' })).toBeVisible(PATIENTLY);
  await editor.openFile(divided({ title: 'Another' }));
  await expect(page.getByTestId('project-title')).toHaveText('Another');
  await expect(runs).toHaveValue(usual);
  await expect(page.getByRole('table', { name: 'Runs' })).toBeHidden();
  await expect(page.getByTestId('batch-status')).toBeEmpty();
  await expect.poll(() => page.workers().length).toBe(1);
});

test('a sweep plots a grid and opens a point', async ({ results, page }) => {
  await results.show('Sweep');
  await page.getByLabel('Vary').fill('V1=6,8; R2=100..200:3');
  await finish(page);
  await expect(page.getByRole('img', { name: /^pulse by R2/ }).locator('circle')).toHaveCount(6);
  const last = page.getByRole('table', { name: 'Points' }).locator('tbody tr').last();
  await expect(last.locator('td')).toHaveText(['8', '200', '20m']);
  await last.click();
  await expectNear(() => results.value('IN'), 8);
});

test('loop gain is plotted with its crossover, and a bad range is explained', async ({
  editor,
  results,
  page,
}) => {
  await results.show('Loop gain');
  await expect(page.getByText('Place a loop probe in the loop')).toBeVisible();
  await editor.openWith(divided());
  await results.show('Sign-off');
  await results.show('Loop gain');
  await page.getByLabel('To', { exact: true }).fill('1,000');
  await start(page);
  await expect(page.getByRole('alert').filter({ hasText: '1,000' })).toBeVisible();
  await page.getByLabel('From', { exact: true }).fill('50 Hz');
  await page.getByLabel('To', { exact: true }).fill('1k');
  await page.getByLabel('Points').fill('12');
  await finish(page);
  await expect(page.getByRole('img', { name: 'Gain at LP1' }).locator('circle')).toHaveCount(12);
  // |0.25 + jω × 1 ms| is 1 at 154 Hz.
  await expect(page.getByTestId('margins')).toContainText(/Crossover15[345] Hz/);
});

test('the report takes what has been run, runs the rest, and is saved as one file', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(divided({ title: '<b>Divider</b>' }));
  await results.show('Sign-off');
  await page.getByLabel('Parts', { exact: true }).last().fill('R2');
  await finish(page);
  await results.show('Report');
  await page.getByRole('checkbox', { name: 'Tolerances' }).uncheck();
  await finish(page);
  const preview = page.frameLocator('iframe[title="The report"]');
  await expect(preview.getByRole('heading', { level: 1 })).toHaveText('<b>Divider</b>');
  const saved = await results.downloaded(() =>
    page.getByRole('button', { name: 'Save the report' }).click(),
  );
  expect(saved.toString()).toContain('2 faults of R2 alone');
  expect(saved.toString()).toContain('aria-label="Phase at LP1"');
  expect(saved.toString().match(/Not run\./g)).toHaveLength(1);
});

test('a report goes stale with its limits, title or derating, and not with another form', async ({
  editor,
  results,
  page,
}) => {
  const status = page.getByTestId('batch-status');
  const expectStale = async (): Promise<void> => {
    await results.show('Sign-off');
    await results.show('Report');
    await expect(status).toContainText('has changed');
    await expect(page.getByRole('button', { name: 'Save the report' })).toBeHidden();
  };
  await results.show('Report');
  for (const name of ['Waveforms', 'Review', 'Faults', 'Tolerances'])
    await page.getByRole('checkbox', { name }).uncheck();
  await finish(page);
  await results.show('Sweep');
  await page.getByLabel('Vary').fill('R1=1k,2k');
  await results.show('Report');
  await expect(status).toHaveText('Done');

  await results.show('Tolerance');
  await page.getByLabel('Limits of pulse').fill('39mA..');
  await expectStale();
  await finish(page);
  await editor.command('title block');
  await page.getByRole('dialog').getByLabel('Title', { exact: true }).fill('Renamed');
  await page.keyboard.press('Enter');
  await expectStale();
  await finish(page);
  await results.show('Review');
  await results.enter('Resistors', '50');
  await expectStale();
});

test('the fault table names its hazards, and can show them alone', async ({ editor, page }) => {
  const lines = `V1 mains l PGND 230 resistance=2
    C1 capacitor l PGND 100n
    T1 transformer l PGND out GND inductance=100 coreArea=0 turns1=1000
    C2 capacitor PGND GND 2n
    R1 resistor out GND 10k`;
  const supply = wired(lines, { title: 'Mains' });
  await editor.openFile({ ...supply, settings: { ...supply.settings, stop: 0.1 } });
  await expect(page.getByTestId('project-title')).toHaveText('Mains');
  await page.getByLabel('Parts', { exact: true }).last().fill('C1, C2');
  await finish(page);
  await page.getByRole('button', { name: '2 hazard' }).click();
  await expect(page.getByRole('table', { name: 'Single faults' }).locator('tbody tr')).toHaveText([
    /^C1:short.*hazard: no-fuse.*the mains V1 is shorted/,
    /^C2:short.*hazard: isolation.*C2 joins the mains side to the outputs/,
  ]);
  await expect(page.locator('[data-tint=C2]')).toHaveAttribute('data-outcome', 'hazard');
  await page.setViewportSize({ width: 1024, height: 640 });
  await expect(page.getByRole('table', { name: 'Single faults' })).toBeInViewport({ ratio: 0.99 });
});
