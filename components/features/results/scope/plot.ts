import uPlot from 'uplot';
import { ticksOf } from '@/lib/formats/plots/axes';
import { edgeOf, type Span } from '@/lib/worker/curve';
import { isLimit } from '@/components/state/run/probes';
import { formatFinely } from '@/components/state/run/time-axis';
import { faded, type ThemeColours } from '@/components/ui/theme-colours';
import type { Mark } from '../timeline/marks';
import type { Line, Shade } from './lines';
import { resample, statisticsOf } from './resample';
import { valueRangeOf } from './value-range';

/**
 * These are in CSS pixels. The cursors and the gestures lie over the plots, between the margins.
 */
export const LEFT_MARGIN = 62;
export const RIGHT_MARGIN = 24;
export const TIME_AXIS_HEIGHT = 22;

const TIME_TICK_SPACING = 95;
const VALUE_TICK_SPACING = 17;

export interface Scene {
  readonly lines: readonly Line[];
  readonly view: Span;
  readonly marks: readonly Mark[];
  readonly shades: readonly Shade[];
}

const rangeOf = ({ lines, view }: Scene): Span =>
  valueRangeOf(
    lines.flatMap(({ curve, kind }) => {
      const found = statisticsOf(curve, view);
      return found ? { ...found, isReference: kind === 'reference' } : [];
    }),
  );

/** Three series a line, a point for each pixel: the highest, the lowest and the mean. */
export function plotData({ lines, view }: Scene, width: number): uPlot.AlignedData {
  const grid = { ...view, buckets: Math.max(2, Math.round(width - LEFT_MARGIN - RIGHT_MARGIN)) };
  const times = Array.from({ length: grid.buckets }, (_, i) => edgeOf(grid, i + 0.5));
  const series = lines.flatMap(({ curve }) => {
    const { max, min, mean } = resample([curve], grid);
    return [max, min, mean].map((values) =>
      Array.from(values, (v) => (Number.isNaN(v) ? null : v)),
    );
  });
  return [times, ...series];
}

const OPACITY = {
  run: { edge: 0.6, band: 0.22, mean: 1 },
  reference: { edge: 0.14, band: 0.06, mean: 0.55 },
  capture: { edge: 0.45, band: 0.14, mean: 0.85 },
};

function seriesOf({ kind, colour, probe }: Line, theme: ThemeColours): uPlot.Series[] {
  const stroke = (opacity: number, width: number): uPlot.Series => ({
    stroke: faded(theme(colour), opacity),
    width,
    pxAlign: 0,
    points: { show: false },
  });
  const limit = isLimit(probe);
  const edge = stroke(limit ? 0 : OPACITY[kind].edge, 1);
  const mean = stroke(OPACITY[kind].mean, kind === 'run' ? 1.5 : 1);
  return [
    edge,
    { ...edge },
    { ...mean, dash: limit ? [9, 4] : kind === 'reference' ? [4, 3] : undefined },
  ];
}

function axisOf(
  theme: ThemeColours,
  unit: string,
  ticks: (plot: uPlot) => ReturnType<typeof ticksOf>,
): uPlot.Axis {
  return {
    stroke: theme('muted'),
    font: `11px ${theme('font')}`,
    gap: 5,
    ticks: { show: false },
    grid: { stroke: faded(theme('line'), 0.7), width: 1 },
    splits: (plot) => ticks(plot).map(({ value }) => value),
    values: (plot) => ticks(plot).map(({ value, step }) => formatFinely(value, unit, step)),
  };
}

function drawShades({ ctx, bbox }: uPlot, { shades }: Scene, theme: ThemeColours): void {
  ctx.save();
  for (const { colour, curve } of shades) {
    const width = bbox.width / curve.buckets;
    ctx.fillStyle = faded(theme(colour), 0.16);
    let start: number | undefined;
    for (let i = 0; i <= curve.buckets; i++) {
      if (curve.mean[i] > 0.5) start ??= i;
      else if (start !== undefined) {
        ctx.fillRect(bbox.left + start * width, bbox.top, (i - start) * width, bbox.height);
        start = undefined;
      }
    }
  }
  ctx.restore();
}

function drawMarks({ ctx, bbox }: uPlot, { marks, view }: Scene, theme: ThemeColours): void {
  ctx.save();
  ctx.lineWidth = uPlot.pxRatio;
  ctx.setLineDash([2 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
  const ends = marks.map((mark) => ({ ...mark, time: mark.until ?? Infinity }));
  for (const { time, colour } of [...marks, ...ends]) {
    if (time < view.from || time > view.to) continue;
    const x =
      Math.round(bbox.left + (bbox.width * (time - view.from)) / (view.to - view.from)) + 0.5;
    ctx.strokeStyle = faded(theme(colour), 0.7);
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
  }
  ctx.restore();
}

/** One pane. Its lines' kinds and colours are fixed; the rest is read from `scene` at each drawing. */
export function createPlot(
  host: HTMLElement,
  scene: () => Scene,
  { theme, timeAxis }: { theme: ThemeColours; timeAxis: boolean },
): uPlot {
  const { lines } = scene();
  const limits = ({ from, to }: Span): uPlot.Range.MinMax => [from, to];
  const time = axisOf(theme, 's', ({ width }) =>
    ticksOf(scene().view, width / TIME_TICK_SPACING - 1),
  );
  const value = axisOf(theme, lines[0]?.unit ?? '', ({ scales: { y }, height }) =>
    ticksOf(
      { from: y.min ?? 0, to: y.max ?? 1 },
      (height - (timeAxis ? TIME_AXIS_HEIGHT : 0)) / VALUE_TICK_SPACING,
    ),
  );
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [5, RIGHT_MARGIN, timeAxis ? 0 : 5, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: () => limits(scene().view) },
      y: { range: () => limits(rangeOf(scene())) },
    },
    axes: [
      timeAxis ? { ...time, size: TIME_AXIS_HEIGHT } : { ...time, size: 0, values: () => [] },
      { ...value, size: LEFT_MARGIN },
    ],
    series: [{}, ...lines.flatMap((line) => seriesOf(line, theme))],
    bands: lines.map(({ kind, colour }, i) => ({
      series: [3 * i + 1, 3 * i + 2],
      fill: faded(theme(colour), OPACITY[kind].band),
    })),
    hooks: {
      drawClear: [(plot) => drawShades(plot, scene(), theme)],
      draw: [(plot) => drawMarks(plot, scene(), theme)],
    },
  };
  return new uPlot(options, plotData(scene(), options.width), host);
}
