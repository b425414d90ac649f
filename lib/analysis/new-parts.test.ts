import { expect, test } from 'vitest';
import { wired } from '../netlist/testing/wired';
import { definitionOf } from '../parts/catalogue';
import { library } from '../parts/library';
import { placedValues, valueProblem, valuesOf } from '../parts/kit/values';
import { readProject, writeProject } from '../schematic/file';
import { runProject } from './run';

/** Runs parts as they come from the palette, for the 10 ms of a new project. */
function settled(lines: string, signal: string, warnings: string[] = []): number {
  const project = wired(`V1 dc-source in GND\nV2 pwm-source g GND\nQ1 mosfet g d GND\n${lines}`);
  for (const part of Object.values(project.parts)) {
    part.values = { ...placedValues(definitionOf(project.catalogue, part.type)!), ...part.values };
  }
  const measurements = [`mean avg ${signal} from=9m to=10m`];
  const { diagnostics, results } = runProject(project, { measurements });
  expect(diagnostics.map(({ code }) => code)).toEqual(warnings);
  return results!.measurements.mean!;
}

const [VOLTS, DUTY, HERTZ, DROP] = [12, 0.5, 100e3, 0.8];

test('new parts make a boost LED driver, with the current of discontinuous conduction', () => {
  const lines = 'L1 inductor in d\nD1 diode d out\nC1 capacitor out GND\nDS1 led-string out GND';
  const peak = (VOLTS * DUTY) / (100e-6 * HERTZ);
  // At some 65 mA each of the 13 LEDs takes 3.0 V.
  const amps = (0.5 * 100e-6 * peak ** 2 * HERTZ) / (13 * 3 + DROP - VOLTS);
  expect(settled(lines, 'i(DS1)') / amps).toBeCloseTo(1, 1);
});

test('new parts make a SEPIC, with the ratio D / (1 − D)', () => {
  const lines = `L1 inductor in d\nC1 capacitor d s\nL2 inductor s GND
    D1 diode s out\nC2 capacitor out GND\nI1 load out GND`;
  // Each inductor carries 1 A, and the switch 2 A for half of the time.
  const losses = 2 * 0.05 + DUTY * 2 ** 2 * 0.1;
  const volts = (VOLTS * DUTY) / (1 - DUTY) - DROP - losses;
  expect(settled(lines, 'v(out)') / volts).toBeCloseTo(1, 1);
});

test('new parts make a flyback, with the output that ngspice gives', () => {
  const lines = 'T1 transformer in d s GND\nD1 diode s out\nC1 capacitor out GND\nI1 load out GND';
  // n D / (1 − D) less the diode gives 3.75 V. The leakage takes the rest, as ngspice 39 agrees.
  // With no clamp, that goes into the switch.
  expect(Math.abs(settled(lines, 'v(out)', ['avalanche']) / 3.2505 - 1)).toBeLessThan(0.02);
});

test('every part is placed with values that it allows', () => {
  const problems = library.flatMap((definition) => {
    const placed = placedValues(definition);
    return [
      ...Object.entries(placed).map(([name, value]) =>
        valueProblem(definition.params[name], value),
      ),
      definition.check?.(valuesOf(definition, placed)),
    ];
  });
  expect(problems.filter(Boolean)).toEqual([]);
});

test('a saved file that leaves a value out means what it always has', () => {
  const saved = wired('V1 pwm-source a GND\nC1 capacitor a b\nL1 inductor b GND');
  const { compiled } = runProject(readProject(writeProject(saved)), { stop: 1e-6 });
  expect(compiled.netlist.components.map(({ values }) => values)).toMatchObject([
    { capacitance: 100e-9 },
    { inductance: 10e-6, resistance: 0 },
    { duty: 1, frequency: 200, high: 3.3, resistance: 0 },
  ]);
});
