import type { ReactNode } from 'react';
import type { SweepPoint, SweepReport } from '@/lib/analysis/sweep';
import { rangeAround } from '@/lib/formats/plots/axes';
import { measuredIn, spanOverMean } from '@/lib/formats/sign-off/sweep';
import { formatValue, formatShare } from '@/lib/units';
import { TONES } from './run-table';
import { SmallPlot } from './small-plot';

interface PlotProps {
  report: SweepReport;
  onOpen(point: SweepPoint): void;
}

type Axis = SweepReport['axes'][number];

const TRACE_COLOURS = 8;

const colourOf = (line: number): string => `var(--trace-${(line % TRACE_COLOURS) + 1})`;
const spell = ({ unit }: Axis, value: number | string): string =>
  typeof value === 'string' ? value : unit ? formatValue(value, unit, 4) : String(value);

/** The points by their values on all axes but the last. */
function linesOf({ axes, points }: SweepReport): [string, SweepPoint[]][] {
  const lines = new Map<string, SweepPoint[]>();
  for (const point of points) {
    const name = axes
      .slice(0, -1)
      .map((axis) => `${axis.name} ${spell(axis, point.set[axis.name])}`)
      .join(', ');
    if (!lines.get(name)?.push(point)) lines.set(name, [point]);
  }
  return [...lines];
}

/** Each measurement against the last axis, with a line for each value of the others. */
export function Curves({ report, onOpen }: PlotProps): ReactNode {
  const axis = report.axes[report.axes.length - 1];
  const isNumeric = axis.values.every((value) => typeof value === 'number');
  const placeOf = (value: number | string): number =>
    isNumeric ? Number(value) : axis.values.indexOf(value);
  const lines = linesOf(report);
  const chartOf = (name: string): ReactNode => {
    const span = spanOverMean(report, name);
    return (
      <SmallPlot
        key={name}
        title={`${name} by ${axis.name}${span === undefined ? '' : `, span ${formatShare(span)}`}`}
        across={rangeAround(axis.values.map(placeOf))}
        up={rangeAround(report.points.flatMap(({ measurements }) => measurements[name] ?? []))}
        categories={isNumeric ? undefined : axis.values.map(String)}
        draw={(x, y) =>
          lines.map(([label, points], line) => {
            const dots = points
              .filter(({ measurements }) => measurements[name] !== null)
              .map((point) => ({
                point,
                cx: x(placeOf(point.set[axis.name])),
                cy: y(Number(point.measurements[name])),
              }))
              .sort((a, b) => a.cx - b.cx);
            return (
              <g key={label} stroke={colourOf(line)} fill={colourOf(line)} strokeWidth={1.5}>
                <polyline fill="none" points={dots.map(({ cx, cy }) => `${cx},${cy}`).join(' ')} />
                {dots.map(({ point, ...centre }, k) => (
                  <circle
                    key={k}
                    {...centre}
                    r={2.5}
                    cursor="pointer"
                    onClick={() => onOpen(point)}
                  >
                    <title>{`${point.settings.join(', ')}: ${formatValue(Number(point.measurements[name]), '', 5)}`}</title>
                  </circle>
                ))}
              </g>
            );
          })
        }
      />
    );
  };
  return (
    <>
      <p className="flex flex-wrap gap-x-4 px-3 pt-1 text-xs font-medium">
        {lines.map(([label], line) => (
          <span key={label} style={{ color: colourOf(line) }}>
            {label}
          </span>
        ))}
      </p>
      <div className="flex flex-wrap gap-y-2 py-1">{measuredIn(report).map(chartOf)}</div>
    </>
  );
}

/** The verdict of each point, with the last axis across. */
export function VerdictMap({ report, onOpen }: PlotProps): ReactNode {
  const axis = report.axes[report.axes.length - 1];
  const cellOf = (point: SweepPoint | undefined): ReactNode => {
    const text = point?.error === undefined ? point?.verdict : 'not solved';
    if (!point || !text) return null;
    return (
      <button
        type="button"
        className="w-full rounded-sm px-3 py-0.5 font-medium text-panel"
        style={{ background: `var(--${TONES.get(text)})` }}
        onClick={() => onOpen(point)}
      >
        {text}
      </button>
    );
  };
  return (
    <table aria-label="Map" className="m-2 border-separate border-spacing-0.5 whitespace-nowrap">
      <tbody>
        <tr>
          <th className="px-2 text-right font-normal text-muted">{axis.name}</th>
          {axis.values.map((value, k) => (
            <th key={k} className="w-22 font-normal text-muted">
              {spell(axis, value)}
            </th>
          ))}
        </tr>
        {linesOf(report).map(([label, points]) => (
          <tr key={label}>
            <th className="px-2 text-right font-normal text-muted">{label}</th>
            {axis.values.map((value, k) => (
              <td key={k}>{cellOf(points.find(({ set }) => set[axis.name] === value))}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
