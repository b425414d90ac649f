import { expect, test } from 'vitest';
import { examples } from '../../../examples';
import { expectNear } from '../../parts/testing/near';
import { compile, derivedValues, invertDerived } from '..';
import { wired } from '../testing/wired';

// Winding 3 is stacked on winding 2, so the LED rail has 3 + 14 turns.
const { netlist } = compile(
  wired(`
    T1 transformer bulk drain w1 GND wl w1 windings=3 turns1=45 turns2=3 turns3=14 inductance=350u coreArea=52
    Q2 mosfet g w1 VCV1
    I1 load VCV1 GND 3
    D2 diode wl VLED 0.8
    DS1 led-string VLED GND 13`),
);
const derived = (ref: string, label: string) =>
  derivedValues(netlist, ref).find((value) => value.label.startsWith(label))!;

test('a transformer reflects each rail through the turns that feed it', () => {
  expect(
    derivedValues(netlist, 'T1').filter(({ label }) => label.startsWith('Reflected')),
  ).toHaveLength(2);
  expectNear(derived('T1', 'Reflected voltage from VCV1').value, (5 * 45) / 3);
  expectNear(derived('T1', 'Reflected voltage from VLED').value, ((13 * 3.05 + 0.8) * 45) / 17);
  expectNear(derived('T1', 'Saturation current').value, (0.38 * 52e-6 * 45) / 350e-6);
});

test('a wanted value gives whole turns and whole LEDs', () => {
  expect(
    invertDerived(netlist, derived('T1', 'Reflected voltage from VCV1'), 91).value,
  ).toMatchObject({
    part: 'T1',
    param: 'turns1',
    value: 55,
  });
  expect(invertDerived(netlist, derived('DS1', 'String voltage'), 30).value).toMatchObject({
    param: 'count',
    value: 10,
  });
});

test('a value out of reach is refused', () => {
  expect(invertDerived(netlist, derived('DS1', 'String voltage'), -5).message).toContain(
    'No value of DS1',
  );
  expect(invertDerived(netlist, derived('DS1', 'String voltage'), 1).message).toContain(
    'at least 1',
  );
  expect(invertDerived(netlist, derived('DS1', 'String resistance'), 1).message).toContain(
    'cannot be set',
  );
});

test("a resistor comes in E96, and a divider's under the block's own name for it", () => {
  const block = compile(wired('R2/R3 divider in tap GND')).netlist;
  const inverse = {
    ref: 'R3',
    param: 'resistance',
    series: 'E96',
    solve: (amps: number) => 16000 / amps,
  } as const;
  expect(
    invertDerived(block, { label: 'Current', unit: 'A', value: 0, inverse }, 0.1).value,
  ).toEqual({
    part: 'R2',
    param: 'bottom',
    value: 162e3,
    ref: 'R3',
  });
});

test.each([
  ['mp4658-monitor', 0.25, 'U1 can give up to 200 mA, not 250 mA.'],
  ['mp4658-monitor', 60, 'U1 can give up to 200 mA, not 60 A. Did you mean 60 mA?'],
  ['imx102u-monitor', 0.002, 'U1 can give 5 mA to 240 mA, not 2 mA.'],
  ['iml204dg-8-string', 0.15, 'U1 can give 20 mA to 120 mA, not 150 mA.'],
])(
  '%s refuses a string current of %d A, and says what its datasheet allows',
  (id, amps, message) => {
    const { netlist } = compile(examples.find((example) => example.id === id)!.open());
    const current = derivedValues(netlist, 'U1').find(
      ({ label }) => label === 'Current of each string',
    )!;
    expect(invertDerived(netlist, current, amps)).toEqual({ ok: false, message });
  },
);
