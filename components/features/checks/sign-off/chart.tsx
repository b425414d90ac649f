import type { ReactNode } from 'react';
import { formatValue } from '@/lib/units';
import type { Span } from '@/lib/worker/curve';
import { ticksOf } from '@/components/state/run/time-axis';

const [WIDTH, HEIGHT] = [256, 124];
const PLOT = { left: 54, right: WIDTH - 16, top: 6, bottom: HEIGHT - 18 };

export type Scale = (value: number) => number;

/** Takes in the values with a margin. A flat line is not magnified until its rounding shows. */
export function spanOf(values: readonly number[]): Span {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  const margin = Math.max(0.06 * (high - low), 1e-4 * Math.abs(high)) || 1;
  return { from: low - margin, to: high + margin };
}

const scaleOf =
  ({ from, to }: Span, start: number, end: number): Scale =>
  (value) =>
    start + ((value - from) / (to - from)) * (end - start);

interface ChartProps {
  title: string;
  across: Span;
  up: Span;
  /** Names for the whole numbers across, in place of a scale. */
  categories?: readonly string[];
  draw(x: Scale, y: Scale): ReactNode;
  children?: ReactNode;
}

/** One of a row of small plots. */
export function Chart({ title, across, up, categories, draw, children }: ChartProps): ReactNode {
  const x = scaleOf(across, PLOT.left, PLOT.right);
  const y = scaleOf(up, PLOT.bottom, PLOT.top);
  const marks =
    categories?.map((text, value) => ({ value, text })) ??
    ticksOf(across, 4).map(({ value }) => ({ value, text: formatValue(value, '', 6) }));
  return (
    <figure className="shrink-0" style={{ width: WIDTH }}>
      <figcaption className="truncate pl-3 font-medium">{title}</figcaption>
      <svg
        width={WIDTH}
        height={HEIGHT}
        role="img"
        aria-label={title}
        className="fill-muted text-[10px]"
      >
        {ticksOf(up, 5).map(({ value }) => (
          <g key={value} transform={`translate(0 ${y(value)})`}>
            <path d={`M${PLOT.left} 0H${PLOT.right}`} stroke="var(--line)" />
            <text x={PLOT.left - 5} dy={3} textAnchor="end">
              {formatValue(value, '', 6)}
            </text>
          </g>
        ))}
        {marks.map(({ value, text }) => (
          <g key={value} transform={`translate(${x(value)} 0)`}>
            <path d={`M0 ${PLOT.top}V${PLOT.bottom + 3}`} stroke="var(--line)" />
            <text y={HEIGHT - 5} textAnchor="middle">
              {text}
            </text>
          </g>
        ))}
        {draw(x, y)}
      </svg>
      {children}
    </figure>
  );
}
