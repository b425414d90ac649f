import type { Position } from '../lib/schematic/document';
import { add, at, connect, ground } from './support/drawing';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

test('an LED circuit built with the mouse carries the current that Ohm’s law gives', async ({
  editor,
  results,
  page,
}) => {
  await editor.openBlank();
  const drop = async (name: string, point: Position): Promise<void> => {
    await page
      .getByRole('complementary', { name: 'Palette' })
      .getByRole('button', { name, exact: true })
      .hover();
    await page.mouse.down();
    await editor.hover(point, 3);
    await page.mouse.up();
  };
  await drop('DC source', at(-100, 0));
  await results.enter('Voltage', '12');
  await drop('Resistor', at(50, -50));
  await results.enter('Resistance', '0k15');
  await drop('LED string', at(50, 50));
  await results.enter('LEDs', '3');
  await results.enter('Forward voltage at 25 °C', '3 V');
  await results.enter('At a current of', '20m');
  await editor.drag('V1.+', 'R1.1');
  await editor.drag('R1.2', 'DS1.A');
  await editor.drag('DS1.K', 'V1.-');
  await expect(page.getByTestId('problem-mark').first()).toBeAttached();
  await drop('Ground', at(-50, 80));

  await results.settled();
  await expectNear(() => results.value('DS1'), (12 - 3 * 3) / 150);
  await expect(page.getByTestId('problem-mark')).toHaveCount(0);
});

test('a closed-loop MP4658 flyback drawn from a blank sheet regulates', async ({
  editor,
  results,
  page,
}) => {
  test.slow();
  await editor.openBlank();
  await page.keyboard.press('-');

  await add(editor, 'MP4658', at(150, 80));
  await add(editor, 'Transformer', at(-230, -200));
  await results.enter('Windings', '3');
  await page.keyboard.press('Escape');
  await expect(editor.sheet).toBeFocused();

  await add(editor, 'DC source', at(-560, -200), '320');
  await add(editor, 'Flyback controller', at(-480, -60));
  await add(editor, 'MOSFET', at(-300, -80), '1.2');
  await add(editor, 'Resistor', at(190, 240), '200k');
  await add(editor, 'Resistor', at(-290, -10), '0R56');
  await add(editor, 'Resistor', at(-420, -240), '15k');
  await add(editor, 'Capacitor', at(-350, -240), '10n');
  await add(editor, 'Diode', at(-350, -180), '', 'y');
  await connect(
    editor,
    `V1.+ R3.1, R3.1 C1.1, C1.1 T1.1A, U2.HV V1.+, R3.2 C1.2, C1.2 D1.K,
    T1.1B Q1.D, D1.A T1.1B, U2.DRV Q1.G, Q1.S R2.1, U2.CS R2.1`,
  );

  await add(editor, 'Optocoupler', at(-260, 110), '', 'x');
  await add(editor, 'Capacitor', at(-380, 130), '1n');
  await add(editor, 'Resistor', at(-130, 90), '1k5', 'r');
  await connect(editor, 'U2.FB U3.C, C2.1 U3.C, U3.A R4.1, R4.2 U1.OPT');
  await ground(editor, 'Primary ground', ['V1.-', 'U2.GND', 'R2.2', 'C2.2', 'U3.E']);

  await add(editor, 'Diode', at(-130, -260), '', 'r');
  await add(editor, 'Diode', at(-130, -180), '0.5', 'r');
  await add(editor, 'Capacitor', at(180, -220), '100u');
  await add(editor, 'Capacitor', at(-80, -140), '330u');
  await add(editor, 'Load', at(40, -140), '1');
  await add(editor, 'Divider', at(-20, 10), '88k7 10k');
  await add(editor, 'Divider', at(290, -80), '182k 10k', 'x');
  for (const x of [370, 430, 490, 550]) await add(editor, 'LED string', at(x, -200));
  await connect(
    editor,
    `T1.2A D2.A, D2.K DS4.A, C3.1 D2.K, R7.TOP D2.K, DS1.A D2.K, DS2.A D2.K, DS3.A D2.K,
    DS1.K U1.LED1, DS2.K U1.LED2, DS3.K U1.LED3, DS4.K U1.LED4, R7.TAP U1.OVP,
    T1.3A D3.A, D3.K U1.VIN, C4.1 D3.K, I1.+ D3.K, R5.TOP D3.K, R5.TAP U1.FB`,
  );

  // Each compensation capacitor joins its resistor by landing on its pin.
  await add(editor, 'Resistor', at(-170, 190), '2k2');
  await add(editor, 'Capacitor', at(-170, 230), '2u2');
  await add(editor, 'Capacitor', at(-110, 190), '10n');
  await add(editor, 'Resistor', at(-50, 190), '15k');
  await add(editor, 'Capacitor', at(-50, 230), '22n');
  await add(editor, 'Capacitor', at(10, 190), '680p');
  await add(editor, 'DC source', at(320, 190), '3V3');
  await connect(
    editor,
    `R9.1 U1.COMP1, C6.1 U1.COMP1, R10.1 U1.COMP2, C8.1 U1.COMP2,
    R1.1 U1.ISET, V2.+ U1.PDIM, U1.ADIM V2.+`,
  );
  await ground(editor, 'Ground', [
    ...['T1.2B', 'T1.3B', 'C3.2', 'C4.2', 'I1.-', 'R5.BOTTOM', 'R7.BOTTOM', 'U3.K'],
    ...['C5.2', 'C6.2', 'C7.2', 'C8.2', 'U1.GND', 'R1.2', 'V2.-'],
  ]);
  await expect(page.getByTestId('loose-pins')).toHaveAttribute('data-count', '0');

  await results.enter('Stop time', '100m');
  await results.settled();
  // The datasheet: a string carries 16000 / R1.
  for (const string of ['DS1', 'DS2', 'DS3', 'DS4']) {
    await expectNear(() => results.value(string), 16000 / 200e3, 0.015);
  }
  await expect(results.live).toContainText('U1: LED loop');
});
