import type { Locator, Page } from '@playwright/test';
import { add, at, connect, ground } from './support/drawing';
import type { Editor } from './support/editor';
import { expectNear, type Results } from './support/results';
import { expect, test } from './support/test';

// The values of new parts. A MOSFET with no rating breaks down 10 % above 1500 V.
const [VOLTS, DUTY, HERTZ, DROP, HENRIES, FARADS] = [12, 0.5, 100e3, 0.8, 100e-6, 10e-6];
const AVALANCHE_VOLTS = 1650;

const listed = (page: Page, name: 'Problems' | 'Events'): Locator =>
  page.getByRole('list', { name }).getByRole('listitem');

/** A source, and a driven switch to the ground. */
async function drawSwitch(editor: Editor): Promise<void> {
  await editor.openBlank();
  await add(editor, 'DC source', at(-280, 0));
  await add(editor, 'PWM source', at(-180, 40));
  await add(editor, 'MOSFET', at(-80, 0));
  await ground(editor, 'Ground', ['V1.-', 'V2.-', 'Q1.S']);
  await connect(editor, 'V2.+ Q1.G');
}

async function expectTold(
  results: Results,
  panel: 'Problems' | 'Events',
  texts: RegExp[],
): Promise<void> {
  await results.show(panel);
  await results.settled();
  await expect(listed(results.page, panel)).toHaveText(texts);
}

async function probe(results: Results, signal: string): Promise<void> {
  await results.show('Scope');
  await results.enter('Add a signal', signal);
  await results.settled();
}

/** Runs the fault table for some parts, and gives what finds a fault's row. */
async function faultTable(results: Results, parts: string): Promise<(fault: string) => Locator> {
  const { page } = results;
  await results.show('Sign-off');
  await page.getByLabel('Parts', { exact: true }).last().fill(parts);
  await page.getByRole('button', { name: 'Start', exact: true }).click();
  await expect(page.getByTestId('batch-status')).toHaveText('Done', { timeout: 240_000 });
  const rows = page.getByRole('table', { name: 'Single faults' }).locator('tbody tr');
  return (fault) => rows.filter({ hasText: `${fault}@` });
}

async function breakAtHalfTime(
  { editor, results }: { editor: Editor; results: Results },
  part: string,
  how: 'Open' | 'Short',
): Promise<void> {
  await results.workspace('Draw').click();
  await editor.click(part, 'right');
  await results.choose(`${how} at 5 ms`);
}

test('a flyback of new parts works, and its switch avalanches until it has a clamp', async ({
  editor,
  results,
  page,
}) => {
  await drawSwitch(editor);
  await add(editor, 'Transformer', at(-40, -140));
  await add(editor, 'Diode', at(60, -160), '', 'r');
  await add(editor, 'Capacitor', at(140, -120));
  await add(editor, 'Resistor', at(220, -120), '200');
  await ground(editor, 'Ground', ['T1.2B', 'C1.2', 'R1.2']);
  await connect(editor, 'V1.+ T1.1A, T1.1B Q1.D, T1.2A D1.A, D1.K C1.1, C1.1 R1.1');

  // In discontinuous conduction the load and the diode get all that the 600 µH store.
  const peak = (VOLTS * DUTY) / (609e-6 * HERTZ);
  const watts = 0.5 * 600e-6 * peak ** 2 * HERTZ;
  const output = Math.sqrt((DROP / 2) ** 2 + watts * 200) - DROP / 2;
  await expectTold(results, 'Problems', [/^Q1 avalanches, first at 5\.\d+ µs/]);
  await expectNear(() => results.value('C1.1'), output, 0.02);
  await expect(page.getByTestId('problem-mark')).toHaveCount(1);
  await expectTold(results, 'Events', [/avalanche.*Q1: The drain rose above 1\.65 kV/]);
  await probe(results, 'v(Q1.D)');
  await expectNear(() => results.figure('v(Q1.D)', 'Ripple'), AVALANCHE_VOLTS);

  await editor.sheet.focus();
  await add(editor, 'Zener diode', at(-160, -120), '47');
  await add(editor, 'Diode', at(-160, -60), '', 'y');
  await connect(editor, 'D2.A T1.1A, D2.K D3.K, D3.A Q1.D');
  await expectTold(results, 'Problems', []);
  await results.show('Scope');
  await results.zoom(0.8, 0.9);
  await expectNear(() => results.figure('v(Q1.D)', 'Ripple'), VOLTS + 47 + DROP, 0.03);
  await results.plot.dblclick();
  await results.timeline.press('End');

  const row = await faultTable(results, 'D1, D3');
  await expect(row('D3:open')).toContainText('overstress');
  await expect(row('D3:open')).toContainText('Q1 drain voltage 1.65 kV');
  await expect(row('D1:open')).toContainText('degraded');

  await breakAtHalfTime({ editor, results }, 'D3', 'Open');
  await expectTold(results, 'Problems', [/^Q1 avalanches, first at 5\.005 ms/]);
  await expectNear(() => results.value('C1.1'), output, 0.02);
});

test('a boost LED driver of new parts works, and tells of a reversed or lost diode and an open string', async ({
  editor,
  results,
  page,
}) => {
  await drawSwitch(editor);
  await add(editor, 'Inductor', at(-160, -80), '', 'r');
  await add(editor, 'Diode', at(20, -80), '', 'r');
  await add(editor, 'Capacitor', at(100, 0));
  await add(editor, 'LED string', at(200, 0));
  await ground(editor, 'Ground', ['C1.2', 'DS1.K']);
  await connect(editor, 'V1.+ L1.1, L1.2 Q1.D, C1.1 DS1.A, D1.K Q1.D, D1.A C1.1');
  await expectTold(results, 'Problems', [/^Q1 avalanches/, /^D1 is reversed/]);

  for (let undone = 0; undone < 2; undone++) await page.keyboard.press('ControlOrMeta+z');
  await connect(editor, 'D1.A Q1.D, D1.K C1.1');
  await expectTold(results, 'Problems', []);
  // Each cycle's energy is given up against the 13 LEDs of 3 V and the diode, less the source.
  const watts = 0.5 * HENRIES * ((VOLTS * DUTY) / (HENRIES * HERTZ)) ** 2 * HERTZ;
  const lift = 13 * 3 + DROP - VOLTS;
  await expectNear(() => results.value('DS1'), watts / lift, 0.02);

  const row = await faultTable(results, 'D1, DS1');
  await expect(row('D1:open')).toContainText('Q1 drain voltage 1.65 kV');
  await expect(row('DS1:short')).toContainText('V1 short-circuit current');
  await expect(row('DS1:open')).toContainText('degraded, and still drifting');

  // With no load, the square of that lift grows by 2 P / C in each second.
  await breakAtHalfTime({ editor, results }, 'DS1', 'Open');
  await probe(results, 'v(C1.1)');
  const climbed = Math.sqrt(lift ** 2 + (2 * watts * 5e-3) / FARADS) + VOLTS - DROP;
  await expectNear(() => results.figure('v(C1.1)', 'At A'), climbed, 0.02);

  await editor.click('D1');
  await page.keyboard.press('Delete');
  await expectTold(results, 'Problems', [/^Q1 avalanches, first at 5\.\d+ µs/]);
  await expectNear(() => results.value('V1'), -watts / VOLTS, 0.02);
});

test('a SEPIC of new parts settles at D / (1 − D), and a shorted coupling capacitor shorts its source', async ({
  editor,
  results,
  page,
}) => {
  await drawSwitch(editor);
  await add(editor, 'Inductor', at(-160, -80), '', 'r');
  await add(editor, 'Capacitor', at(-20, -80), '', 'r');
  await add(editor, 'Inductor', at(40, 0));
  await add(editor, 'Diode', at(100, -80), '', 'r');
  await add(editor, 'Capacitor', at(160, 0));
  await add(editor, 'Load', at(240, 0));
  await ground(editor, 'Ground', ['L2.2', 'C2.2', 'I1.-']);
  await connect(
    editor,
    'V1.+ L1.1, L1.2 Q1.D, C1.1 L1.2, C1.2 L2.1, D1.A C1.2, D1.K C2.1, C2.1 I1.+',
  );
  await expectTold(results, 'Problems', []);
  await expectTold(results, 'Events', []);
  // Each inductor carries 1 A in 50 mΩ, and the switch 2 A in 100 mΩ for half of the time.
  const output = (VOLTS * DUTY) / (1 - DUTY) - DROP - 2 * 0.05 - DUTY * 2 ** 2 * 0.1;
  await expectNear(() => results.value('C2.1'), output, 0.02);

  const row = await faultTable(results, 'C1, L1');
  await expect(row('C1:short')).toContainText('V1 short-circuit current');
  await expect(row('L1:open')).toContainText('degraded: kills C2.1');

  await breakAtHalfTime({ editor, results }, 'C1', 'Short');
  await expectTold(results, 'Problems', [/^With C1:short@5m, V1 is shorted: it gives 10\d A/]);
  // Only the two inductors and the short's 10 mΩ are left.
  await expectNear(() => results.value('L1'), VOLTS / (2 * 0.05 + 0.01), 0.07);

  await page.keyboard.press('Escape');
  await expect(page.getByRole('slider', { name: 'Duty V2' })).toBeVisible();
});
