// One generated converter of each topology. `bench/converters.ts` runs hundreds.
import { expect, test } from 'vitest';
import { readDeck } from '../spice';
import { runNgspice } from '../spice/testing/ngspice';
import { current } from './language';
import { backlitAnswer, converterFor, converterUpTo, differenceOf } from './testing/converters';
import { ngspiceAnswer } from './testing/converters';
import { ENGINES, over, runner } from './testing/runs';

/** For each topology, the first seed for which ngspice has a steady answer. */
const SEEDS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 27, 11, 29, 30, 14, 15, 16];

test.each(SEEDS.map(converterFor))('$topology $seed agrees with ngspice', (converter) => {
  const reference = ngspiceAnswer(converter, 300)!;
  for (const engine of ENGINES) {
    const { readings, energyError } = backlitAnswer(converter, { engine })!;
    expect(differenceOf(converter, readings, reference), engine).toBeLessThan(0.02);
    expect(energyError, engine).toBeLessThan(0.005);
  }
});

// In the first, windings trade current within a tick. In the second, ringing sweeps the diodes around an edge.
test.each([63, 321].map(converterFor))('$topology $seed accounts for its energy', (converter) => {
  expect(backlitAnswer(converter)!.energyError).toBeLessThan(0.005);
});

// In the first, a remembered commutation would undo the knee that has just been passed. In the second,
// an impulse and the end of its tick drive a diode opposite ways. In the last two, parallel diodes share a knee.
test.each([146, 454, 806, 827].map(converterFor))('$topology $seed commutates', (converter) => {
  const { readings } = backlitAnswer(converter)!;
  expect(differenceOf(converter, readings, ngspiceAnswer(converter, 300)!)).toBeLessThan(0.01);
});

test('a clamp diode that a switch cuts off does not empty its capacitor backwards', () => {
  const { circuit, run } = readDeck(converterFor(1686).deck()).deck!;
  const diode = circuit.elements.find(({ part }) => part.toUpperCase() === 'D14')!;
  const [least] = runner('piecewise').measure(circuit, run!.stop, [over('min', current(diode))]);
  // It carries some milliamps forwards.
  expect(least).toBeGreaterThan(-1e-3);
});

// The first has a resonance of nine cycles that nothing damps. The second comes into continuous conduction.
test.each([
  [217, 120],
  [58, 75],
])('fast mode follows converter %i up to cycle %i', (seed, lastCycle) => {
  const converter = converterUpTo(seed, lastCycle);
  const { readings } = backlitAnswer(converter, { mode: 'fast' })!;
  expect(differenceOf(converter, readings, runNgspice(converter.deck(600), 300))).toBeLessThan(
    0.01,
  );
});
