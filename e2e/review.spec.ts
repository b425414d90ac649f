import { readProject } from '../lib/schematic/file';
import { expectNothingSerious } from './support/axe';
import { exampleFile } from './support/files';
import { expect, test } from './support/test';

test('a review finds a wrong value, mends it, simulates the stress and saves a waiver', async ({
  editor,
  results,
  page,
}, info) => {
  const project = readProject(exampleFile().toString());
  const valuesOf = (ref: string, { parts } = project) =>
    Object.values(parts).find(({ refs }) => refs[0] === ref)!.values;
  project.title = 'Under review';
  valuesOf('R4').top = 150e3;
  valuesOf('R10').ratedPower = 2;
  await editor.openWith(project);
  await results.show('Review');
  const status = page.getByTestId('review-status');
  const findings = page.getByRole('list', { name: 'Findings' }).getByRole('listitem');

  await findings.getByRole('button', { name: /LED overvoltage point of U1/ }).click();
  await expect(page.getByRole('heading', { name: '2 parts' })).toBeVisible();
  await findings.getByRole('button', { name: /^Set R4/ }).click();
  await expect(findings).toHaveCount(0);

  await page.getByRole('button', { name: 'Run review' }).click();
  await page.getByRole('button', { name: 'Cancel review' }).click();
  await expect(status).toContainText('have not been simulated');
  const notChecked = page.getByRole('region', { name: 'Not checked' });
  await expect(notChecked).toContainText('nothing was simulated');
  await page.getByRole('button', { name: 'Run review' }).click();
  await expect(status).toContainText('up to date', { timeout: 240_000 });
  await expect(findings).toHaveText([/settled power of R10.*Set R10 rated power to 3 W/]);
  await expect(page.getByRole('region', { name: 'Power budget' })).toContainText('V1 at 265 V');
  await expect(notChecked).toContainText(/junction temperature of .*Q1: no thermal resistance/);

  await findings.getByRole('button', { name: 'Waive' }).click();
  await page.getByRole('textbox', { name: 'Reason' }).fill('It stands off the board');
  await results.show('BOM');
  await results.workspace('Verify').click();
  await page.screenshot({ path: info.outputPath('review.png') });
  await expectNothingSerious(page, '[role=tabpanel]');
  await page.keyboard.press('Enter');
  await expect(status).toContainText('Warnings: 0. Stress and power are up to date');
  const saved = await editor.saved();
  expect(saved.waivers).toEqual([
    { rule: 'derating', parts: ['R10'], subject: 'power', reason: 'It stands off the board' },
  ]);
  expect(valuesOf('R4', saved).top).toBeGreaterThan(170e3);
});
