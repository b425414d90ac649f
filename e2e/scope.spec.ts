import { charged, charger, ON, TAU } from './support/circuits';
import { expectNear, numberIn } from './support/results';
import { expect, test } from './support/test';

test('clicks, a drag and Alt-click probe after the run, and the probes are saved', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger());
  await results.settled();
  await editor.sheet.press('p');
  await editor.click(ON.OUT);
  await editor.click('R2');
  await editor.click('I1.+');
  await editor.drag(ON.IN, ON.OUT);
  await page.keyboard.down('Alt');
  await editor.click('R2');
  await page.keyboard.up('Alt');
  await results.settled();

  await page.getByRole('checkbox', { name: 'With the start-up' }).check();
  await expectNear(() => results.figure('v(OUT)', 'Avg'), 9);
  await expectNear(() => results.figure('v(IN,OUT)', 'Avg'), 1);
  await expectNear(() => results.figure('i(R2)', 'Avg'), 0.01);
  await expectNear(() => results.figure('i(I1.+)', 'At A'), 0.5);
  await expectNear(() => results.figure('p(R2)', 'Avg'), 0.04);
  await expect(page.locator('[data-scope-pane]')).toHaveCount(3);

  await editor.click('R2');
  await page.getByRole('button', { name: 'v(IN,OUT)', exact: true }).click();
  await results.choose('Give it its own pane');
  await expect(page.locator('[data-scope-pane]')).toHaveCount(4);
  expect(await editor.saved()).toMatchObject({
    probes: ['v(OUT)', 'i(I1.+)', 'v(IN,OUT)', 'p(R2)'],
    panes: [['v(IN,OUT)']],
  });
});

test('a typed signal has its statistics, and a wrong one is explained', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger());
  await results.enter('Add a signal', 'v(nowhere)');
  await expect(page.getByTestId('scope').getByRole('alert')).toContainText('nowhere');
  await results.enter('Add a signal', 'PULSE');
  await page.getByRole('button', { name: 'All statistics' }).click();
  await results.settled();
  for (const [column, volts] of Object.entries({ Avg: 1, RMS: 2, Max: 4, Ripple: 4 })) {
    await expectNear(() => results.figure('v(PULSE)', column), volts);
  }
  expect(await results.figure('v(PULSE)', 'Min')).toBe(0);
});

test('the table leaves the start-up out, and a double click leaves the cursor alone', async ({
  editor,
  results,
  page,
}) => {
  const span = page.getByTestId('described-span');
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.settled();
  await expect(span).toHaveText('End of the run: 9 ms to 10 ms');
  await expectNear(() => results.figure('v(OUT)', 'Ripple'), charged(10e-3) - charged(9e-3));
  await page.mouse.click(...(await results.across(0.3)));
  await results.zoom(0.2, 0.6);
  await expect(span).toHaveText('In view: 2 ms to 6 ms');
  await page.mouse.dblclick(...(await results.across(0.8)));
  await expect(results.plot).toHaveAccessibleName('Curves from 0 s to 10 ms');
  await expect(page.getByTestId('cursor-time')).toHaveText('3 ms');
});

test('the PNG has room for a long legend', async ({ editor, results, page }) => {
  const probes = [1, 2, 3, 4, 5, 6].map((k) => `${k}*v(OUT)+v(IN,OUT)+v(PULSE)-v(IN)`);
  await editor.openWith(charger({ probes }));
  await results.settled();
  const picture = await results.downloaded(() => editor.command('Export the scope as PNG'));
  const pane = await page.locator('[data-scope-pane]').boundingBox();
  expect(picture.readUInt32BE(20) - pane!.height, 'two rows of text').toBeGreaterThan(36);
});

test('two cursors read values and differences', async ({ editor, results, page }) => {
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.settled();
  await page.mouse.click(...(await results.across(0.1)));
  await page.keyboard.down('Shift');
  await page.mouse.click(...(await results.across(0.3)));
  await page.keyboard.up('Shift');
  await expect(page.getByTestId('cursor-difference')).toHaveText('Δt 2 ms · 500 Hz');
  await expectNear(() => results.figure('v(OUT)', 'A'), charged(TAU));
  await expectNear(() => results.figure('v(OUT)', 'B − A'), charged(3 * TAU) - charged(TAU));
});

test('the scope zooms from the whole run to one edge, and back', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ probes: ['v(PULSE)'] }));
  await results.settled();
  // Each drag keeps the middle tenth, and a pulse starts at 5 ms.
  for (let step = 0; step < 5; step++) await results.zoom(0.45, 0.55);
  await expect(results.plot).toHaveAccessibleName('Curves from 4.99995 ms to 5.00005 ms');
  await results.settled();
  await expectNear(() => results.figure('v(PULSE)', 'Avg'), 2);
  await page.mouse.click(...(await results.across(0.51)));
  await expectNear(() => results.figure('v(PULSE)', 'At A'), 4);
  await expectNear(() => results.value('PULSE'), 4);
  await results.plot.press('Home');
  await expect(results.plot).toHaveAccessibleName('Curves from 0 s to 10 ms');

  await page.mouse.wheel(0, -200);
  await expect(results.plot).not.toHaveAccessibleName('Curves from 0 s to 10 ms');
});

test('the last run stays as a ghost and a pinned one for good; both go out as CSV and PNG', async ({
  editor,
  results,
  page,
}) => {
  const table = async () => {
    const file = await results.downloaded(() => editor.command('Export the curves as CSV'));
    const [heading, ...rows] = String(file)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    return rows.map((row) => Object.fromEntries(row.map((cell, i) => [heading[i], Number(cell)])));
  };
  const runAt = async (volts: string) => {
    await editor.setValue('V1', volts);
    await expectNear(() => results.value('IN'), Number(volts));
    await results.settled();
  };
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.settled();
  await runAt('20');
  const rows = await table();
  expect(rows).toHaveLength(2000);
  for (const row of [rows[200], rows[900]]) {
    expect(row['v(OUT)']).toBeCloseTo(charged(row.time, 20), 2);
    expect(row['v(OUT) before']).toBeCloseTo(charged(row.time), 2);
  }

  await page.getByRole('button', { name: 'Pin this run' }).click();
  await runAt('30');
  await runAt('40');
  await page.getByRole('checkbox', { name: 'With the start-up' }).check();
  await expectNear(() => results.figure('v(OUT) pinned', 'Avg'), 18);

  const picture = await results.downloaded(() => editor.command('Export the scope as PNG'));
  const pane = await page.locator('[data-scope-pane]').boundingBox();
  expect(String(picture.subarray(1, 4))).toBe('PNG');
  expect(picture.readUInt32BE(16)).toBe(Math.round(pane!.width));
});

test('a bench capture lies over a trace, and a broken one is refused', async ({
  editor,
  results,
  page,
}) => {
  const overlay = async (text: string) => {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      editor.command('Overlay a bench capture'),
    ]);
    await chooser.setFiles({
      name: 'bench.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(`\uFEFF${text}`, 'utf16le'),
    });
  };
  await editor.openWith(charger({ probes: ['i(R1)', 'v(OUT)'] }));
  await results.settled();
  await overlay('Time (ms);CH1 (V)\r\n0;0\r\n1;oops\r\n4;0,8\r\n');
  await expect(page.getByText('bench.csv: Line 3: "oops" is not a number.')).toBeVisible();

  await overlay('Time (ms);CH1 (V)\r\n0;0\r\n2;0,4\r\n4;0,8\r\n');
  await expect(page.getByLabel('Probe under the capture')).toHaveValue('v(OUT)');
  await results.enter('Gain of the capture', '10');
  await results.enter('Time of the capture’s zero', '2m');
  await page.mouse.click(...(await results.across(0.5)));
  await expectNear(() => results.figure('CH1 (V)', 'At A'), 6);
  await expectNear(() => results.figure('CH1 (V)', 'Avg'), 4);
});

test('the drawing follows the timeline as it is scrubbed and played', async ({
  editor,
  results,
  page,
}) => {
  const time = async () => numberIn(await page.getByTestId('cursor-time').textContent());
  await editor.openWith(charger());
  await results.settled();
  await results.timeline.press('Home');
  await results.timeline.press('PageUp');
  await results.timeline.press('PageUp');
  // The mean over the 200 µs before the cursor is the value 100 µs before it.
  await expectNear(() => results.value('OUT'), charged(1.9e-3));
  await results.timeline.click();
  await expectNear(time, 5e-3, 0.01);
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await expect.poll(time).toBe(0.01);
  await expectNear(() => results.value('OUT'), 10);
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
});
