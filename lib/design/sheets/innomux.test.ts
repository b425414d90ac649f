import { expect, test } from 'vitest';
import { monitor } from '../../../examples/sources/innomux';
import { expectWithin, run } from '../../../examples/testing/run';
import { crossings, flawsOf } from '../../layout/testing/flaws';
import { drawInnoMuxSupply } from './innomux';

const limit = { resistor: { resistance: 22e3 }, capacitor: { capacitance: 6.8e-9 } };

const withStrings = (count: number) =>
  drawInnoMuxSupply({
    ...monitor,
    controller: { rampCurrent: 30e-6 },
    strings: Array.from({ length: count }, () => ({ current: 0.2 })),
    powerLimits: [limit, limit],
  }).finish({});

test.each([
  [2, 2],
  [3, 1],
])('%d strings are drawn neatly, on %d sinks each', (count, sinks) => {
  const schematic = withStrings(count);
  expect(flawsOf(schematic)).toEqual([]);
  expect(crossings(schematic)).toBe(0);
  const result = run(schematic, { stop: 0.035 });
  expect(result.eventsOf('U1')).toEqual([]);
  expectWithin(result.mean(`i(DS${count})`), sinks * 0.0999, 0.01);
});

test('five strings are refused', () => {
  expect(() => withStrings(5)).toThrow('An InnoMux drives 1 to 4 strings, not 5.');
});
