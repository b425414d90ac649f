import { wired } from '../lib/netlist/testing/wired';
import { spreadOut } from '../lib/formats/testing/projects';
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
