import type { LoopReport } from '../../analysis/loop/run';
import { formatValue } from '../../units';
import { linearAxis, logAxis, roundStep } from './axes';
import { COLOURS, plot, type Size } from './frame';

const HALVES = [
  { key: 'db', title: 'Gain', unit: 'dB', critical: 0, stepFor: roundStep },
  {
    key: 'deg',
    title: 'Phase',
    unit: '°',
    critical: -180,
    stepFor: (least: number) => (least <= 30 ? 30 : 45 * Math.ceil(least / 45)),
  },
] as const;

/** The gain and the phase, each one `<svg>`. A point that did not settle is hollow and off the line. */
export function bodePlots({ at, from, to, points, crossoverHz }: LoopReport, size: Size): string[] {
  const across = logAxis(from, to, 'Hz');
  return HALVES.map(({ key, title, unit, critical, stepFor }) => {
    const up = linearAxis([critical, ...points.map((point) => point[key])], unit, stepFor);
    return plot(`${title} at ${at}`, size, [across, up], (x, y) => {
      const [left, right] = [0, -1].map((end) => x(across.ticks.at(end)?.value ?? from));
      const [bottom, top] = [0, -1].map((end) => y(up.ticks.at(end)?.value ?? critical));
      const crossover = crossoverHz === null ? '' : `M${x(crossoverHz)} ${top}V${bottom}`;
      const line = points.flatMap((point) => (point.settled ? [x(point.hz), y(point[key])] : []));
      const dots = points.map(
        (point) =>
          `<circle cx="${x(point.hz)}" cy="${y(point[key])}" r="2.2" fill="${point.settled ? COLOURS.curve : 'none'}" stroke="${COLOURS.curve}"><title>${formatValue(point.hz, 'Hz')}: ${formatValue(point[key], unit)}</title></circle>`,
      );
      return [
        `<path d="M${left} ${y(critical)}H${right}${crossover}" stroke="${COLOURS.mark}" stroke-dasharray="4 3"/>`,
        `<polyline points="${line.join(' ')}" fill="none" stroke="${COLOURS.curve}" stroke-width="1.5"/>`,
        ...dots,
      ].join('');
    });
  });
}
