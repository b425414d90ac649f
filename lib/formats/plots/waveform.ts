import type { Waveforms } from '../../analysis/runs/waveforms';
import { linearAxis } from './axes';
import { COLOURS, plot, type Size } from './frame';

/** One `<svg>` for each probe: the band between its least and greatest values. */
export function waveformPlots({ probes, envelope }: Waveforms, size: Size): string[] {
  const { from, to, buckets, traces } = envelope;
  const time = linearAxis([from, to], 's');
  return traces.map(({ min, max }, index) =>
    plot(probes[index], size, [time, linearAxis([...min, ...max])], (x, y) => {
      const edge = (values: Float64Array): string[] =>
        [...values].flatMap((value, k) =>
          Number.isFinite(value)
            ? `${x(from + ((k + 0.5) * (to - from)) / buckets)},${y(value)}`
            : [],
        );
      const outline = [...edge(max), ...edge(min).reverse()].join(' ');
      return `<polygon points="${outline}" fill="${COLOURS.curve}" fill-opacity="0.4" stroke="${COLOURS.curve}" stroke-linejoin="round"/>`;
    }),
  );
}
