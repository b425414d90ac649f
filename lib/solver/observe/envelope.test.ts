import { expect, test } from 'vitest';
import { constant } from '../language';
import { expectNear } from '../testing/runs';
import { EnvelopeRecorder } from './envelope';

test('a slice is complete at its end, however that time was added up', () => {
  const recorder = new EnvelopeRecorder([constant(1)], 0.19, 0.19 + 33 * 0.01, 33, 'overview');
  const counts = Array.from({ length: 33 }, (_, k) => k + 1);
  expect(counts.map((count) => recorder.envelope(0.19 + count * 0.01).filled)).toEqual(counts);
});

test('an exact slice has the mean, the RMS value and the crest of its quartic', () => {
  const recorder = new EnvelopeRecorder([constant(0)], 0, 1, 1, 'exact');
  const quartic = (x) => x - x ** 4;
  recorder.piece(0, 1, Float64Array.from([0, 0.25, 0.5, 0.75, 1], quartic));
  const [{ mean, rms, max }] = recorder.envelope(1).traces;
  expectNear([mean[0], rms[0] ** 2], [1 / 2 - 1 / 5, 1 / 3 - 2 / 6 + 1 / 9], 1e-12);
  expectNear([max[0]], [quartic(4 ** (-1 / 3))], 1e-5);
});
