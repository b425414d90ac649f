import { expect, test } from 'vitest';
import { captureLabel, captureView, channelFor, probeFor } from './capture-fit';

const channel = (name: string, unit: string) => ({
  name,
  unit,
  times: Float64Array.of(0, 1),
  values: Float64Array.of(0, 1),
});
const channels = [channel('v(VLED)', 'V'), channel('v(VOUT)', 'V'), channel('i(DS1)', 'A')];

test('a channel fits a probe by its name, or else by its unit', () => {
  expect(channelFor(channels, 'V(vout)')).toBe(1);
  expect(channelFor(channels, 'i(DS2)')).toBe(2);
  expect(channelFor(channels, 'v(VSYS)', 1)).toBe(1);
  expect(probeFor(channels, ['v(VSYS)', 'i(DS1)'])).toBe('i(DS1)');
  expect(probeFor(channels, ['p(R1)', 'i(DS2)'])).toBe('i(DS2)');
});

test('volts are shown as amperes only through a gain', () => {
  const over = (gain: number) => captureLabel(channels[0], { probe: 'i(DS1)', gain }, ['i(DS1)']);
  expect([over(1).unit, over(0.1).unit]).toEqual(['V', 'A']);
});

test.each([
  [{ from: -1, to: 2 }, { value: { from: 0, to: 2 } }],
  [{ from: 11, to: 12 }, { message: expect.stringContaining('outside the run') }],
  [{ from: -5, to: 20 }, { message: expect.stringContaining('in view already') }],
  [{ from: 0.001, to: 9.999 }, { message: expect.stringContaining('fills the view') }],
])('zooming from a run of 10 s to a capture over %j', (span, outcome) => {
  expect(captureView(span, { from: 0, to: 10 }, 10)).toMatchObject(outcome);
});
