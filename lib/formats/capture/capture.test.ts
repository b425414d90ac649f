import { expect, test } from 'vitest';
import { readCapture } from '.';

function channels(text: string) {
  const capture = readCapture(text);
  if (!capture.ok) throw new Error(capture.message);
  const rounded = (numbers: Float64Array) => [...numbers].map((n) => Number(n.toPrecision(9)) + 0);
  return capture.channels.map((channel) => ({
    ...channel,
    times: rounded(channel.times),
    values: rounded(channel.values),
  }));
}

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
  ['time;CH1\n1;1,250\n2;1,500\n', 'Line 2: the comma in "1,250"'],
  ['CH1 (V),CH2 (V)\n1.5,2\n1.7,3\n', 'No column holds the time'],
  ['time,CH1\n0.00,1\n0.00,2\n', 'All the times are the same'],
])('refuses %j', (text, words) => {
  expect(readCapture(text)).toEqual({ ok: false, message: expect.stringContaining(words) });
});
