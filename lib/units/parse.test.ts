import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue, parseValue } from '.';

test.each([
  ['4k7', 'Ω', 4700],
  ['4K7', 'Ω', 4700],
  ['4,7k', 'Ω', 4700],
  ['4.7 kΩ', 'Ω', 4700],
  ['4k7Ω', 'Ω', 4700],
  ['4.7 k\u2126', 'Ω', 4700],
  ['4.7 kOhm', 'Ω', 4700],
  ['0R1', 'Ω', 0.1],
  ['R47', 'Ω', 0.47],
  ['100R', 'Ω', 100],
  ['1 MΩ', 'Ω', 1e6],
  ['1M', 'Ω', 1e6],
  ['1meg', 'Ω', 1e6],
  ['1MEG', 'Ω', 1e6],
  ['1m', 'Ω', 1e-3],
  ['2M2', 'Ω', 2.2e6],
  ['1µ', 'F', 1e-6],
  ['1\u03bc', 'F', 1e-6],
  ['2.2 µF', 'F', 2.2e-6],
  ['2u2', 'F', 2.2e-6],
  ['2U2', 'F', 2.2e-6],
  ['100NF', 'F', 1e-7],
  ['100n', 'F', 1e-7],
  ['4N7', 'F', 4.7e-9],
  ['1F', 'F', 1],
  ['3V3', 'V', 3.3],
  ['230 VAC', 'V', 230],
  ['−5 V', 'V', -5],
  ['80mA', 'A', 0.08],
  ['  80 mA ', 'A', 0.08],
  ['80\u00a0mA', 'A', 0.08],
  ['1A5', 'A', 1.5],
  ['150ms', 's', 0.15],
  ['65 kHz', 'Hz', 65e3],
  ['600uH', 'H', 6e-4],
  ['1e-3', '', 1e-3],
  ['1.5E3', 'Ω', 1500],
  ['.5', '', 0.5],
  ['0,125', 'W', 0.125],
  ['50%', '', 0.5],
  ['5 %', '%', 5],
  ['±5%', '%', 5],
  ['85 °C', '°C', 85],
  ['85℃', '°C', 85],
  ['62 mm²', 'mm²', 62],
  ['62mm2', 'mm²', 62],
  ['380 mT', 'T', 0.38],
  ['-2 mV/K', 'V/K', -2e-3],
])('reads %s as a value in %s', (text, unit, value) => {
  expect(parseValue(text, unit)).toEqual({ ok: true, value });
});

test.each([
  ['', 'Ω'],
  ['k', 'Ω'],
  ['abc', 'Ω'],
  ['1.2.3', 'Ω'],
  ['4k7k', 'Ω'],
  ['1 2', 'Ω'],
  ['10 uF', 'Ω'],
  ['3V3', 'Ω'],
  ['1e999', 'Ω'],
  ['NaN', ''],
  ['Infinity', ''],
  ['0x10', ''],
  ['1constructor', ''],
  ['5%', 'V'],
  ['300K', '°C'],
  ['62 m', 'mm²'],
  ['±5', 'V'],
])('refuses "%s" as a value in %s, and quotes it', (text, unit) => {
  expect(parseValue(text, unit)).toMatchObject({
    ok: false,
    message: expect.stringContaining(`"${text}"`),
  });
});

test.each(['1,000', '4,700k', '1,000,000'])('says that %s is ambiguous', (text) => {
  expect(parseValue(text, 'Ω')).toMatchObject({
    ok: false,
    message: expect.stringContaining('ambiguous'),
  });
});

test('reads back whatever is printed', () => {
  const units = fc.constantFrom(
    '',
    'Ω',
    'F',
    'H',
    'V',
    'A',
    's',
    'Hz',
    'W',
    'T',
    '%',
    '°C',
    'mm²',
    'V/K',
  );
  fc.assert(
    fc.property(
      fc.integer({ min: -999, max: 999 }),
      fc.integer({ min: -18, max: 13 }),
      units,
      (digits, exponent, unit) => {
        const value = Number(`${digits}e${exponent}`);
        expect(parseValue(formatValue(value, unit), unit)).toEqual({ ok: true, value });
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});
