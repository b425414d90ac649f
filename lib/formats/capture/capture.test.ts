import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCapture } from '.';
import { channels } from './testing/channels';

const times = [-0.001, 0, 0.001];
const values = [1.5, -2, 1234.5];

test.each([
  ['a plain file', 'time,CH1\n-0.001,1.5\n0,-2\n0.001,1234.5\n', ''],
  ['no heading', '-1e-3,1.5\n0,-2\n1e-3,1234.5', ''],
  [
    'a row of units',
    'x-axis,1\r\nsecond,Volt\r\n-1E-03,+1.5E+00\r\n0,-2\r\n+1E-03,1234.5\r\n',
    'V',
  ],
  [
    'a start and an increment',
    'X,CH1,Start,Increment,\nSequence,Volt,-1.0e-03,1.0e-03\n0,1.5,\n1,-2,\n2,1234.5,\n',
    'V',
  ],
  ['a time base in the heading', 'CH1,t0 =-1.0e-03, tInc = 1.0e-03,\n1.5,,\n-2,,\n1234.5,,\n', ''],
  [
    'settings beside the samples',
    'Record Length,3,,-0.001,1.5,\nSource,CH1,,0,-2,\n,,,0.001,1234.5,\n',
    '',
  ],
  [
    'settings above the samples',
    'Model,X100\nSample Interval,0.001\n\nSource,CH1\nSecond,Value\n-0.001,1.5\n0,-2\n0.001,1234.5',
    '',
  ],
  ['decimal commas', 'Zeit;CH1\n-0,001;1,5\n0;-2\n0,001;1.234,5\n', ''],
  ['a column of each decimal mark', 'time;CH1\n-0.001;1,5\n0;-2\n0.001;1234,5\n', ''],
  ['grouped thousands', 'time,CH1\n-0.001,1.5\n0,-2\n0.001,"1,234.5"\n', ''],
  ['units in the cells', 'time\tCH1\n-1 ms\t1500mV\n0s\t-2 V\n1000µs\t1.2345kV\n', ''],
  ['a column of row numbers', 'nr,time,CH1\n1,-0.001,1.5\n2,0,-2\n3,0.001,1234.5\n', ''],
  ['rows in reverse, and a total', 'time,CH1\n0.001,1234.5\n\n0,-2\n-0.001,1.5\nTotal,1234\n', ''],
  ['negative numbers in brackets', 'time,CH1\n(0.001),1.5\n0,2-\n0.001,1234.5\n', ''],
  ['spaces between columns', ' time  CH1\n-0.001  1.5\n 0  -2\n 0.001  1234.5\n', ''],
])('reads %s', (_, text, unit) => {
  expect(channels(text)).toEqual([{ name: 'CH1', unit, times, values }]);
});

test('scales by the units in the headings, but takes no net name for a unit', () => {
  expect(channels('Time (ms),Shunt [mA],v(a)\n1,80,5\n2,40,6\n')).toEqual([
    { name: 'Shunt [mA]', unit: 'A', times: [0.001, 0.002], values: [0.08, 0.04] },
    { name: 'v(a)', unit: 'V', times: [0.001, 0.002], values: [5, 6] },
  ]);
});

test('leaves out a missing sample rather than reading it as zero', () => {
  const [first, second] = channels('t,CH1,CH2\n0.1,1,4\n0.2,,5\n0.3,3,6\n');
  expect(first).toMatchObject({ times: [0.1, 0.3], values: [1, 3] });
  expect(second.values).toEqual([4, 5, 6]);
});

test.each([
  ['', 'no rows of numbers'],
  ['time,CH1\n0.1,1\n0.2,oops\n0.3,3\n', 'Line 3: "oops" is not a number'],
  ['time,CH1\n#REF!,1.5\n0.2,2\n0.3,3\n', 'Line 2: "#REF!" is not a number'],
  ['time,Out\n,CH1\n#REF!,1.5\n0.2,2\n0.3,3\n', 'Line 3: "#REF!" is not a number'],
  ['time;CH1\n1;1,250\n2;1,500\n', 'Line 2: the comma in "1,250"'],
  ['CH1 (V),CH2 (V)\n1.5,2\n1.7,3\n', 'No column holds the time'],
  ['time,CH1\n0.00,1\n0.00,2\n', 'All the times are the same'],
  ['Time (div),CH1\n0.5,1\n1.5,2\n', '"Time (div)" is in no unit of time'],
  ['Time,CH1\n(div),(V)\n0.5,1\n1.5,2\n', '"Time (div)" is in no unit of time'],
  ['Frequency,Channel A\n(kHz),(dBu)\n0.5,1\n1.5,2\n', 'No column holds the time'],
  ['Horizontal Units,Hz\nTIME,MATH\n0.5,1\n1.5,2\n', 'a spectrum'],
  ['time,CH1\n0,1\n0.1,2\n0.2,3\n0,4\n', 'Line 5: the time goes back'],
  ['Segment 1\nt,CH1\n0,1\n0.1,2\nSegment 2\nt,CH1\n0,3\n0.1,4\n', 'Line 5: another acquisition'],
])('refuses %j', (text, words) => {
  expect(readCapture(text)).toEqual({ ok: false, message: expect.stringContaining(words) });
});

const file = (name: string) =>
  channels(readFileSync(new URL(`testing/${name}.csv`, import.meta.url), 'utf8'));
const tenths = [0, 1e-4, 2e-4];

test.each([
  [
    'two-headings',
    [
      { name: 'Vout (V)', unit: 'V', times: tenths, values: [1.3, 1.4, 1.2] },
      { name: 'Iled (mA)', unit: 'A', times: tenths, values: [0.0805, 0.0807, 0.0801] },
    ],
  ],
  ['two-times', [{ times: tenths }, { times: [0, 5e-4, 1e-3], values: [5.1, 5.3, 5.2] }]],
  [
    'unit-suffix',
    [
      { unit: 'V', values: [0.0255, 0.0301, 0.0352] },
      { unit: 'A', values: [0.0805, 0.0807, 0.0801] },
    ],
  ],
  ['minutes', [{ times: [0, 30, 60] }]],
  [
    'short-column',
    [{ values: [1.3, 1.4, 1.2, 1.1, 1.5] }, { times: [0, 1e-4], values: [5.1, 5.3] }],
  ],
  [
    'segments',
    [
      { name: 'CH1, segment 1', times: [0, 0.001, 0.002], values: [1, 2, 3] },
      { name: 'CH1, segment 2', times: [0, 0.001, 0.002], values: [10, 20, 30] },
    ],
  ],
  ['overrange', [{ times: [0, 0.001, 0.002, 0.003], values: [1.1, NaN, 3.1, 3.2] }]],
])('reads %s.csv', (name, expected) => expect(file(name)).toMatchObject(expected));

test.each([
  ['Time (ms),Out (mVrms)', 1e-3, 1e-3],
  ['Time (ms),Out [mV p-p]', 1e-3, 1e-3],
  ['Time (ms),Out mA DC', 1e-3, 1e-3],
  ['Time (ms),Out (mV) filtered', 1e-3, 1e-3],
  ['t(us),I(mA)', 1e-6, 1e-3],
  ['Time [h],Out (min)', 3600, 1],
  ['time_minutes,Out', 60, 1],
  ['Time,Out\n(min),(mV)', 60, 1e-3],
  ['Time,Out\n,CH1\nms,mV', 1e-3, 1e-3],
  ['Time (ms),Out (mV)\nTime,CH1', 1e-3, 1e-3],
  ['Time base,1 ms\nTime,Out', 1, 1],
  ['time,v(a)-v(ms)', 1, 1],
])('under %j, a 1 is %d s and %d', (heading, time, value) => {
  expect(channels(`${heading}\n0,0\n1,1\n`)).toMatchObject([
    { times: [0, time], values: [0, value] },
  ]);
});

test.each(['∞', '-∞', 'Infinity', '9.9E+37', '-9.90000E+37', '+9.91E+37'])(
  '%s is a gap',
  (cell) => {
    expect(channels(`t,CH1 (mV)\n0,1\n1,${cell}\n2,3\n`)[0].values).toEqual([0.001, NaN, 0.003]);
  },
);

test('a channel that ends early in a long record is kept, with its own times', () => {
  const rows = Array.from({ length: 1000 }, (_, k) => `${k},1,${k < 3 ? `${2 * k},5` : ','}`);
  const [long, short] = channels(['Time,CH1,Time,CH2', ...rows].join('\n'));
  expect(long.times).toHaveLength(1000);
  expect(short).toMatchObject({ name: 'CH2', times: [0, 2, 4], values: [5, 5, 5] });
});

test('a column of durations is no time axis', () => {
  expect(channels('Time,CH1,Period (s),CH2\n0,1,7,3\n1,2,8,4\n')[1].times).toEqual([0, 1]);
});

test('a new acquisition starts where the time does, and not at a heading alone', () => {
  expect(channels('t,CH1\n0,1\n1,2\n0,3\n1,4\n').map(({ values }) => values)).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(channels('t,CH1\n0,1\n1,2\nt,CH1\n2,3\n3,4\n')).toMatchObject([{ values: [1, 2, 3, 4] }]);
});

test('the min and max columns of a signal are its envelope', () => {
  expect(channels('time,v(A),v(A) min,v(A) max\n0.5,2,1,3\n1.5,5,4,7\n')).toEqual([
    {
      name: 'v(A)',
      unit: 'V',
      times: [0.5, 1.5],
      values: [2, 5],
      envelope: { min: Float64Array.of(1, 4), max: Float64Array.of(3, 7) },
    },
  ]);
});
