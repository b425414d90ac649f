import { expect, test } from 'vitest';
import { expectClose } from '../spice/testing/run';
import { compareExport } from './testing/export-agreement';

test('the exported MP4658 example agrees with ngspice, in regulation and with a string open', () => {
  // Small capacitors and an early start bring it into regulation within a span that CI can afford.
  const set = ['C3=22u', 'C4=220u', 'C7=220n', 'V2.delay=6m'];
  const { ours, theirs, events } = compareExport(
    { set, opens: 10e-3, stop: 12e-3, margin: 1e-3 },
    580,
  );
  expect(events.at(-1)).toMatchObject({ kind: 'led-open', channel: 2 });
  expect(Object.keys(theirs)).toEqual(Object.keys(ours));
  expectClose(theirs, { regulating_ds1: 0.08, open_ds1: 0.08 }, 0.02);
  expectClose(ours, theirs, 0.02);
});
