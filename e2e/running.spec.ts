import { charged, charger, ON, TAU } from './support/circuits';
import { expectNear, numberIn } from './support/results';
import { expect, test } from './support/test';

test('moving a part or adding a probe does not run again, and an edit does', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ measurements: ['half when v(OUT)=5'] }));
  await results.settled();
  await editor.drag('R2', { x: 600, y: 60 });
  await editor.click(ON.OUT, 'right');
  await results.choose('Probe v(OUT)');
  await page.getByRole('checkbox', { name: 'With the start-up' }).check();
  await expectNear(() => results.figure('v(OUT)', 'Avg'), 9);
  await results.show('Measurements');
  const cells = page.getByRole('row', { name: /^half/ }).getByRole('cell');
  await expect(cells.nth(1), 'there has been no run before this one').toHaveText('–');

  await editor.setValue('R1', '2k');
  await expectNear(async () => numberIn(await cells.nth(0).textContent()), 2 * TAU * Math.LN2);
  await expectNear(async () => numberIn(await cells.nth(1).textContent()), TAU * Math.LN2);
});

test('measurements are added, refused with a reason, and saved', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger());
  await results.show('Measurements');
  await results.enter('Add a measurement', 'peak max i(R9)');
  await expect(page.getByRole('tabpanel').getByRole('alert')).toContainText('R9');
  await results.enter('Add a measurement', 'peak max i(R2)');
  await expect(page.getByRole('row', { name: /^peak/ })).toContainText('40 mA');
  expect((await editor.saved()).measurements).toEqual(['peak max i(R2)']);
});

test('“Before” outlasts new measurements and a pause in a drag, and follows their edits', async ({
  editor,
  results,
  page,
}) => {
  const expectRow = async (name: string, now: string | RegExp, before: string) => {
    const cells = page.getByRole('row', { name: new RegExp(`^${name} `) }).getByRole('cell');
    await expect(cells.nth(0)).toHaveText(now);
    await expect(cells.nth(1)).toHaveText(before);
  };
  await editor.openWith(charger({ measurements: ['load max i(I1)'] }));
  await results.settled();
  await results.show('Measurements');
  const { x, y, width, height } = (await page
    .getByRole('slider', { name: 'Load I1' })
    .boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x - 5, y);
  await expectRow('load', /^(0 |[\d.]+ n)A$/, '500 mA');
  await page.mouse.move(x + width + 5, y);
  await page.mouse.up();
  await expectRow('load', '1 A', '500 mA');

  await results.enter('Add a measurement', '.meas tran x avg i(I1) from=1m');
  await expectRow('x', '1 A', '500 mA');
  await results.enter('Definition of x', 'x avg p(I1) from=1m');
  await expectRow('x', '10 W', '5 W');
  await page.getByRole('button', { name: 'Remove x' }).click();
  await expectRow('load', '1 A', '500 mA');
});

test('one of two equal faults is removed, and a load takes one step at a time', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ faults: ['R1:open@1m', 'R1:open@1m'], steps: ['I1=2@3m'] }));
  await results.show('Faults');
  await page.getByRole('button', { name: 'Remove R1:open' }).first().click();
  await results.enter('Add a fault or a step', 'i1.current=3@3ms');
  await expect(page.getByRole('tabpanel').getByRole('alert')).toContainText('at 3 ms already');
  expect(await editor.saved()).toMatchObject({ faults: ['R1:open@1m'], steps: ['I1=2@3m'] });
});

test('a long run streams, stops and goes on', async ({ editor, results, page }) => {
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.enter('Stop time', '200000');
  await expect(results.status).toHaveText('Running');
  await expect(page.getByTestId('run-estimate')).toHaveText(/needs about \d+ (min|h) more/);
  await expectNear(() => results.figure('v(OUT)', 'Avg'), 10);
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await expect(results.status).toHaveText('Stopped');
  const reached = async () => Number(await results.timeline.getAttribute('aria-valuenow'));
  const stoppedAt = await reached();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect.poll(reached).toBeGreaterThan(stoppedAt * 1.2);
  await results.enter('Stop time', '1m');
  await expectNear(() => results.value('OUT'), charged(1e-3));
});

test('bad wiring is a problem at once, leads to the spot, and leaves no result on the drawing', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.settled();
  await editor.wire({ x: 0, y: 0 }, { x: -40, y: 0 }, { x: -40, y: 50 }, 'V1.-');
  await expect(results.status).toHaveText('Cannot run');
  await expect(results.live).toBeEmpty();
  expect(await results.figure('v(OUT)', 'Avg')).toBeNaN();
  await results.status.click();
  await page
    .getByRole('list', { name: 'Problems' })
    .getByRole('button', { name: /V1/ })
    .first()
    .click();
  await expect(results.inspector.getByRole('heading', { level: 2 })).toContainText('V1');
  await page.keyboard.press('ControlOrMeta+z');
  await expectNear(() => results.value('OUT'), 10);
});

test('a fault comes at the cursor, and is timed, listed and removed', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger({ probes: ['v(OUT)'] }));
  await results.settled();
  await page.mouse.click(...(await results.across(0.1)));
  await editor.click('R1', 'right');
  await results.choose('Open at 1 ms');
  await expectNear(() => results.value('OUT'), charged(TAU));
  await expect(results.timeline.locator('[data-mark="R1:open@1m"]')).toBeAttached();
  const middle = await editor.screen(await editor.locate('R1'));
  await expect.poll(() => results.paintAt(middle)).toBe(1);

  await results.show('Faults');
  await results.enter('R1:open until', '9.5m');
  await expectNear(() => results.value('OUT'), charged(1.4e-3));
  expect((await editor.saved()).faults).toEqual(['R1:open@1m..9.5m']);
  await page.getByRole('button', { name: 'Remove R1:open' }).click();
  await expectNear(() => results.value('OUT'), 10);
  await expect.poll(() => results.paintAt(middle)).toBe(0);

  await editor.click(ON.OUT, 'right');
  await results.choose('Short to ground at 5 ms');
  await expectNear(() => results.value('R1'), 0.01);
  await editor.click('R2.1', 'right');
  await results.choose('Open at 5 ms');
  await expect.poll(() => results.value('R2')).toBe(0);
});

test('a source is stepped by right click, and a load by typing', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger());
  await results.settled();
  await editor.click('V1', 'right');
  await results.choose('Step it at a time…');
  await results.enter('New value', '12 V');
  await expectNear(() => results.value('IN'), 12);
  await results.show('Faults');
  await results.enter('Add a fault or a step', 'R1=2k@3m');
  await expect(page.getByRole('tabpanel').getByRole('alert')).toContainText(
    'cannot change during a run',
  );
  await results.enter('Add a fault or a step', 'I1=2@3m');
  await expectNear(() => results.value('I1'), 2);
  await results.timeline.press('Home');
  await results.timeline.press('PageUp');
  await expectNear(() => results.value('I1'), 0.5);
});

test('a slider runs the circuit as it moves, and one drag is one undo step', async ({
  editor,
  results,
  page,
}) => {
  await editor.openWith(charger());
  await results.settled();
  await expect(page.getByRole('slider', { name: 'Ambient' })).toBeVisible();
  await page.getByRole('slider', { name: 'Dimming V2' }).press('End');
  await expectNear(() => results.value('R2'), 0.04);
  const { x, y, width, height } = (await page
    .getByRole('slider', { name: 'Load I1' })
    .boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width + 5, y, { steps: 5 });
  await expectNear(() => results.value('I1'), 1);
  await page.mouse.up();
  await page.keyboard.press('ControlOrMeta+z');
  await expectNear(() => results.value('I1'), 0.5);
});

test('current flows along a wire, unless motion is unwanted', async ({ editor, results, page }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await editor.openWith(charger());
  await results.settled();
  const [loaded, idle] = [await editor.screen(ON.IN), await editor.screen(ON.OUT)];
  const often = { intervals: [10] };
  await expect.poll(() => results.paintAt(loaded, 1), often).toBeGreaterThan(0.5);
  await expect.poll(() => results.paintAt(loaded, 1), often).toBe(0);
  const stretch = (at: typeof idle) =>
    Promise.all([-12, -6, 0, 6, 12].map((dx) => results.paintAt({ ...at, x: at.x + dx }, 2)));
  expect(await stretch(idle)).toEqual([0, 0, 0, 0, 0]);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect.poll(() => stretch(loaded)).toEqual([0, 0, 0, 0, 0]);
});
