import { expect, test } from 'vitest';
import { formatValue } from '.';

test.each([
  [0.0801, 'A', '80.1 mA'],
  [4700, 'Ω', '4.7 kΩ'],
  [2.2e-6, 'F', '2.2 µF'],
  [0, 'V', '0 V'],
  [-0.5, 'V', '-500 mV'],
  [999.6, 'V', '1 kV'],
  [1e6, '', '1M'],
  [0.5, '%', '0.5 %'],
  [1250, '°C', '1250 °C'],
  [Infinity, 'V', '∞'],
  [NaN, 'V', '–'],
])('prints %d %s as %s', (value, unit, text) => {
  expect(formatValue(value, unit)).toBe(text);
});

test('keeps as many digits as asked for', () => {
  expect(formatValue(39.9812, 'V', 5)).toBe('39.981 V');
});
