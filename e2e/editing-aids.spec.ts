import { wired } from '../lib/netlist/testing/wired';
import { spreadOut } from '../lib/formats/testing/projects';
import { connectionsOf } from '../lib/editor/testing/drawing';
import { at } from './support/drawing';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

test('a value that looks like a slip is asked about, and one click mends it', async ({
  editor,
  results,
}) => {
  await editor.openWith(spreadOut(wired('C1 capacitor a b 1u')));
  await editor.click('C1');
  await results.enter('Capacitance', '104');
  await expect(results.inspector).toContainText('104 F is very large. Did you mean 100 nF');
  await results.inspector.getByRole('button', { name: 'Use 100 nF' }).click();
  await expect(results.field('Capacitance')).toHaveValue('100 nF');
  await expect(results.inspector).not.toContainText('very large');

  await results.inspector.getByLabel('Do not fit').selectOption('yes');
  await expect(editor.sheet.locator('[data-part=C1]')).toContainText('not fitted');
});

test('a current that the chip cannot give is refused, with what it can', async ({
  editor,
  results,
}) => {
  await editor.open();
  await editor.click('R1');
  await results.enter('Current of each string', '60');
  await expect(results.inspector.getByRole('alert')).toHaveText(
    'U1 can give up to 200 mA, not 60 A. Did you mean 60 mA?',
  );
  await expect(results.field('Resistance')).toHaveValue('200 kΩ');
});

test('Ctrl+Z undoes a value that was just entered in the inspector', async ({
  page,
  editor,
  results,
}) => {
  await editor.openWith(spreadOut(wired('R1 resistor a b 1k')));
  await editor.click('R1');
  await results.enter('Resistance', '2k');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(results.field('Resistance')).toHaveValue('1 kΩ');
  await page.keyboard.press('ControlOrMeta+y');
  await expect(results.field('Resistance')).toHaveValue('2 kΩ');
});

test('one click turns a reversed string round, and it lights', async ({
  page,
  editor,
  results,
}) => {
  await editor.openWith(
    spreadOut(wired('V1 dc-source in GND 45\nR1 resistor in a 68\nDS1 led-string GND a')),
  );
  await results.show('Problems');
  await page.getByRole('button', { name: 'Turn DS1 round', exact: true }).click();
  await expect(page.getByText('No problems.')).toBeVisible();
  // Thirteen LEDs drop about 39.6 V, which leaves 5.4 V across 68 Ω.
  await expectNear(() => results.value('DS1'), 0.079, 0.05);
});

test('a probed part keeps its probe through a cut and a paste', async ({ page, editor }) => {
  await editor.openWith({ ...spreadOut(wired('R1 resistor a b 1k')), probes: ['i(R1)'] });
  await editor.click('R1');
  await page.keyboard.press('ControlOrMeta+x');
  await expect(editor.sheet.locator('[data-part=R1]')).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+v');
  await page.mouse.down();
  await page.mouse.up();
  expect((await editor.saved()).probes).toEqual(['i(R1)']);
});

test('a part that is dropped across a wire goes in series, and a key swaps its ends', async ({
  page,
  editor,
}) => {
  await editor.openBlank();
  await editor.place('resistor', at(-100, 30));
  await editor.place('capacitor', at(100, 30));
  await editor.wire('R1.1', at(-100, -40), at(100, -40), 'C1.1');
  await editor.place('inductor', at(0, -40));
  const before = connectionsOf(await editor.saved());
  expect(before).toEqual([expect.stringMatching(/^C1.1 L1/), expect.stringMatching(/^L1.* R1.1$/)]);
  await page.keyboard.press('Alt+s');
  const exchanged = before.map((net) =>
    net.replace(/L1\.(\d)/, (_, pin) => `L1.${3 - Number(pin)}`),
  );
  expect(connectionsOf(await editor.saved())).toEqual(exchanged);
});
