import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSpecification } from '..';
import { MONITOR } from '../testing/specifications';

test.each([
  MONITOR,
  {
    controller: 'mp4658',
    mains: { min: '90 V', max: '265VAC' },
    leds: { strings: '4', perString: ' 13 ', forwardVoltage: '3,1 V', current: '80mA' },
    rails: [{ voltage: '5v', current: '3 A' }],
  },
  {
    CONTROLLER: ' MP 4658 ',
    Mains: { MIN: '90', Max: '265 Vrms' },
    LEDS: { STRINGS: 4, per_string: 13, 'Forward Voltage': '3100 MV', Current: '80MA' },
    Rails: [{ Voltage: '5V0', Current: '3000 ma' }],
    pinned: {},
  },
])('a specification is read as it is meant: %#', (json) => {
  expect(readSpecification(json)).toEqual({ specification: MONITOR, errors: [], warnings: [] });
});

test('the lower rail is the first, whatever the order', () => {
  const rails = [
    { voltage: 12, current: 1 },
    { voltage: 5, current: 2 },
  ];
  expect(readSpecification({ ...MONITOR, rails }).specification!.rails).toEqual([
    rails[1],
    rails[0],
  ]);
});

test('every bad field is named at once', () => {
  const { specification, errors, warnings } = readSpecification({
    controller: 'MP9999',
    mains: { min: 265, max: 90 },
    leds: { strings: 2.5, perString: 0, forwardVoltage: '3 A', curent: 0.08 },
    rails: [{ voltage: '1,200', current: null, CURRENT: 1 }, 5],
    pinned: { Np: [58] },
  });
  expect(specification).toBeUndefined();
  expect(errors.map(({ field }) => field)).toEqual([
    ...[
      'controller',
      'mains.min',
      'leds.strings',
      'leds.perString',
      'leds.forwardVoltage',
      'leds.current',
    ],
    ...['rails[0].CURRENT', 'rails[0].voltage', 'rails[0].current', 'rails[1]', 'pinned'],
  ]);
  expect(warnings.map(({ field }) => field)).toEqual(['leds.curent']);
});

test('any JSON in any field gives a specification or an error', () => {
  const field = fc.constantFrom('controller', 'mains', 'leds', 'rails', 'pinned');
  fc.assert(
    fc.property(field, fc.jsonValue(), (name, value) => {
      const { specification, errors } = readSpecification({ ...MONITOR, [name]: value });
      expect(specification === undefined).toBe(errors.length > 0);
    }),
    { seed: 7 },
  );
});
