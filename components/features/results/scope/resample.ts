import type { Channel } from '@/lib/formats/capture';
import { edgeOf, emptyCurve, type Curve, type Grid, type Span } from '@/lib/worker/curve';

export interface Statistics {
  readonly mean: number;
  readonly rms: number;
  readonly min: number;
  readonly max: number;
}

const SLIVER = 1e-6;

const positionIn = (curve: Grid, time: number): number =>
  ((time - curve.from) / (curve.to - curve.from)) * curve.buckets;

/** A curve's statistics over as much of a span as it holds. */
export function statisticsOf(curve: Curve, span: Span): Statistics | undefined {
  const start = Math.max(0, positionIn(curve, span.from));
  const end = Math.min(curve.filled, positionIn(curve, span.to));
  // Rounding must not draw a neighbouring slice's extremes into the span.
  const sliver = SLIVER * Math.min(1, end - start);
  let [weights, sum, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (let i = Math.floor(start); i < end; i++) {
    const weight = Math.min(end, i + 1) - Math.max(start, i);
    if (weight <= Math.max(sliver, 0) || Number.isNaN(curve.mean[i])) continue;
    weights += weight;
    sum += weight * curve.mean[i];
    squares += weight * curve.rms[i] ** 2;
    min = Math.min(min, curve.min[i]);
    max = Math.max(max, curve.max[i]);
  }
  if (weights === 0) return undefined;
  return { mean: sum / weights, rms: Math.sqrt(squares / weights), min, max };
}

/** The mean of the slice that holds a time. */
export function valueAt(curve: Curve, time: number): number | undefined {
  if (time < curve.from || time > curve.to) return undefined;
  const position = positionIn(curve, time);
  const index = position < curve.filled + 1 ? Math.min(Math.floor(position), curve.filled - 1) : -1;
  return index < 0 || Number.isNaN(curve.mean[index]) ? undefined : curve.mean[index];
}

function put(curve: Curve, index: number, { min, max, mean, rms }: Statistics): void {
  curve.min[index] = min;
  curve.max[index] = max;
  curve.mean[index] = mean;
  curve.rms[index] = rms;
}

/** Each slice comes from the first of `sources` that has it, and is NaN if none does. */
export function resample(sources: readonly Curve[], grid: Grid): Curve {
  const result = emptyCurve(grid);
  for (let i = 0; i < grid.buckets; i++) {
    const span = { from: edgeOf(grid, i), to: edgeOf(grid, i + 1) };
    for (const source of sources) {
      const statistics = statisticsOf(source, span);
      if (!statistics) continue;
      put(result, i, statistics);
      break;
    }
  }
  return { ...result, filled: grid.buckets };
}

/** A capture's samples, joined by straight lines, moved by `shift` seconds and multiplied by `gain`. */
export function captureCurve(channel: Channel, shift: number, gain: number, grid: Grid): Curve {
  const { times, values, envelope } = channel;
  const result = emptyCurve(grid);
  let next = 1;
  for (let i = 0; i < grid.buckets; i++) {
    const [from, to] = [edgeOf(grid, i) - shift, edgeOf(grid, i + 1) - shift];
    while (next < times.length && times[next] <= from) next++;
    let [seconds, sum, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
    for (let k = next; k < times.length && times[k - 1] < to; k++) {
      const [start, end] = [Math.max(from, times[k - 1]), Math.min(to, times[k])];
      if (end <= start || Number.isNaN(values[k - 1] + values[k])) continue;
      const slope = (values[k] - values[k - 1]) / (times[k] - times[k - 1]);
      const a = gain * (values[k - 1] + slope * (start - times[k - 1]));
      const b = gain * (values[k - 1] + slope * (end - times[k - 1]));
      seconds += end - start;
      sum += ((end - start) * (a + b)) / 2;
      squares += ((end - start) * (a * a + a * b + b * b)) / 3;
      min = Math.min(min, a, b);
      max = Math.max(max, a, b);
      if (!envelope) continue;
      // A sample's extremes hold until halfway to its neighbour.
      const [middle, margin] = [(times[k - 1] + times[k]) / 2, (end - start) / 100];
      const [first, last] = [
        start < middle - margin ? k - 1 : k,
        end > middle + margin ? k : k - 1,
      ];
      for (let sample = first; sample <= last; sample++) {
        const [low, high] = [gain * envelope.min[sample], gain * envelope.max[sample]];
        if (Number.isNaN(low + high)) continue;
        min = Math.min(min, low, high);
        max = Math.max(max, low, high);
      }
    }
    if (seconds > 0) {
      put(result, i, { mean: sum / seconds, rms: Math.sqrt(squares / seconds), min, max });
    }
  }
  return { ...result, filled: grid.buckets };
}
