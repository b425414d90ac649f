import { histogram, type ToleranceReport } from '../../analysis/tolerance';
import { linearAxis, roundStep } from './axes';
import { COLOURS, plot, type Size } from './frame';

const MOST_BINS = 20;

/** One `<svg>` for each measurement that varies. */
export const histogramPlots = ({ measurements, samples }: ToleranceReport, size: Size): string[] =>
  Object.entries(measurements).flatMap(([name, { min, max }]) => {
    if (min === null || max === null || min === max) return [];
    const values = samples.flatMap((sample) => sample.measurements[name] ?? []);
    const bins = Math.min(Math.ceil(Math.sqrt(values.length)), MOST_BINS);
    const counts = histogram(values, min, max, bins);
    const across = linearAxis([min, max], '', (least) => roundStep(1.5 * least));
    const up = linearAxis([0, ...counts], '', (least) => roundStep(Math.max(least, 1)));
    return plot(`${name}: runs`, size, [across, up], (x, y) => {
      const edge = (bin: number): number => x(min + (bin * (max - min)) / bins);
      const bars = counts.map(
        (count, k) => `M${edge(k)} ${y(0)}V${y(count)}H${edge(k + 1)}V${y(0)}`,
      );
      return `<path d="${bars.join('')}" fill="${COLOURS.curve}" fill-opacity="0.4" stroke="${COLOURS.curve}"/>`;
    });
  });
