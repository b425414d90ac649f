import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { writeCsv } from '@/lib/formats/csv';
import { legendPlaces, tableOf } from './export';
import { captureCurve } from './resample';

test('the table has a row for each slice with a result, and no heading is a formula', () => {
  const view = { from: 0, to: 4 };
  const ramp = { name: '', unit: '', times: Float64Array.of(0, 2), values: Float64Array.of(0, -4) };
  const curve = captureCurve(ramp, 0, 1, { ...view, buckets: 4 });
  const table = tableOf(
    [{ kind: 'run', probe: '', name: '-v(A)', unit: 'V', colour: '', curve }],
    view,
  );
  expect(Papa.parse(writeCsv(table), { skipEmptyLines: true }).data).toEqual([
    ['time', "'-v(A)", "'-v(A) min", "'-v(A) max"],
    ['0.5', '-1', '-2', '0'],
    ['1.5', '-3', '-4', '-2'],
  ]);
});

test('a legend too wide for the picture goes on in further rows', () => {
  expect(legendPlaces([100, 100, 100, 400, 50], 250)).toEqual([
    { row: 0, x: 0 },
    { row: 0, x: 114 },
    { row: 1, x: 0 },
    { row: 2, x: 0 },
    { row: 3, x: 0 },
  ]);
});
